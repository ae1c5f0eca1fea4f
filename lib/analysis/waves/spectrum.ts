import { brief, checkInteger, checkOptions, isList, refuse, show, suggest } from "../../checks.ts";
import { printable } from "../../printing/results.ts";

/** Options of {@link spectrum}. */
export interface SpectrumOptions {
  /** The columns whose powers are added. Default mx, my and mz, or if the trace has none of those all but `time`. */
  columns?: readonly string[];
  /** The most peaks to list. Default 10. */
  peaks?: number;
}

/** A maximum of a spectrum. */
export interface Peak {
  /** In Hz. */
  frequency: number;
  /** As in the spectrum. */
  power: number;
}

/** What {@link spectrum} found. */
export interface Spectrum {
  /** From 0 to half the rate of the rows, in Hz. */
  frequencies: number[];
  /** The density at each, in the columns' unit squared a Hz. Its integral is their variance. */
  power: number[];
  /** The strongest, ascending in frequency. Side lobes of stronger ones are left out. */
  peaks: Peak[];
  /** 1 / the duration, in Hz. Peaks nearer than about twice this merge. */
  resolution: number;
  /** What may make it unreliable. */
  warnings: string[];
}

const ACTION = "take a spectrum";
const LEAST_ROWS = 8;
/** The rows are followed by zeros to at least this many times their length, so that a peak has several points. */
const PADDING = 4;
/** Below this part of the strongest, a peak may be an error of the integration. */
const FAINTEST = 1e-10;

/** In place, for a length that is a power of 2. */
function transform(re: Float64Array, im: Float64Array): void {
  const { length } = re;
  for (let span = length / 2; span >= 1; span /= 2) {
    for (let offset = 0; offset < span; offset++) {
      const cos = Math.cos(Math.PI * offset / span), sin = -Math.sin(Math.PI * offset / span);
      for (let low = offset, high = offset + span; high < length; low += 2 * span, high += 2 * span) {
        const a = re[low] - re[high], b = im[low] - im[high];
        re[low] += re[high], im[low] += im[high];
        re[high] = a * cos - b * sin, im[high] = a * sin + b * cos;
      }
    }
  }
}

/** Where `transform` leaves a frequency. */
function mirrored(index: number, length: number): number {
  let place = 0;
  for (let bit = 1; bit < length; bit *= 2, index >>= 1) place = 2 * place + (index & 1);
  return place;
}

/** The interval of the rows, and how many there are. A last one that comes early is left out. */
function evenRows(time: ArrayLike<number>): { interval: number; rows: number } {
  const interval = time[1] - time[0];
  const isOnTime = (row: number) => Math.abs(time[row] - time[0] - row * interval) <= 1e-4 * interval;
  let rows = 0;
  while (rows < time.length && isOnTime(rows)) rows++;
  if (!(interval > 0) || rows < time.length - 1 || time[rows] - time[rows - 1] > interval) {
    refuse(ACTION, `the times are uneven from row ${rows} on; run LLG with every, which gives even rows`);
  }
  return { interval, rows };
}

function checkColumns(
  trace: Record<string, ArrayLike<number>>,
  given: readonly string[] | undefined,
): ArrayLike<number>[] {
  const known = Object.keys(trace).filter((name) => name !== "time");
  const spin = known.filter((name) => /^m[xyz]$/.test(name));
  const names = given ?? (spin.length > 0 ? spin : known);
  if (!Array.isArray(names) || names.length === 0) refuse(ACTION, `columns is ${show(names)}; give a list of names`);
  return names.map((name) => {
    if (!known.includes(name)) refuse(ACTION, `the trace has no column ${show(name)}; ${suggest(String(name), known)}`);
    const values = trace[name];
    if (values?.length === trace.time.length && Array.from(values).every(Number.isFinite)) return values;
    return refuse(ACTION, `${name} is ${show(values)}; give a finite number for each time`);
  });
}

/** `step` is the spacing of the points, in units of the resolution. */
function peaksIn(power: number[], step: number, most: number): { place: number; power: number }[] {
  const tops = [...power.keys()].filter((at) => power[at] > power[at - 1] && power[at] >= power[at + 1]);
  const peaks: { place: number; power: number }[] = [];
  for (const at of tops.sort((a, b) => power[b] - power[a])) {
    if (peaks.length === most || power[at] < FAINTEST * power[tops[0]]) break;
    // The side lobes of Hann's window lie under 1 / (π d (d² - 1)).
    const leaked = peaks.reduce((sum, peak) => {
      const d = Math.max(1.5, step * Math.abs(at - peak.place));
      return sum + Math.sqrt(peak.power) / (Math.PI * d * (d * d - 1));
    }, 0);
    if (Math.sqrt(power[at]) < 3 * leaked || step * at < 1.5) continue;
    const [left, top, right] = [-1, 0, 1].map((side) => Math.log(power[at + side] || Number.MIN_VALUE));
    const offset = (right - left) / (2 * (2 * top - left - right));
    peaks.push({ place: at + offset, power: Math.exp(top + offset * (right - left) / 4) });
  }
  return peaks.sort((a, b) => a.place - b.place);
}

/**
 * The power spectrum of an evenly sampled trace, such as a ring-down from `LLG.runUntil` with `every`, and its peaks.
 * Each column loses its mean and is weighed by Hann's window.
 */
export function spectrum(trace: Record<string, ArrayLike<number>>, options: SpectrumOptions = {}): Spectrum {
  checkOptions(ACTION, options, ["columns", "peaks"]);
  if (!isList(trace?.time) || trace.time.length < LEAST_ROWS) {
    refuse(ACTION, `the trace's time is ${show(trace?.time)}; give a trace with at least ${LEAST_ROWS} rows`);
  }
  const most = checkInteger(ACTION, "peaks", options.peaks ?? 10, 1, 1000);
  const { interval, rows } = evenRows(trace.time);
  const length = 2 ** Math.ceil(Math.log2(PADDING * rows));
  const window = Float64Array.from({ length: rows }, (_, row) => Math.sin(Math.PI * (row + 0.5) / rows) ** 2);
  const power = Array<number>(length / 2 + 1).fill(0);
  for (const values of checkColumns(trace, options.columns)) {
    const mean = window.reduce((sum, weight, row) => sum + weight * (values[row] - values[0]), 0) / (rows / 2);
    const [re, im] = [new Float64Array(length), new Float64Array(length)];
    window.forEach((weight, row) => re[row] = weight * (values[row] - values[0] - mean));
    transform(re, im);
    for (let index = 0; index < power.length; index++) {
      const at = mirrored(index, length);
      power[index] += (re[at] ** 2 + im[at] ** 2) * 2 * interval / (3 * rows / 8);
    }
  }
  const spacing = 1 / (length * interval);
  const sumOf = (values: number[]) => values.reduce((sum, value) => sum + value, 0);
  const mayBeFolded = sumOf(power.slice(0.4 * length)) > 0.01 * sumOf(power);
  const limit = `${brief(0.5 / interval)} Hz`;
  return printable("Spectrum", {
    frequencies: power.map((_, index) => index * spacing),
    power,
    peaks: peaksIn(power, rows / length, most).map(({ place, power }) => ({ frequency: place * spacing, power })),
    resolution: 1 / (rows * interval),
    warnings: mayBeFolded
      ? [`There is power near the limit of ${limit}, so faster motion may be folded in; sample more often`]
      : [],
  });
}
