import type { Preconditioner, Turn } from "../engine/contract.ts";
import { Curvature } from "./curvature.ts";
import { energyRounding } from "./lbfgs.ts";
import { chord, MAX_TURN, renormaliseNowAndThen } from "./rotation.ts";
import type { Context, Steps } from "./run.ts";

/** A longer memory saves evaluations, which pays only where they are dear. */
const MEMORY = 5;
const MEMORY_IF_LONG_RANGED = 8;
/** The preconditioner has nearly the right scale, so one step's estimate of it counts for little. */
const INERTIA = 0.8;
/** The scale grows while the energy curves downwards, and a direction must stay within single precision. */
const GREATEST_SCALE = 1e5;

/** L-BFGS on turns of the spins, from the preconditioner's guess of the curvature. */
export function* preconditionedDescent(context: Context, preconditioner: Preconditioner): Steps {
  const { hamiltonian, workspace, status } = context;
  const { engine, softness } = hamiltonian;
  const memory = hamiltonian.isLongRanged ? MEMORY_IF_LONG_RANGED : MEMORY;
  const curvature = new Curvature(() => preconditioner.turn(workspace), memory, 1, INERTIA);
  const rounding = energyRounding(hamiltonian);
  const products: number[] = [];
  let direction: Turn | undefined;
  let step = 0;
  let energyBefore = Infinity;
  while (true) {
    const { nextGradient, remembered } = curvature;
    const reading = preconditioner.advance(engine.spins, direction, step, nextGradient, remembered, products);
    if (direction) status.maxDm = chord(engine.maxLength);
    curvature.arrive(reading.norm, step, products);
    // A rise of the energy shows that the remembered curvature no longer holds.
    if (reading.energy > energyBefore + rounding) curvature.restart();
    energyBefore = reading.energy;
    status.evaluations++;
    status.take(reading);
    yield true;

    curvature.scale = Math.min(curvature.scale, GREATEST_SCALE);
    curvature.aim();
    direction = curvature.direction;
    step = Math.min(1, MAX_TURN / preconditioner.combine(direction, curvature.blend, true));
    if (!(step > 0)) curvature.restart(1);
    status.stepSize = step * curvature.scale / (softness.gap || softness.exchange || 1);
    renormaliseNowAndThen(engine, engine.spins, status.step);
  }
}
