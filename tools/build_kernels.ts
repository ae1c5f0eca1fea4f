// Compiles lib/engine/kernels/ into lib/engine/binary.ts. With --check, fails if that file is out of date.

import asc from "assemblyscript/asc";
import binaryen from "assemblyscript/binaryen";
import { fileURLToPath } from "node:url";
import { toBase64 } from "../lib/formats/bytes.ts";
import { writeGenerated } from "./generated.ts";

const engine = new URL("../lib/engine/", import.meta.url);

async function compile(): Promise<Uint8Array> {
  let binary = new Uint8Array();
  const flags = "--noAssert --runtime stub --use abort= --enable simd,threads --importMemory --sharedMemory " +
    "--noExportMemory --initialMemory 1 --maximumMemory 65536 --outFile kernels.wasm --disableWarning";
  const { error, stderr } = await asc.main(
    ["kernels/jobs.ts", "--baseDir", fileURLToPath(engine), ...flags.split(" ")],
    { writeFile: (_name, contents) => void (binary = new Uint8Array(contents as Uint8Array)) },
  );
  if (error) throw new Error(`Cannot compile the kernels:\n${stderr}`);
  return binary;
}

/** Inlines the small helpers and nothing else: each loop gets its registers to itself as a function of its own. */
function optimise(binary: Uint8Array): Uint8Array {
  const module = binaryen.readBinary(binary), { Features } = binaryen;
  module.setFeatures(
    Features.SIMD128 | Features.Atomics | Features.BulkMemory | Features.BulkMemoryOpt | Features.SignExt |
      Features.MutableGlobals | Features.NontrappingFPToInt,
  );
  binaryen.setOptimizeLevel(3);
  binaryen.setShrinkLevel(0);
  binaryen.setFlexibleInlineMaxSize(70);
  binaryen.setOneCallerInlineMaxSize(70);
  module.optimize();
  module.optimize();
  return module.emitBinary();
}

/** The offset of the limits flag of the imported memory: it follows the import's name and kind. */
function sharedFlagOffset(binary: Uint8Array): number {
  const name = "\x03env\x06memory\x02";
  return String.fromCharCode(...binary.subarray(0, 4096)).indexOf(name) + name.length;
}

const binary = optimise(await compile());
const source = `// Generated from kernels/ by \`deno task kernels\`.
// deno-fmt-ignore-file

/** The byte that says whether the module's memory is shared. */
export const SHARED_FLAG_OFFSET = ${sharedFlagOffset(binary)};

export const KERNELS_BASE64: string = "${toBase64(binary)}";
`;

writeGenerated("lib/engine/binary.ts", source, "kernels");
console.log(`kernels: ${binary.length} bytes`);
