import type { Band } from "./band.ts";
import { BandPreconditioner } from "./band_preconditioner.ts";
import { QuasiNewton } from "./quasi_newton.ts";
import { chord, renormaliseNowAndThen } from "./rotation.ts";
import type { Context, Steps } from "./run.ts";

const MEMORY = 3;
/** The image, its calmest state, and a gradient and a direction for each remembered point. */
export const VECTORS_AN_IMAGE = 2 + 2 * (MEMORY + 1);
/** The most that a spin turns in a step, in radians: at first, and after setbacks. */
const FIRST_TURN = 0.1;
const LEAST_TURN = 0.005;
/** A jump of the squared force by this factor in one step discredits the remembered curvature. */
const JUMP = 10;
const STEPS_BEFORE_CLIMBING = 200;
/** Plain steps choose the path, as small steps would. On a soft sample, preconditioned ones then take over. */
const PLAIN_STEPS = 60;
/** A band is restless if its force has not halved for this many steps. */
const RESTLESS_STEPS = 200;
/** Parts of the stiffest mode's field: a band has settled below the first, and has run away above the second. */
const SETTLED = 1e-3;
const WILD = 1e-2;
/** A band that has not settled gives up after this many steps with no gain. */
const HOPELESS_STEPS = 10_000;

/**
 * Relaxes a band by L-BFGS on its forces. These are not the gradient of anything, so no energy can vouch for a step.
 * Instead the calmest band so far is kept, and the search goes back to it with shorter steps if the forces run away.
 *
 * Where the path is flat, the tangent is no guide to it, and springs and climbing keep the band restless. Such a band
 * has found its shape, so it goes on without springs, and without climbing if that has nothing to gain.
 */
export function* bandDescent({ hamiltonian, workspace, status, warn }: Context, band: Band, climbing: boolean): Steps {
  const { engine } = hamiltonian;
  const { moving } = band;
  const stiffness = hamiltonian.stiffness || 1;
  const search = new QuasiNewton(workspace, moving, MEMORY, 1 / stiffness);
  const { curvature } = search;
  const calmest = { images: workspace.vectors(moving.length), norm: Infinity, force: 0, step: 0, isFlat: false };
  const firstStep = status.step;
  const lowest = { force: Infinity, step: firstStep };
  let step = 0;
  let turn = FIRST_TURN;
  let firstForce = 0;
  let normBefore = Infinity;
  let ceiling = 0;
  const goBack = () => {
    moving.forEach((image, index) => engine.copy(image, calmest.images[index]));
    step = 0;
    curvature.restart();
  };
  status.provisional = climbing;
  while (true) {
    const gradients = band.preconditioner?.gradients ?? curvature.nextGradient;
    for (let index = 0; index < moving.length; index++) {
      renormaliseNowAndThen(engine, moving[index], status.step);
      band.evaluate(index, gradients, step > 0 ? curvature.direction : undefined, step);
    }
    const { highest } = band;
    const climber = climbing && !status.provisional && highest <= moving.length ? highest : 0;
    const newForces = step === 0 || climber !== band.climber;
    const starts = step === 0 || (climber > 0 && band.climber === 0);
    band.climber = climber;
    band.nudge(gradients, curvature.nextGradient);
    search.arrive(band.gain, step, gradients);
    if (newForces || band.norm > JUMP * normBefore) curvature.restart(band.preconditioner ? 1 : 1 / stiffness);
    normBefore = band.norm;
    if (starts) {
      ceiling = Math.max(ceiling, JUMP * band.norm);
      calmest.norm = Infinity;
    }
    if (band.norm < calmest.norm / 4) {
      Object.assign(calmest, { norm: band.norm, force: band.maxForce, step: status.step, isFlat: band.hasFlatTop });
      moving.forEach((image, index) => engine.copy(calmest.images[index], image));
    }
    status.evaluations += moving.length;
    status.take(band.readings[highest]);
    status.maxTorque = band.maxForce;
    yield true;

    // The highest image starts to climb once the band has begun to settle.
    firstForce ||= band.maxForce;
    if (band.maxForce <= firstForce / 2 + SETTLED * stiffness || status.step > firstStep + STEPS_BEFORE_CLIMBING) {
      status.provisional = false;
    }
    if (band.maxForce < lowest.force / 2) Object.assign(lowest, { force: band.maxForce, step: status.step });
    status.hasGivenUp = band.maxForce > SETTLED * stiffness && status.step > 2 * lowest.step + HOPELESS_STEPS;
    if (status.hasGivenUp) warn("The band does not settle, as when the top is sharp; give it more images");
    const isRestless = status.step > calmest.step + RESTLESS_STEPS && calmest.force < SETTLED * stiffness;
    if (status.step === firstStep + PLAIN_STEPS && BandPreconditioner.repays(hamiltonian, moving.length)) {
      band.preconditioner = new BandPreconditioner(hamiltonian, workspace, moving);
      step = 0;
      curvature.restart();
    } else if (isRestless && (band.sprung || calmest.isFlat)) {
      band.sprung = false;
      climbing &&= !calmest.isFlat;
      goBack();
    } else if (band.norm > ceiling && band.maxForce > WILD * stiffness) {
      turn = Math.max(LEAST_TURN, turn / 2);
      ceiling *= 2;
      goBack();
    } else {
      const longest = search.aim();
      const halfGap = band.gaps.reduce((sum, gap) => sum + gap) / band.gaps.length / 2;
      step = Math.min(1, Math.min(turn, halfGap) / longest);
      status.stepSize = step * curvature.scale / (band.preconditioner ? hamiltonian.softness.gap : 1);
      status.maxDm = chord(step * longest);
    }
  }
}
