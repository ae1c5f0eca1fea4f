/**
 * Records a script's run in a run folder. Like `mod.ts` it imports no package, so it works from a URL with no import
 * map. It needs Deno, and permission to read and write the folder and its parent.
 *
 * @module
 */

export { record, type RecordedRun, type RecordOptions } from "./lib/study/runs/record.ts";
