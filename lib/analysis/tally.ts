// Means of a long, correlated series, and the errors of functions of them.

/** As plain data, so that a run can go on from it. */
export interface Tally {
  count: number;
  /** The samples in a full bin. It doubles as the series grows. */
  width: number;
  /** For each bin, the sum of each quantity. The last may not be full. */
  bins: number[][];
}

const MAX_BINS = 2048;

export const emptyTally = (): Tally => ({ count: 0, width: 1, bins: [] });

export function addSample(tally: Tally, values: number[]): void {
  if (tally.count === MAX_BINS * tally.width) {
    const { bins } = tally;
    tally.bins = Array.from(
      { length: MAX_BINS / 2 },
      (_, at) => bins[2 * at].map((sum, index) => sum + bins[2 * at + 1][index]),
    );
    tally.width *= 2;
  }
  if (tally.count++ % tally.width === 0) tally.bins.push(values.map(() => 0));
  const bin = tally.bins[tally.bins.length - 1];
  for (let index = 0; index < values.length; index++) bin[index] += values[index];
}

export function meansOf({ bins, count }: Tally): number[] {
  return bins[0].map((_, index) => bins.reduce((sum, bin) => sum + bin[index], 0) / count);
}

const meanOf = (values: number[]) => values.reduce((sum, value) => sum + value, 0) / values.length;

/** The sum of the autocovariances, by Geyer's initial monotone sequence (Stat. Sci. 7, 473, 1992). */
function longRunVariance(series: number[]): number {
  const mean = meanOf(series);
  const covariance = (lag: number) => {
    let sum = 0;
    for (let at = lag; at < series.length; at++) sum += (series[at] - mean) * (series[at - lag] - mean);
    return sum / series.length;
  };
  const variance = covariance(0);
  let total = -variance;
  for (let lag = 0, before = Infinity; lag + 1 < series.length; lag += 2) {
    before = Math.min(before, covariance(lag) + covariance(lag + 1));
    if (!(before > 0)) break;
    total += 2 * before;
  }
  return Math.max(total, variance / 4);
}

/** The full bins' means of a weighted sum of the quantities. */
function seriesOf({ bins, count, width }: Tally, slopes: number[]): number[] {
  return bins.slice(0, Math.floor(count / width)).map((bin) =>
    slopes.reduce((sum, slope, at) => sum + slope * bin[at], 0) / width
  );
}

/** The standard error of a function of the means, from its slopes. */
export function errorOf(tally: Tally, slopes: number[]): number {
  return tally.count < 4 ? Infinity : Math.sqrt(longRunVariance(seriesOf(tally, slopes)) * tally.width / tally.count);
}

/** By how many standard errors the first tenth of a series differs from its second half, after Geweke. */
export function driftOf(tally: Tally, slopes: number[]): number {
  const series = seriesOf(tally, slopes);
  const early = series.slice(0, Math.ceil(series.length / 10));
  const late = series.slice(series.length >> 1);
  return Math.abs(meanOf(early) - meanOf(late)) /
    Math.sqrt(longRunVariance(late) * (1 / early.length + 1 / late.length));
}
