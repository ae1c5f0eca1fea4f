// The charts of a run's stages, for the command line and the dashboard.

import type { Plot } from "../../../mod.ts";
import { decodeText } from "../../formats/bytes.ts";
import { kindNamed } from "../stages/kinds.ts";
import { TraceTable } from "./trace_table.ts";
import type { StageResult } from "./types.ts";

export interface StageChart {
  stage: number;
  name: string;
  plot: Plot;
}

/** `read` gives a file of the run's folder. */
export function chartsOf(results: StageResult[], read: (name: string) => Uint8Array): StageChart[] {
  return results.flatMap((result, stage) => {
    const kind = kindNamed(result.driver);
    const table = () => {
      const table = new TraceTable();
      table.add(decodeText(read(kind!.files!(stage)[0])));
      return table.columns;
    };
    return Object.entries(kind?.plots?.(result, table) ?? {}).map(([name, plot]) => ({ stage, name, plot }));
  });
}
