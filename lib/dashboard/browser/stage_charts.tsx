import type { JSX } from "preact";
import { useMemo } from "preact/hooks";
import type { Plot } from "../../formats/pictures/line_plot.ts";
import { plainText } from "../../formats/pictures/scene.ts";
import type { StageChart } from "../../study/runs/charts.ts";
import type { StageResult } from "../../study/runs/types.ts";
import { Chart, type Curve } from "./chart.tsx";
import { call, runApi, useNewest } from "./client.ts";

/** The page has charts of its own for these. */
const DRAWN_APART = ["gneb", "hysteresis"];

/** In the order of x, as uPlot needs. */
function curvesOf({ series, yLabel = "" }: Plot): Curve[] {
  return series.map(({ x, y, errors, label, colour, dots }, index) => {
    const order = Array.from(x, (_, at) => at).sort((a, b) => x[a] - x[b]);
    const sorted = (values: ArrayLike<number>) => order.map((at) => values[at] ?? NaN);
    const name = plainText(label ?? (series.length > 1 ? String(index) : yLabel));
    return {
      label: name,
      x: sorted(x),
      y: sorted(y),
      errors: errors && sorted(errors),
      colour: colour ?? index,
      unjoined: dots === "only",
    };
  });
}

function Found({ plot }: { plot: Plot }): JSX.Element {
  const curves = useMemo(() => curvesOf(plot), [plot]);
  const { xLabel = "", yLabel = "", logX, logY, series } = plot;
  const dots = series.some(({ dots }) => dots === true);
  return <Chart title={plainText(yLabel)} xLabel={plainText(xLabel)} height={220} {...{ curves, logX, logY, dots }} />;
}

/** What the stages have found: spectra, dispersions, rates, and averages against temperature. */
export function StageCharts({ id, results }: { id: string; results: StageResult[] }): JSX.Element {
  const { value: all = [] } = useNewest(() => call<StageChart[]>(runApi(id, "/charts")), [JSON.stringify(results)]);
  return (
    <>
      {results.map(({ driver }, stage) => {
        const charts = DRAWN_APART.includes(driver) ? [] : all.filter((chart) => chart.stage === stage);
        return charts.length > 0 && (
          <section key={stage} class="card">
            <header>
              <h2>Stage {stage}, {driver}</h2>
            </header>
            <div class="charts">{charts.map(({ name, plot }) => <Found key={name} plot={plot} />)}</div>
          </section>
        );
      })}
    </>
  );
}
