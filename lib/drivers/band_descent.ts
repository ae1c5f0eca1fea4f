import type { Band } from "./band.ts";
import { QuasiNewton } from "./quasi_newton.ts";
import { chord, renormaliseNowAndThen } from "./rotation.ts";
import type { Context, Steps } from "./run.ts";

const MEMORY = 3;
/** The most that a spin turns in a step, in radians: at first, and after setbacks. */
const FIRST_TURN = 0.1;
const LEAST_TURN = 0.005;
/** A jump of the squared force by this factor in one step discredits the remembered curvature. */
const JUMP = 10;
const STEPS_BEFORE_CLIMBING = 200;

/**
 * Relaxes a band by L-BFGS on its forces. These are not the gradient of anything, so no energy can vouch for a step.
 * Instead the calmest band so far is kept, and the search goes back to it with shorter steps if the forces run away.
 */
export function* bandDescent({ hamiltonian, workspace, status }: Context, band: Band, climbing: boolean): Steps {
  const { engine } = hamiltonian, { moving } = band, safeScale = 1 / (hamiltonian.stiffness || 1);
  const search = new QuasiNewton(workspace, moving, MEMORY, safeScale), calmest = workspace.vectors(moving.length);
  let step = 0, turn = FIRST_TURN, firstForce = 0, normBefore = Infinity, calmestNorm = Infinity, ceiling = 0;
  status.provisional = climbing;
  while (true) {
    const gradients = search.curvature.nextGradient;
    for (let index = 0; index < moving.length; index++) {
      renormaliseNowAndThen(engine, moving[index], status.step);
      band.evaluate(index, gradients, step > 0 ? search.curvature.direction : undefined, step);
    }
    const { highest } = band, climber = climbing && !status.provisional && highest <= moving.length ? highest : 0;
    const newForces = step === 0 || climber !== band.climber,
      starts = step === 0 || (climber > 0 && band.climber === 0);
    band.climber = climber;
    band.nudge(gradients);
    search.arrive(band.norm, step);
    if (newForces || band.norm > JUMP * normBefore) search.curvature.restart(safeScale);
    normBefore = band.norm;
    if (starts) ceiling = Math.max(ceiling, JUMP * band.norm), calmestNorm = Infinity;
    if (band.norm < calmestNorm / 4) {
      calmestNorm = band.norm;
      moving.forEach((image, index) => engine.copy(calmest[index], image));
    }
    status.evaluations += moving.length;
    status.take(band.readings[highest]);
    status.maxTorque = band.maxForce;
    yield true;

    // The highest image starts to climb once the band has begun to settle.
    firstForce ||= band.maxForce;
    if (band.maxForce <= firstForce / 2 + 1e-3 / safeScale || status.step > STEPS_BEFORE_CLIMBING) {
      status.provisional = false;
    }
    if (band.norm > ceiling && band.maxForce > 1e-2 / safeScale) {
      moving.forEach((image, index) => engine.copy(image, calmest[index]));
      step = 0, turn = Math.max(LEAST_TURN, turn / 2), ceiling *= 2;
      search.curvature.restart();
      continue;
    }
    const longest = search.aim();
    step = Math.min(1, turn / longest);
    status.stepSize = step * search.curvature.scale;
    status.maxDm = chord(step * longest);
  }
}
