// What the Monte Carlo stages share. Their state goes into a file of its own, which is written just before the spins.
// A kill may fall between the two, so the file also keeps the state of the checkpoint before.

import { MonteCarlo, type MonteCarloOptions } from "../../../mod.ts";
import { InputError } from "../../checks.ts";
import type { Chain } from "../../drivers/monte_carlo.ts";
import { decodeText } from "../../formats/bytes.ts";
import { integer, rare } from "../problem/keys.ts";
import type { ThermalPoint } from "../runs/types.ts";
import { B } from "./relaxing.ts";
import type { StageRun } from "./stage.ts";

export const TEMPERATURE = "temperature (K)";

export const CHAIN_KEYS = {
  seed: rare(integer(0), "Of the random numbers.", "0"),
  overRelaxation: rare(integer(0, 100), "Sweeps of over-relaxation after each of random moves.", "1"),
  B,
};

interface Saved {
  /** The stage's sweeps so far. */
  steps: number;
  chain?: Chain;
  points: ThermalPoint[];
  warnings: string[];
}

export class Chains {
  /** Of the temperatures that are done. */
  readonly points: ThermalPoint[];
  readonly warnings: string[];
  #driver: MonteCarlo | undefined;
  #last: Saved;
  /** The sweeps of those temperatures. */
  #stepsBefore: number;

  constructor(readonly run: StageRun) {
    const file = `chain-${run.index}.json`;
    const saved = run.stepsDone === 0
      ? { steps: 0, points: [], warnings: [] }
      : run.load(file, (bytes): Saved[] => JSON.parse(decodeText(bytes)))?.find(({ steps }) => steps === run.stepsDone);
    if (!saved) throw new InputError(`${file} is missing or of another checkpoint; start a new run from spins.ovf`);
    this.#last = saved;
    this.points = saved.points.slice();
    this.warnings = saved.warnings.slice();
    this.#stepsBefore = saved.steps - (saved.chain?.done ?? 0);
    run.onCheckpoint(() => {
      const chain = this.#driver?.chain;
      const now = {
        steps: this.#stepsBefore + (chain?.done ?? 0),
        chain,
        points: this.points,
        warnings: this.warnings,
      };
      run.save(file, JSON.stringify([now, this.#last]));
      this.#last = structuredClone(now);
    });
  }

  /** The driver for the next temperature, which goes on where the checkpoint was. */
  next(options: MonteCarloOptions): MonteCarlo {
    const { sim, noiseBefore, gauges } = this.run;
    const chain = this.#last.points.length === this.points.length ? structuredClone(this.#last.chain) : undefined;
    const driver = this.#driver = new MonteCarlo(sim, options);
    gauges[TEMPERATURE] = () => driver.temperature;
    return driver.restore(chain, noiseBefore + this.#stepsBefore + (chain?.done ?? 0));
  }

  finish(point: ThermalPoint, warnings: string[]): void {
    this.points.push(point);
    this.warnings.push(...warnings);
    this.#stepsBefore += this.#driver!.chain!.done;
    this.#driver = undefined;
  }
}
