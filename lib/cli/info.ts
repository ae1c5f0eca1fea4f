import { brief } from "../checks.ts";
import { isNpy, parseNpy } from "../formats/npy.ts";
import { isOvf, readOvf } from "../formats/ovf_reader.ts";
import { withOpenOrder } from "../mesh/array_order.ts";
import { inFile, readInput, statOf } from "../study/files.ts";
import { readRun } from "../study/runs/folder.ts";
import { loadProblem } from "../study/runs/runner.ts";
import { isSweep } from "../study/sweeps/folder.ts";
import type { Command, Report } from "./command.ts";
import { describeProblem } from "./problems.ts";
import { describeRun } from "./runs.ts";
import { describeSweep } from "./sweeps.ts";

function statistics(values: Float64Array, size: number): { mean: number[]; largest: number; emptyCells: number } {
  const sums = new Float64Array(size), cells = values.length / size;
  let largest = 0, emptyCells = 0;
  for (let cell = 0; cell < cells; cell++) {
    let squared = 0;
    for (let part = 0; part < size; part++) {
      sums[part] += values[cell * size + part], squared += values[cell * size + part] ** 2;
    }
    largest = Math.max(largest, squared), emptyCells += Number(squared === 0);
  }
  return { mean: Array.from(sums, (sum) => sum / cells), largest: Math.sqrt(largest), emptyCells };
}

function inWords({ mean, largest, emptyCells }: ReturnType<typeof statistics>): string {
  return `  mean over all cells ${mean.slice(0, 9).map((part) => brief(part, 7)).join(", ")}; largest size ${
    brief(largest, 7)
  }; ${emptyCells} empty`;
}

function describeFile(path: string): Report | Promise<Report> {
  const bytes = readInput(path);
  if (isNpy(bytes)) {
    const { shape, values } = parseNpy(bytes);
    const figures = statistics(withOpenOrder({ shape, values }), 3);
    return {
      lines: [`NPY, shape (${shape.join(", ")}): ${values.length / 3} vectors`, inWords(figures)],
      data: { format: "npy", shape, ...figures },
    };
  }
  if (!isOvf(bytes) && !/\.(o[vmhe]f|npy)$/i.test(path)) return describeProblem(loadProblem(path));
  if (/\.npy$/i.test(path)) parseNpy(bytes);
  const segments = readOvf(bytes).map(({ values, ...header }) => ({
    ...header,
    ...statistics(values, header.valueDim),
  }));
  const lines = segments.flatMap((segment, index) => [
    `OVF segment ${index}, "${segment.title}": ${segment.nodes.join(" × ")} cells of ` +
    `${
      segment.stepSizes.map((step) => step ? brief(step * 1e9, 7) : "?").join(" × ")
    } nm, ${segment.valueDim} values each`,
    inWords(segment),
  ]);
  return { lines, data: { format: "ovf", segments } };
}

export const info: Command = {
  help: "Describe an OVF or NPY file, a problem, a file of TB2J or Spirit, a run folder or a sweep.",
  operands: ["FILE"],
  options: {},
  run([path]) {
    if (isSweep(path)) return describeSweep(path);
    return statOf(path)?.isDirectory ? describeRun(path, readRun(path)) : inFile(path, () => describeFile(path));
  },
};
