import type { JSX } from "preact";
import { useMemo } from "preact/hooks";
import { meV } from "../../constants.ts";
import { describeEnergy } from "../../study/runs/figures.ts";
import { alongLoop } from "../../study/runs/loop.ts";
import type { LoopPoint, StageResult } from "../../study/runs/types.ts";
import { describeEnding, describeFigures } from "../../study/runs/wording.ts";
import { Chart, type Curve } from "./chart.tsx";

const TERM_NAMES: Record<string, string> = {
  dmi: "DMI",
  zeeman: "Zeeman",
  cubicAnisotropy: "cubic anisotropy",
  interlayerExchange: "interlayer exchange",
  fourSpin: "four-spin",
  demag: "stray field",
};

const capital = (text: string) => text[0].toUpperCase() + text.slice(1);

function Figures({ rows }: { rows: [string, string][] }): JSX.Element {
  return (
    <dl>
      {rows.map(([name, text]) => (
        <div key={name}>
          <dt>{name}</dt>
          <dd data-figure={name}>{text}</dd>
        </div>
      ))}
    </dl>
  );
}

export function ResultCard(
  { result, stage, open }: { result: StageResult; stage: string; open: boolean },
): JSX.Element {
  const figures = describeFigures(result), verdict = figures.find(([name]) => name === "state")?.[1];
  const isEffort = ([name]: string[]) => ["steps", "evaluations", "seconds", "largest torque", "time"].includes(name);
  const terms = Object.entries(result.terms).map((
    [type, energy],
  ): [string, string] => [TERM_NAMES[type] ?? type, describeEnergy(energy)]);
  return (
    <details class="card result" open={open}>
      <summary>
        <h2 class={result.converged ? "good" : "short"}>{capital(describeEnding(result) ?? result.reason)}</h2>
        {verdict && <span class={`badge ${result.verdict}`} data-figure="state">{verdict}</span>}
        <span class="hint">{stage}</span>
      </summary>
      <div class="figures">
        <Figures rows={[...figures.filter(([name]) => name === "energy"), ...terms]} />
        <Figures rows={figures.filter((row) => !isEffort(row) && row[0] !== "state" && row[0] !== "energy")} />
        <Figures rows={figures.filter(isEffort)} />
      </div>
    </details>
  );
}

export function PathChart(
  { result, image, onPick }: { result: StageResult; image: number | undefined; onPick(image: number): void },
): JSX.Element {
  const { energies = [], distances: x = [] } = result;
  const curves = useMemo((): Curve[] => {
    const y = energies.map((energy) => (energy - energies[0]) / meV);
    return [{ label: "energy", x, y, colour: 0 }, {
      label: "image shown",
      x,
      y: y.map((value, at) => at === image ? value : NaN),
      colour: 1,
      dotSize: 12,
    }];
  }, [result, image]);
  return (
    <section class="card">
      <Chart
        title="Energy along the path (meV)"
        xLabel="distance (rad)"
        curves={curves}
        height={230}
        dots
        onPick={(at) => onPick(x.indexOf(at))}
      />
    </section>
  );
}

/** A loop is two curves, since x must not turn back. */
function branches(loop: LoopPoint[]): Curve[] {
  const { B, m } = alongLoop(loop),
    falls = B[1] < B[0],
    turn = B.findIndex((field, at) => at > 0 && field < B[at - 1] !== falls);
  return (turn < 0 ? [[0, B.length]] : [[0, turn], [turn - 1, B.length]]).map(([from, to], colour) => {
    const falling = falls === (colour === 0),
      ordered = (values: number[]) => falling ? values.slice(from, to).reverse() : values.slice(from, to);
    return { label: falling ? "field falling" : "field rising", x: ordered(B), y: ordered(m), colour };
  });
}

export function LoopChart({ loop }: { loop: LoopPoint[] }): JSX.Element {
  const curves = useMemo(() => branches(loop), [loop]);
  return (
    <section class="card">
      <Chart title="Hysteresis: M / Ms along the field" xLabel="B (T)" curves={curves} height={260} dots />
    </section>
  );
}
