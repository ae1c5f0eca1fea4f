import { GNEB, meV, minimise, type Plot, readOvf, type VectorField, writeOvf } from "../../../mod.ts";
import { flag, integer, list, optional, rare, required, type TableOf } from "../problem/keys.ts";
import { buildState, STATE } from "../problem/schema/states.ts";
import { describeEnergy } from "../runs/figures.ts";
import { rehearseMinimise, runOptionsOf, STOPPING, UNCHECKED, withVerdict } from "./relaxing.ts";
import { type Bench, type Outcome, stageKind, type StageRun } from "./stage.ts";

export const bandFile = (stage: number): string => `band-${stage}.ovf`;

const keys = {
  end: required(STATE, "Where the path ends."),
  relaxEnd: rare(flag, "Minimise the end state first.", "true"),
  via: rare(list(STATE, 0, 32), "States on the way."),
  images: optional(integer(3, 1000), "States in the band, with its ends.", "16"),
  climbing: rare(flag, "Let the highest image climb to the saddle.", "true"),
  checkTop: rare(flag, "Count the top's unstable modes, leave a ridge, and look between images.", "true"),
  ...STOPPING,
  ...UNCHECKED,
};

type Stage = TableOf<typeof keys>;

function waypoints({ via = [], end }: Stage, { place }: Bench): VectorField[] {
  return [...via, end].map((state) => buildState(state, place));
}

async function relaxBand(stage: Stage, run: StageRun): Promise<Outcome> {
  const { sim } = run;
  const { images, climbing, checkTop, relaxEnd = true } = stage;
  const saved = run.load(bandFile(run.index), (bytes) => readOvf(bytes).map(({ values }) => values));
  const start = sim.spins();
  const path = saved ?? [start, ...waypoints(stage, run)];
  if (!saved && relaxEnd) {
    // Pinned spins keep the direction that they have in the start.
    const first = new GNEB(sim, { path: [start, path.at(-1)!], images: 3 });
    const relaxed = await minimise(sim.setSpins(first.image(2)), { signal: run.watch.signal });
    path[path.length - 1] = sim.spins();
    sim.setSpins(start);
    if (relaxed.reason === "aborted") return relaxed;
  }
  const band = new GNEB(sim, { path, images, climbing, checkTop });
  const save = () => {
    const snapshots = Array.from({ length: band.images }, (_, index) => ({ mesh: sim.mesh, spins: band.image(index) }));
    run.save(bandFile(run.index), writeOvf(snapshots, { title: run.title }));
  };
  run.onCheckpoint(save);
  const result = await band.relax(runOptionsOf(stage, run));
  save();
  if (result.reason === "aborted") return result;
  sim.setSpins(band.image(result.highest));
  const outcome = await withVerdict(stage, run, result);
  if (outcome.reason === "aborted") sim.setSpins(band.image(0));
  return outcome;
}

export const gnebStage = stageKind({
  help: "The energy barrier from the present state to another. The sample is left in the highest image.",
  keys,
  rehearse(stage, bench) {
    new GNEB(bench.sim, { path: [([x]) => [0.6, 0.8, x], ...waypoints(stage, bench)], images: stage.images });
    return rehearseMinimise(bench.sim);
  },
  run: relaxBand,
  findings: ["barrier", "unstableModes", "energies", "distances"],
  files: (stage) => [bandFile(stage)],
  plots: ({ energies, distances = [] }): Record<string, Plot> =>
    !energies ? {} : {
      path: {
        series: [{ x: distances, y: energies.map((energy) => (energy - energies[0]) / meV), dots: true }],
        xLabel: "distance along the path (rad)",
        yLabel: "energy above the start (meV)",
      },
    },
  figures: ({ barrier, unstableModes }) => [
    ["barrier", barrier !== undefined && describeEnergy(barrier)],
    ["unstable modes", barrier !== undefined && String(unstableModes ?? "not counted")],
  ],
});
