// One pass over the mesh: prepare a row, take the field of a row just behind it, and consume that field.

import * as abi from "./abi";
import { axes } from "./axes";
import { gradient, hessian, hessianTurns, measure, rate, storeAlongSpin, storeField, torque } from "./consumers";
import {
  accumulate,
  driveScratch,
  fieldScratch,
  firstRow,
  isEnd,
  pointer,
  rowStart,
  spanEnd,
  spanStart,
  word,
} from "./context";
import { angularSlonczewski, slonczewski, zhangLi } from "./currents";
import { filmGradient, filmHessian, filmHessianTurns, filmTorque } from "./film";
import { granular } from "./granular";
import { likeRows, links } from "./links";
import { nonlinear } from "./nonlinear";
import { addVector, fill, isotropic, perMoment, uniaxial } from "./on_site";
import { pairs } from "./pairs";
import { fromTurns, toTurns, turn, weighNoise } from "./turns";
import { combine, rotate, rotateAndKeep, wrapRow } from "./vectors";

export function runProgram(pass: usize, scratch: usize, j: i32, k: i32, start: usize, end: usize): void {
  for (let kind = word(pass); kind != abi.PASS_END; pass += abi.PASS_BYTES, kind = word(pass)) {
    if (!isEnd(pass, 0, j) && !isEnd(pass, 1, j)) continue;
    if (kind == abi.PASS_AXES) axes(pass, j, k, start, end);
    else if (kind == abi.PASS_GRANULAR) granular(pass, j, k, start, end);
    else if (kind == abi.PASS_FILL) fill(pass, scratch, start, end);
    else if (kind == abi.PASS_LINKS) links(pass, false, j, k, start, end);
    else if (kind == abi.PASS_MATRIX_LINKS) links(pass, true, j, k, start, end);
    else if (kind == abi.PASS_LIKE_ROWS) likeRows(pass, j, k, start, end);
    else if (kind == abi.PASS_PAIR) pass = pairs(pass, j, k, start, end);
    else if (kind == abi.PASS_UNIAXIAL) uniaxial(pass, start, end);
    else if (kind >= abi.FIRST_NONLINEAR) nonlinear(pass, kind, j, k, start, end);
    else if (kind == abi.PASS_ISOTROPIC) isotropic(pass, start, end);
    else if (kind == abi.PASS_PER_MOMENT) perMoment(start, end);
    else if (kind == abi.PASS_SLONCZEWSKI) slonczewski(pass, start, end);
    else if (kind == abi.PASS_ANGULAR_SLONCZEWSKI) angularSlonczewski(pass, start, end);
    else if (kind == abi.PASS_ZHANG_LI) zhangLi(pass, j, k, start, end);
    else addVector(pass, scratch, start, end, kind == abi.PASS_APPLIED);
  }
}

function prepareRow(row: i32): void {
  const start = spanStart(row), end = spanEnd(row);
  const prepare = word(abi.PREPARE);
  if (prepare == abi.PREPARE_COMBINE) combine(start, end, word(abi.FINISH));
  else if (prepare == abi.PREPARE_TURN) turn(rowStart(row), start, end);
  else if (prepare == abi.PREPARE_TO_TURNS) toTurns(rowStart(row), start, end);
  else if (prepare == abi.PREPARE_FROM_TURNS) fromTurns(rowStart(row), start, end);
  else if (prepare == abi.PREPARE_WEIGH_NOISE) weighNoise(rowStart(row), start, end);
  else if (word(abi.DISPLACEMENT)) rotateAndKeep(start, end);
  else rotate(start, end);
  if (word(abi.GHOSTS)) wrapRow(row);
}

function consumeRow(row: i32): void {
  const consumer = word(abi.CONSUME), beyond = rowStart(row) + 8 * word(abi.NX);
  if (consumer & abi.ON_FILM) consumeFilm(row, consumer ^ abi.ON_FILM);
  else consumeChunks(row, consumer);
  if (spanEnd(row) > beyond) uncountGhost(beyond);
}

function consumeFilm(row: i32, consumer: i32): void {
  const pass = pointer(abi.PROGRAM), start = spanStart(row), end = spanEnd(row);
  if (consumer == abi.CONSUME_GRADIENT) filmGradient(pass, row, start, end);
  else if (consumer == abi.CONSUME_TORQUE) filmTorque(pass, row, start, end);
  else if (consumer == abi.CONSUME_HESSIAN) filmHessian(pass, row, start, end);
  else filmHessianTurns(pass, row, start, end);
}

function consumeChunks(row: i32, consumer: i32): void {
  const k = row / word(abi.NY), j = row - k * word(abi.NY), last = spanEnd(row);
  const drive = pointer(abi.DRIVE), measured = word(abi.MEASURE) != 0;
  for (let start = spanStart(row); start < last; start += abi.CHUNK_BYTES) {
    const end = min(start + abi.CHUNK_BYTES, last);
    runProgram(pointer(abi.PROGRAM), fieldScratch(), j, k, start, end);
    if (consumer == abi.CONSUME_GRADIENT) gradient(start, end);
    else if (consumer == abi.CONSUME_TORQUE) torque(rowStart(row), start, end);
    else if (consumer == abi.CONSUME_HESSIAN_TURNS) hessianTurns(rowStart(row), start, end);
    else if (consumer == abi.CONSUME_ALONG_SPIN) storeAlongSpin(start, end);
    else if (consumer == abi.CONSUME_HESSIAN) hessian(start, end);
    else if (consumer == abi.CONSUME_FIELD) storeField(start, end);
    else if (consumer == abi.CONSUME_MEASURE) measure(start, end);
    else {
      if (measured) measure(start, end);
      if (drive) runProgram(drive, driveScratch(), j, k, start, end);
      rate(start, end, drive != 0, measured);
    }
  }
}

/** The last pair of an odd row ends on a ghost site, which the sum of the spins must leave out. */
function uncountGhost(offset: usize): void {
  for (let component = 0; component < 3; component++) {
    const ghost = v128.load64_zero(pointer(abi.STATE) + component * pointer(abi.PLANE) + offset);
    accumulate(abi.SUM_SPIN + component, f64x2.neg(ghost));
  }
}

/** Prepares a task's rows, and consumes those whose neighbours are all among them. */
export function sweepTask(task: i32): void {
  const first = firstRow(task), end = firstRow(task + 1), lag = word(abi.LAG);
  const prepares = word(abi.PREPARE) != abi.NOTHING, consumes = word(abi.CONSUME) != abi.NOTHING;
  for (let row = first; row < end; row++) {
    if (prepares) prepareRow(row);
    if (consumes && row - 2 * lag >= first) consumeRow(row - lag);
  }
}

/** Consumes the rows that `sweepTask` left, once every task has been prepared. */
export function sweepEdges(task: i32): void {
  const first = firstRow(task), end = firstRow(task + 1), lag = word(abi.LAG);
  const lowEnd = min(first + lag, end);
  for (let row = first; row < lowEnd; row++) consumeRow(row);
  for (let row = max(lowEnd, end - lag); row < end; row++) consumeRow(row);
}
