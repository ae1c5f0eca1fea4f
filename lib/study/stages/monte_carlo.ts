import { type Estimate, kB, meV, MonteCarlo, type Plot, type Progress, writeCsv } from "../../../mod.ts";
import { brief } from "../../checks.ts";
import { integer, oneOrList, optional, quantity, required, type TableOf } from "../problem/keys.ts";
import type { StageResult, ThermalPoint } from "../runs/types.ts";
import { CHAIN_KEYS, Chains, TEMPERATURE } from "./chains.ts";
import { type Figure, type Outcome, stageKind, type StageRun } from "./stage.ts";

const file = (stage: number) => `thermal-${stage}.csv`;

const keys = {
  temperature: required(
    oneOrList(quantity("temperature", "positive"), 1, 1000),
    "One, or several that are sampled in turn.",
  ),
  warmup: optional(integer(0), "Sweeps at each before any is counted.", "1000"),
  sweeps: optional(integer(16), "Counted sweeps at each. A sweep moves every free spin once.", "10000"),
  ...CHAIN_KEYS,
};

/** For each average: its SI unit, and the unit and words in which it is shown. */
const AVERAGES = {
  magnetisation: { unit: "", size: 1, shown: "", words: "magnetisation" },
  energy: { unit: " (J)", size: meV, shown: " meV", words: "mean energy" },
  heatCapacity: { unit: " (J/K)", size: kB, shown: " kB", words: "heat capacity" },
  susceptibility: { unit: " (1/T)", size: 1, shown: " 1/T", words: "susceptibility" },
  binder: { unit: "", size: 1, shown: "", words: "Binder cumulant" },
};

const NAMES = Object.keys(AVERAGES) as (keyof typeof AVERAGES)[];

type Column = [string, (point: ThermalPoint) => number];

function columnsOf(name: keyof Omit<ThermalPoint, "temperature" | "correlation">, unit = ""): Column[] {
  const heading = name === "energy" ? "meanEnergy" : name;
  return [[heading + unit, (point) => point[name].value], [`${heading}Error${unit}`, (point) => point[name].error]];
}

const COLUMNS: Column[] = [
  [TEMPERATURE, ({ temperature }) => temperature],
  ...NAMES.flatMap((name) => columnsOf(name, AVERAGES[name].unit)),
];

function tableOf(points: ThermalPoint[]): string {
  const all: Column[] = [
    ...COLUMNS,
    ...(["mx", "my", "mz"] as const).flatMap((name) => columnsOf(name)),
    ["correlation (sweeps)", ({ correlation }) => correlation],
  ];
  return writeCsv(Object.fromEntries(all.map(([heading, cellOf]) => [heading, points.map(cellOf)])));
}

async function sampleEach(stage: TableOf<typeof keys>, run: StageRun): Promise<Outcome> {
  const { seed, overRelaxation, warmup, sweeps } = stage;
  const temperatures = [stage.temperature].flat();
  const chains = new Chains(run);
  const { points, warnings } = chains;
  const onProgress = (progress: Progress) =>
    run.watch.onProgress?.({ ...progress, done: (points.length + progress.done!) / temperatures.length });
  for (const temperature of temperatures.slice(points.length)) {
    const result = await chains.next({ temperature, seed, overRelaxation }).sample({
      warmup,
      sweeps,
      ...run.watch,
      onProgress,
    });
    if (result.reason === "aborted") {
      return { converged: false, reason: "aborted", maxTorque: result.maxTorque, maxDm: 0, thermal: points };
    }
    const { energy, magnetisation, heatCapacity, susceptibility, binder, mx, my, mz, correlation } = result;
    const point = { temperature, energy, magnetisation, heatCapacity, susceptibility, binder, mx, my, mz, correlation };
    chains.finish(point, result.warnings);
    run.save(file(run.index), tableOf(points));
  }
  return { converged: true, reason: "sweeps", maxTorque: run.sim.maxTorque(), maxDm: 0, thermal: points, warnings };
}

/** To the second digit of its error. */
function describeEstimate({ value, error }: Estimate, size: number): string {
  const digits =
    Math.min(10, Math.max(1, 2 + Math.floor(Math.log10(Math.abs(value))) - Math.floor(Math.log10(error)))) || 1;
  return `${brief(value / size, digits)} ± ${brief(error / size, 2)}`;
}

function figuresOf({ thermal = [] }: StageResult): Figure[] {
  const last = thermal.at(-1);
  if (!last) return [];
  return [
    ["temperature", `${brief(last.temperature, 6)} K${thermal.length > 1 ? `, the last of ${thermal.length}` : ""}`],
    ...NAMES.map((
      name,
    ): Figure => [AVERAGES[name].words, describeEstimate(last[name], AVERAGES[name].size) + AVERAGES[name].shown]),
  ];
}

function plotsOf({ thermal = [] }: StageResult): Record<string, Plot> {
  return Object.fromEntries((thermal.length > 0 ? NAMES : []).map((name) => {
    const { size, shown, words } = AVERAGES[name];
    const [y, errors] = (["value", "error"] as const).map((part) => thermal.map((point) => point[name][part] / size));
    const series = [{ x: thermal.map(({ temperature }) => temperature), y, errors, dots: true }];
    return [name, { series, xLabel: TEMPERATURE, yLabel: shown ? `${words} (${shown.trim()})` : words }];
  }));
}

export const monteCarloStage = stageKind({
  help: "Thermal averages with error bars, by Monte Carlo.",
  keys,
  rehearse({ temperature }, { sim }) {
    new MonteCarlo(sim, { temperature: [temperature].flat()[0] });
    return sim.warnings;
  },
  run: sampleEach,
  resumesExactly: true,
  seedOf: ({ seed = 0 }) => seed,
  gauges: [TEMPERATURE],
  files: (stage) => [file(stage)],
  findings: ["thermal"],
  columns: Object.fromEntries(
    COLUMNS.map(([heading, cellOf]) => [heading, ({ thermal }) => thermal?.slice(-1).map(cellOf)[0]]),
  ),
  figures: figuresOf,
  plots: plotsOf,
});
