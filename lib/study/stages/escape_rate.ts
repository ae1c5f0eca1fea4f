import { type AnalysisOptions, escapeRate, kB, type Plot, readOvf, writeCsv } from "../../../mod.ts";
import { requireRoomForRate } from "../../analysis/rates/escape_rate.ts";
import { brief, InputError } from "../../checks.ts";
import { sampleOf } from "../../simulation.ts";
import { oneOrList, optional, quantity, rare, type TableOf } from "../problem/keys.ts";
import { buildState, STATE } from "../problem/schema/states.ts";
import { analysed, gamma, listed } from "./analysing.ts";
import { bandFile } from "./gneb.ts";
import { type Outcome, stageKind, type StageRun } from "./stage.ts";

const file = (stage: number) => `lifetimes-${stage}.csv`;

const keys = {
  temperature: optional(
    oneOrList(quantity("temperature", "positive"), 1, 1000),
    "Those at which the lifetime is listed.",
    "where the barrier is 5 to 50 kB T",
  ),
  saddle: rare(STATE, "With it, the present state is the minimum.", "the top of the band in the stage before"),
  freeBelow: rare(
    quantity("field", "positive"),
    "Softer modes count as zero modes.",
    "those that cannot be told from 0",
  ),
  gamma,
};

type Stage = TableOf<typeof keys>;

/** The barrier in units of kB T: those that are listed by default, and the least that the theory is good for. */
const HEIGHTS = [50, 45, 40, 35, 30, 25, 20, 15, 10, 5];
const LOW = 3;

async function findRate(stage: Stage, run: StageRun, watch: AnalysisOptions): Promise<Partial<Outcome>> {
  const { sim, place, index } = run;
  const states = stage.saddle
    ? { saddle: buildState(stage.saddle, place) }
    : { saddle: sim.spins(), minimum: run.load(bandFile(index - 1), (bytes) => readOvf(bytes)[0].values) };
  const found = await escapeRate(sim, { ...states, freeBelow: stage.freeBelow, gamma: stage.gamma, ...watch });
  const { barrier, prefactor, temperaturePower, zeroModes, warnings } = found;
  const temperatures = [stage.temperature ?? HEIGHTS.map((height) => barrier / (kB * height))].flat();
  const hot = temperatures.find((temperature) => barrier < LOW * kB * temperature);
  if (hot) warnings.push(`At ${brief(hot)} K the barrier is under ${LOW} kB T, too low for the lifetime to hold`);
  const table = {
    "temperature (K)": temperatures,
    "rate (1/s)": temperatures.map(found.rate),
    "lifetime (s)": temperatures.map(found.lifetime),
  };
  run.save(file(index), writeCsv(table));
  const rates = temperatures.map((temperature) => ({ temperature, rate: found.rate(temperature) }));
  return { barrier, unstableModes: 1, escape: { prefactor, temperaturePower, zeroModes, rates }, warnings };
}

export const escapeRateStage = stageKind({
  help: "The lifetime of a minimum by harmonic transition state theory. It follows a gneb stage, or is given a saddle.",
  keys,
  rehearse({ saddle }, { sim, place, earlier }) {
    if (saddle) buildState(saddle, place);
    else if (earlier.at(-1)?.driver !== "gneb") {
      throw new InputError("it has no saddle; give one, or put a gneb stage just before it");
    }
    requireRoomForRate(sampleOf(sim, "rehearse"));
    return [];
  },
  run: (stage, run) => analysed(run, (watch) => findRate(stage, run, watch)),
  files: (stage) => [file(stage)],
  findings: ["escape"],
  columns: {
    "prefactor (1/s)": ({ escape }) => escape?.prefactor,
    temperaturePower: ({ escape }) => escape?.temperaturePower,
    "lifetimeAt (K)": ({ escape }) => escape?.rates[0].temperature,
    "lifetime (s)": ({ escape }) => escape && 1 / escape.rates[0].rate,
  },
  figures({ escape }) {
    if (!escape) return [];
    const { prefactor, temperaturePower, zeroModes, rates } = escape;
    const power = temperaturePower === 0 ? "" : ` × (T / K)^${temperaturePower}`;
    return [
      ["prefactor", `${brief(prefactor, 5)} 1/s${power}`],
      ["zero modes", `${zeroModes.minimum} at the minimum, ${zeroModes.saddle} at the saddle`],
      ["lifetime", listed(rates.map(({ temperature, rate }) => `${brief(1 / rate)} s at ${brief(temperature)} K`))],
    ];
  },
  plots({ escape }): Record<string, Plot> {
    const rates = escape?.rates.toSorted((a, b) => a.temperature - b.temperature);
    if (!rates) return {};
    const series = [{
      x: rates.map(({ temperature }) => temperature),
      y: rates.map(({ rate }) => 1 / rate),
      dots: true,
    }];
    return { lifetime: { series, xLabel: "temperature (K)", yLabel: "lifetime (s)", logY: true } };
  },
});
