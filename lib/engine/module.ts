import { KERNELS_BASE64, SHARED_FLAG_OFFSET } from "./binary.ts";

/** The exports of kernels/jobs.ts. */
export interface Kernels {
  run(job: number, shared: number): number;
  collect(): void;
  stages(plan: number, x: number, y: number, points: number, width: number): number;
}

const compiled = new Map<boolean, WebAssembly.Module>();

/** The kernels, compiled on first use. The two kinds differ in one flag: whether their memory is shared. */
export function kernelModule(shared: boolean): WebAssembly.Module {
  if (!compiled.has(shared)) {
    const text = atob(KERNELS_BASE64), bytes = new Uint8Array(text.length);
    for (let index = 0; index < text.length; index++) bytes[index] = text.charCodeAt(index);
    bytes[SHARED_FLAG_OFFSET] = shared ? 3 : 1;
    compiled.set(shared, new WebAssembly.Module(bytes));
  }
  return compiled.get(shared)!;
}
