import { minimise, type Plot, type Progress, writeCsv } from "../../../mod.ts";
import { brief } from "../../checks.ts";
import { flag, integer, optional, required, type TableOf } from "../problem/keys.ts";
import { meanColumns } from "../problem/means.ts";
import { field } from "../problem/schema/common.ts";
import { alongLoop, describeLoop, loopWarnings } from "../runs/loop.ts";
import type { LoopPoint } from "../runs/types.ts";
import { criteriaOf, rehearseMinimise, STOPPING } from "./relaxing.ts";
import { type Outcome, stageKind, type StageRun } from "./stage.ts";

const loopFile = (stage: number): string => `loop-${stage}.csv`;

const keys = {
  from: required(field, "The first field."),
  to: required(field, "The field at which it turns."),
  count: required(integer(2, 100_000), "Values from one to the other, with both."),
  back: optional(flag, "Return to the first field.", "true"),
  ...STOPPING,
};

type Stage = TableOf<typeof keys>;

/** In order. */
function fieldsOf({ from, to, count, back = true }: Stage): number[][] {
  const there = Array.from(
    { length: count },
    (_, at) => from.map((first, axis) => (first * (count - 1 - at) + to[axis] * at) / (count - 1)),
  );
  return back ? [...there, ...there.toReversed().slice(1)] : there;
}

function loopTable(loop: LoopPoint[]): string {
  const components = (name: string, vectorOf: (point: LoopPoint) => number[]) =>
    Object.fromEntries([0, 1, 2].map((axis) => [name + "xyz"[axis], loop.map((point) => vectorOf(point)[axis])]));
  const means = loop.map(meanColumns);
  const names = Object.keys(means.at(-1) ?? {});
  return writeCsv({
    ...components("B", ({ B }) => B),
    ...components("m", ({ m }) => m),
    energy: loop.map(({ energy }) => energy),
    verdict: loop.map(({ verdict }) => verdict),
    ...Object.fromEntries(names.map((name) => [name, means.map((row) => row[name] ?? "")])),
  });
}

async function stepField(stage: Stage, run: StageRun): Promise<Outcome> {
  const { sim, position } = run;
  const fields = fieldsOf(stage);
  const loop = run.resultSoFar?.loop?.slice(0, position.point) ?? [];
  let outcome: Outcome = { converged: false, reason: "aborted", maxTorque: 0, maxDm: 0 };
  run.onCheckpoint(() => {
    run.setResult({ ...outcome, converged: false, reason: "aborted", loop });
    run.save(loopFile(run.index), loopTable(loop));
  });
  // The last value is run again if a kill came between it and the stage's end.
  for (let point = Math.min(loop.length, fields.length - 1); point < fields.length; point++) {
    position.point = loop.length = point;
    run.applyField(fields[point]);
    const onProgress = (progress: Progress) => run.watch.onProgress?.({ ...progress, done: point / fields.length });
    const result = outcome = await minimise(sim, { ...criteriaOf(stage), ...run.watch, onProgress });
    if (result.reason === "aborted") return { ...result, loop };
    loop.push({
      B: fields[point],
      m: sim.meanSpin(),
      energy: result.energy,
      verdict: result.verdict,
      ...run.means.take(),
    });
  }
  const short = loop.find(({ verdict }) => verdict === "unconverged" || verdict === "saddle");
  return {
    ...outcome,
    loop,
    ...describeLoop(loop),
    warnings: [...outcome.warnings ?? [], ...loopWarnings(loop)],
    ...short && { converged: false, reason: short.verdict === "saddle" ? "saddle" : "maxSteps" },
  };
}

export const hysteresisStage = stageKind({
  help:
    "Steps the applied field, in place of the constant, uniform Zeeman terms. Each value is minimised from the last state.",
  keys,
  rehearse({ from, to }, { sim, applyField }) {
    applyField(to);
    applyField(from);
    return rehearseMinimise(sim);
  },
  run: stepField,
  lastField: (stage) => fieldsOf(stage).at(-1)!,
  findings: ["loop", "coerciveField", "loopShift", "remanence"],
  files: (stage) => [loopFile(stage)],
  plots({ loop = [] }): Record<string, Plot> {
    if (loop.length === 0) return {};
    const { B, m } = alongLoop(loop);
    return { loop: { series: [{ x: B, y: m }], xLabel: "B (T)", yLabel: "M / Ms along B" } };
  },
  columns: {
    "coerciveField (T)": ({ coerciveField }) => coerciveField,
    "loopShift (T)": ({ loopShift }) => loopShift,
    remanence: ({ remanence }) => remanence,
  },
  figures: ({ loop, coerciveField, loopShift, remanence }) => [
    ["field values", loop && String(loop.length)],
    ["coercive field", coerciveField !== undefined && `${brief(coerciveField, 4)} T, within a step of the field`],
    [
      "loop shift",
      loopShift !== undefined && Math.abs(loopShift) > 1e-3 * coerciveField! && `${brief(loopShift, 4)} T`,
    ],
    ["remanence", remanence !== undefined && remanence.toFixed(4)],
  ],
});
