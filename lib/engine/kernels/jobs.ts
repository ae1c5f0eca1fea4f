// The kernels' entry points. A job is a fixed list of tasks, each with sums of its own that are added in order, so its
// result does not depend on which thread did which task.

import * as abi from "./abi";
import { firstRow, pointer, rowStart, setTask, setThread, spanEnd, spanStart, sums, thread, word } from "./context";
import { columns, rowsBack, rowsForward, setting } from "./convolution";
import { movesTask } from "./moves";
import { levelTask } from "./multigrid";
import { noiseRow } from "./noise";
import { add, at, both, put } from "./simd";
import { stencilRow } from "./stencil";
import { sublatticeColumns } from "./sublattices";
import { sweepEdges, sweepTask } from "./sweep";
import { combineTurns } from "./turns";
import { distance, dots } from "./vectors";

export { stages } from "./fft";

const SPINS_BEFORE_SLEEP = 200_000;
const NAP_NANOSECONDS = 50_000;
const NAPS_BEFORE_GIVING_UP = 400_000; // 20 s or more

function sumCount(): i32 {
  const job = word(abi.JOB);
  return abi.SUM_DOTS + (job == abi.JOB_DOTS || job >= abi.JOB_CYCLE_DOWN ? word(abi.COUNT) : 0);
}

function runTask(task: i32): void {
  const job = word(abi.JOB);
  setTask(task);
  if (job == abi.JOB_SWEEP_EDGES) return sweepEdges(task);
  if (job == abi.JOB_ROWS_FORWARD) return rowsForward(task);
  if (job == abi.JOB_COLUMNS) return setting(abi.CONV_SUBLATTICES) ? sublatticeColumns(task) : columns(task);
  if (job == abi.JOB_ROWS_BACK) return rowsBack(task);
  // A cycle adds to the sums of the sweep that made its values.
  const onLevel = job >= abi.JOB_CYCLE_DOWN;
  if (!onLevel || (job == abi.JOB_CYCLE_DOWN && !pointer(pointer(abi.LEVEL) + abi.LEVEL_FINER))) {
    for (let slot = onLevel ? abi.SUM_NORM : 0, count = sumCount(); slot < count; slot++) {
      put(sums + 16 * slot, both(0));
    }
  }
  if (onLevel) return levelTask(job, task);
  if (job == abi.JOB_SWEEP) return sweepTask(task);
  if (job == abi.JOB_MOVES) return movesTask(task);
  for (let row = firstRow(task), end = firstRow(task + 1); row < end; row++) {
    if (job == abi.JOB_DOTS) dots(spanStart(row), spanEnd(row));
    else if (job == abi.JOB_DISTANCE) distance(spanStart(row), spanEnd(row));
    else if (job == abi.JOB_COMBINE_TURNS) combineTurns(rowStart(row), spanStart(row), spanEnd(row));
    else if (job == abi.JOB_STENCIL) stencilRow(row);
    else noiseRow(row);
  }
}

function claim(task: i32, epoch: i32): bool {
  const flag = abi.CLAIMS + 64 * task;
  if (atomic.load<i32>(flag) != epoch - 1 || atomic.cmpxchg<i32>(flag, epoch - 1, epoch) != epoch - 1) return false;
  // Growing by nothing tells this thread that another has grown the memory.
  if (memory.size() < word(abi.PAGES)) memory.grow(0);
  return true;
}

/** Does this thread's own tasks, whose data its cache holds, and then takes what is left from the others' far ends. */
function work(epoch: i32): void {
  const tasks = word(abi.TASKS), first = thread * tasks / word(abi.THREADS);
  const own = (thread + 1) * tasks / word(abi.THREADS) - first;
  let done = 0;
  for (let turn = 0; turn < tasks; turn++) {
    const task = (first + (turn < own ? turn : tasks - 1 - (turn - own))) % tasks;
    if (claim(task, epoch)) runTask(task), done++;
  }
  if (done) atomic.add<i32>(abi.FINISHED, done);
}

function runShared(): bool {
  atomic.store<i32>(abi.FINISHED, 0);
  const epoch = atomic.add<i32>(abi.EPOCH, 1) + 1;
  if (atomic.load<i32>(abi.SLEEPERS)) atomic.notify(abi.EPOCH, -1);
  work(epoch);
  for (let waits = 0; atomic.load<i32>(abi.FINISHED) < word(abi.TASKS); waits++) {
    if (atomic.load<i32>(abi.FAILED) || waits > SPINS_BEFORE_SLEEP + NAPS_BEFORE_GIVING_UP) return false;
    if (waits > SPINS_BEFORE_SLEEP) atomic.wait<i32>(abi.NEVER, 0, NAP_NANOSECONDS);
  }
  return true;
}

/** Runs a job, with the helpers if `shared`. Returns false if one of them failed. */
export function run(job: i32, shared: bool): bool {
  store<i32>(abi.JOB, job);
  if (shared) return runShared();
  for (let task = 0, tasks = word(abi.TASKS); task < tasks; task++) runTask(task);
  return true;
}

/** Adds up the tasks' sums of the last job. */
export function collect(): void {
  const first = pointer(abi.TASK_SUMS), end = first + word(abi.TASKS) * abi.SUMS_BYTES;
  for (let slot = 0, count = sumCount(); slot < count; slot++) {
    const isMaximum = slot <= abi.MAX_RATE;
    let total = both(0);
    for (let task = first + 16 * slot; task < end; task += abi.SUMS_BYTES) {
      total = isMaximum ? f64x2.pmax(total, at(task)) : add(total, at(task));
    }
    const low = f64x2.extract_lane(total, 0), high = f64x2.extract_lane(total, 1);
    store<f64>(abi.RESULTS + 8 * slot, isMaximum ? max(low, high) : low + high);
  }
}

/** A helper's loop: works on each job that is posted. When none has come for a moment, gives the last one's epoch. */
export function serve(index: i32): i32 {
  setThread(index);
  while (true) {
    const epoch = atomic.load<i32>(abi.EPOCH);
    work(epoch);
    let spins = 0;
    while (spins < SPINS_BEFORE_SLEEP && atomic.load<i32>(abi.EPOCH) == epoch) spins++;
    if (spins == SPINS_BEFORE_SLEEP) return epoch;
  }
}
