import { dispersion, type DispersionOptions, type Plot, writeCsv } from "../../../mod.ts";
import { checkWavevectors, MAX_WAVEVECTORS } from "../../analysis/waves/dispersion.ts";
import { InputError } from "../../checks.ts";
import { sampleOf } from "../../simulation.ts";
import { integer, list, number, optional, quantity, rare, type TableOf } from "../problem/keys.ts";
import { analysed, gamma, inGHz } from "./analysing.ts";
import { stageKind } from "./stage.ts";

const file = (stage: number) => `dispersion-${stage}.csv`;

const MAX_BRANCHES_SHOWN = 40;
const vectors = (least: number) => list(list(quantity("wavenumber"), 3, 3), least, 10_000);

const keys = {
  reducedPath: optional(
    list(list(number(), 3, 3), 2, 1000),
    "The corners of a path, as fractions of the reciprocal vectors.",
  ),
  path: rare(vectors(2), "In place of that: its corners in Cartesian form."),
  wavevectors: rare(vectors(1), "In place of a path: single wavevectors."),
  points: optional(integer(2, MAX_WAVEVECTORS), "About how many wavevectors a path has.", "101"),
  gamma,
};

function optionsOf({ reducedPath, path, wavevectors, points, gamma }: TableOf<typeof keys>): DispersionOptions {
  if ([reducedPath, path, wavevectors].filter(Boolean).length !== 1) {
    throw new InputError("give one of reducedPath, path and wavevectors");
  }
  return { path: reducedPath ?? path, reduced: Boolean(reducedPath), wavevectors, points, gamma };
}

export const dispersionStage = stageKind({
  help: "All branches of the spin waves of the present state, which must be periodic and at rest.",
  keys,
  rehearse(stage, { sim }) {
    checkWavevectors(sampleOf(sim, "rehearse"), optionsOf(stage));
    return [];
  },
  run: (stage, run) =>
    analysed(run, async (watch) => {
      const { frequencies, wavevectors, distances, warnings } = await dispersion(run.sim, {
        ...optionsOf(stage),
        ...watch,
      });
      const columns = [
        ["distance (rad/m)", distances.map((distance) => 1e9 * distance)],
        ...[..."xyz"].map((axis, part) => [`k${axis} (rad/m)`, wavevectors.map((k) => 1e9 * k[part])]),
        ...frequencies[0].map((_, branch) => [`f${branch} (Hz)`, frequencies.map((all) => all[branch])]),
      ];
      run.save(file(run.index), writeCsv(Object.fromEntries(columns)));
      const lowest = frequencies.reduce((least, [first]) => Math.min(least, first), Infinity);
      const highest = frequencies.reduce((most, all) => Math.max(most, all.at(-1)!), 0);
      return { bands: { branches: frequencies[0].length, lowest, highest }, warnings };
    }),
  files: (stage) => [file(stage)],
  findings: ["bands"],
  columns: { "bandBottom (Hz)": ({ bands }) => bands?.lowest, "bandTop (Hz)": ({ bands }) => bands?.highest },
  figures: (
    { bands },
  ) => [["branches", bands && `${bands.branches}, from ${inGHz(bands.lowest)} to ${inGHz(bands.highest)} GHz`]],
  plots({ bands }, table): Record<string, Plot> {
    if (!bands) return {};
    const columns = table();
    const x = columns.distance.map((distance) => distance / 1e9);
    const series = Array.from(
      { length: Math.min(bands.branches, MAX_BRANCHES_SHOWN) },
      (_, branch) => ({
        x,
        y: columns[`f${branch}`].map((frequency) => frequency / 1e9),
        dots: x.length < 12,
        colour: 0,
      }),
    );
    return { dispersion: { series, xLabel: "distance along the path (rad/nm)", yLabel: "frequency (GHz)" } };
  },
});
