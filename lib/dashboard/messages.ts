// What the server sends to the page.

import type { Verdict } from "../analysis/stability.ts";
import type { Scale } from "../formats/pictures/site_map.ts";
import type { Geometry } from "../mesh/geometry.ts";
import type { Parent, RunProgress, RunRecord, RunStatus } from "../study/runs/types.ts";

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
  /** Of the stage under way, where its end is known. */
  progress?: RunProgress;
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
  parent?: Parent;
  /** Whether this server runs it. */
  stoppable?: boolean;
  /** Why this server could not go on with it. */
  error?: string;
  /** The headings of the points' values, by name. */
  headings: Record<string, string>;
  parameters: { name: string; unit: string; cells: (number | string)[] }[];
  /** In the order of the grid, with the last parameter fastest. */
  points: { id?: string; status: string; verdict: string; error: string; values: Record<string, number | null> }[];
}

export const SORT_KEYS = ["name", "status", "verdict", "energy", "created"] as const;

/** The first of the entries that fit a search. */
export interface Listing {
  entries: ListEntry[];
  fitting: number;
  total: number;
}

/** A folder that has been put aside. */
export interface Removal {
  ticket: string;
  id: string;
  name: string;
}

/** The header x-about of a layer, as JSON in a URI component. */
export interface LayerAbout {
  scale: Scale;
  about?: string;
}

/** A problem's sample before it runs. */
export interface Preview {
  mesh: Geometry;
  sites: number;
  /** Roughly what a run takes at its peak. */
  bytes: number;
  warnings: string[];
  /** A sample too large to build at a keystroke has none of what follows. */
  picture?: {
    occupied: number;
    layer: number;
    stride: number;
    /** In base64: three signed bytes for each site of the layer. */
    spins: string;
    /** In base64: for each site of the layer, 1 + the index of the last region that holds it, or 0. */
    regions: string;
    regionNames: string[];
  };
}
