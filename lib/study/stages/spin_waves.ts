import { type Plot, spinWaves, writeCsv, writeOvf } from "../../../mod.ts";
import { MAX_WAVES, requireRoomForWaves } from "../../analysis/waves/spin_waves.ts";
import { concatenate, packFloats } from "../../formats/bytes.ts";
import { packNpy, siteShape } from "../../formats/npy.ts";
import { sampleOf } from "../../simulation.ts";
import { integer, optional } from "../problem/keys.ts";
import { analysed, gamma, inGHz, listed } from "./analysing.ts";
import { stageKind } from "./stage.ts";

const tableFile = (stage: number) => `frequencies-${stage}.csv`;
export const modesFile = (stage: number): string => `modes-${stage}.npy`;

/** The state about which they move. */
export const restFile = (stage: number): string => `rest-${stage}.ovf`;

const IN_COLUMNS = 8;

export const spinWavesStage = stageKind({
  help: "The lowest resonances of the present state, which must be a minimum, and their modes.",
  keys: { modes: optional(integer(1, MAX_WAVES), "How many.", "8"), gamma },
  rehearse({ modes = 8 }, { sim }) {
    requireRoomForWaves(sampleOf(sim, "rehearse").hamiltonian(), modes);
    return [];
  },
  run: (stage, run) =>
    analysed(run, async (watch) => {
      const { frequencies, modes, warnings } = await spinWaves(run.sim, {
        modes: stage.modes,
        gamma: stage.gamma,
        ...watch,
      });
      const parts = modes.flatMap(({ real, imaginary }) => [real, imaginary]).map((part) => packFloats(part, 4, true));
      run.save(
        modesFile(run.index),
        packNpy("<f4", [modes.length, 2, ...siteShape(run.sim.mesh), 3], concatenate(parts)),
      );
      run.save(restFile(run.index), writeOvf(run.sim));
      run.save(tableFile(run.index), writeCsv({ mode: [...frequencies.keys()], "frequency (Hz)": frequencies }));
      return { frequencies, warnings };
    }),
  files: (stage) => [tableFile(stage), modesFile(stage), restFile(stage)],
  findings: ["frequencies"],
  columns: Object.fromEntries(
    Array.from(
      { length: IN_COLUMNS },
      (_, mode) => [`frequency${mode} (Hz)`, ({ frequencies }) => frequencies?.[mode]],
    ),
  ),
  figures: ({ frequencies }) => [["frequencies", frequencies && `${listed(frequencies.map(inGHz))} GHz`]],
  plots: ({ frequencies }): Record<string, Plot> =>
    !frequencies ? {} : {
      frequencies: {
        series: [{ x: [...frequencies.keys()], y: frequencies.map((frequency) => frequency / 1e9), dots: "only" }],
        xLabel: "mode",
        yLabel: "frequency (GHz)",
      },
    },
});
