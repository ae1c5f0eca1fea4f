import { type Plot, spectrum, writeCsv } from "../../../mod.ts";
import { InputError, show, suggest } from "../../checks.ts";
import { decodeText } from "../../formats/bytes.ts";
import { integer, list, optional, rare, text } from "../problem/keys.ts";
import { type Columns, TRACE_FILE, TraceTable } from "../runs/trace_table.ts";
import { analysed, inGHz, listed } from "./analysing.ts";
import { type Bench, stageKind, type StageRun } from "./stage.ts";

const file = (stage: number) => `spectrum-${stage}.csv`;

/** The number of the last LLG stage. */
function ringDownOf({ earlier }: Bench): number {
  const index = earlier.findLastIndex(({ driver }) => driver === "llg");
  if (earlier[index]?.every ?? earlier[index]?.statesEvery) return index;
  throw new InputError("it needs evenly spaced rows; put an llg stage with until and every before it");
}

function rowsOf(run: StageRun): Columns {
  const table = new TraceTable();
  table.add(run.load(TRACE_FILE, decodeText) ?? "");
  const { stage } = table.columns;
  const wanted = ringDownOf(run);
  return Object.fromEntries(
    Object.entries(table.columns).map(([name, values]) => [name, values.filter((_, row) => stage[row] === wanted)]),
  );
}

export const spectrumStage = stageKind({
  help: "The power spectrum of the last llg stage, which must have every, and its peaks.",
  keys: {
    columns: rare(list(text(100), 1, 64), "Columns of the trace, whose powers are added.", "[mx, my, mz]"),
    peaks: optional(integer(1, 1000), "The most peaks to list.", "10"),
  },
  rehearse({ columns = [] }, bench) {
    ringDownOf(bench);
    const known = bench.traceColumns();
    const unknown = columns.find((name) => !known.includes(name));
    if (unknown) throw new InputError(`columns: the trace has no ${show(unknown)}; ${suggest(unknown, known)}`);
    return [];
  },
  run: ({ columns, peaks: most }, run) =>
    analysed(run, () => {
      const { frequencies, power, peaks, warnings } = spectrum(rowsOf(run), { columns, peaks: most });
      run.save(file(run.index), writeCsv({ "frequency (Hz)": frequencies, "power (1/Hz)": power }));
      return { peaks, warnings };
    }),
  files: (stage) => [file(stage)],
  findings: ["peaks"],
  columns: { "strongestPeak (Hz)": ({ peaks }) => peaks?.toSorted((a, b) => b.power - a.power)[0]?.frequency },
  figures: (
    { peaks },
  ) => [[
    "peaks",
    peaks && (peaks.length > 0 ? `${listed(peaks.map(({ frequency }) => inGHz(frequency)))} GHz` : "none"),
  ]],
  plots({ peaks }, table): Record<string, Plot> {
    if (!peaks) return {};
    const { frequency, power } = table();
    const floor = 1e-12 * power.reduce((most, value) => Math.max(most, value));
    const series = [
      { x: frequency.map((value) => value / 1e9), y: power.map((value) => Math.max(value, floor)) },
      { x: peaks.map((peak) => peak.frequency / 1e9), y: peaks.map((peak) => peak.power), dots: "only" as const },
    ];
    return { spectrum: { series, xLabel: "frequency (GHz)", yLabel: "power (1/Hz)", logY: true } };
  },
});
