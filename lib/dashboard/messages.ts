// What the server sends to the page.

import type { Verdict } from "../analysis/stability.ts";
import type { RunRecord, RunStatus } from "../study/runs/types.ts";

/** A run that waits for a core has no folder yet. */
export type Status = RunStatus | "queued";

/** A run that has no readable folder has no mesh. */
export type RunView = Omit<RunRecord, "status" | "mesh"> & { status: Status; mesh?: RunRecord["mesh"] };

/** The `run` event of a run's stream. */
export interface RunNews {
  run: RunView;
  /** The steps that have a frame. */
  frames: number[];
  /** Whether this server runs it. */
  stoppable: boolean;
}

export interface ListEntry {
  id: string;
  kind: "run" | "sweep";
  name: string;
  created: string;
  status: Status;
  /** The mesh of a run, or the size of a sweep. */
  size: string;
  converged?: boolean;
  verdict?: Verdict;
  energy?: number;
}

export interface SweepView {
  name: string;
  running: boolean;
  parameters: { name: string; unit: string; cells: (number | string)[] }[];
  /** In the order of the grid, with the last parameter fastest. */
  points: { id?: string; status: string; verdict: string; error: string; values: Record<string, number | null> }[];
}
