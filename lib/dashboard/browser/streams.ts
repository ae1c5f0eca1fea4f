import { useEffect, useState } from "preact/hooks";
import { type Columns, thinned, TraceTable } from "../../study/runs/trace_table.ts";
import type { RunNews } from "../messages.ts";
import { runApi } from "./client.ts";

export interface Followed {
  id: string;
  news?: RunNews;
  columns: Columns;
  ended: boolean;
}

const REDRAW_MS = 250;
const LIVE_BUCKETS = 400;
const FINAL_BUCKETS = 5000;

/** Follows some runs' events, and gives their state a few times a second. */
export function useRuns(ids: string[]): Followed[] {
  const [shown, show] = useState<Followed[]>(ids.map((id) => ({ id, columns: {}, ended: false })));
  useEffect(() => {
    let timer: ReturnType<typeof setTimeout> | undefined, shownAt = -Infinity;
    const runs = ids.map((id) => ({
      id,
      news: undefined as RunNews | undefined,
      table: new TraceTable(),
      ended: false,
    }));
    const redraw = () => {
      timer = undefined, shownAt = performance.now();
      show(
        runs.map(({ table, ...run }) => ({
          ...run,
          columns: { ...thinned(table.columns, run.ended ? FINAL_BUCKETS : LIVE_BUCKETS) },
        })),
      );
    };
    const sources = runs.map((run) => {
      // A browser has six connections for a server, among all its tabs, so no stream stays open.
      const source = new EventSource(runApi(run.id, "/events?once"));
      const on = <Data>(name: string, take: (data: Data) => void) =>
        source.addEventListener(name, ({ data }) => {
          take(JSON.parse(data));
          timer ??= setTimeout(redraw, Math.max(20, shownAt + REDRAW_MS - performance.now()));
        });
      on<RunNews>("run", (news) => {
        if (JSON.stringify(news) !== JSON.stringify(run.news)) run.news = news;
      });
      on<string>("trace", (text) => run.table.add(text));
      on("reset", () => run.table = new TraceTable());
      on("end", () => (run.ended = true, source.close()));
      return source;
    });
    return () => (clearTimeout(timer), sources.forEach((source) => source.close()));
  }, [ids.join("/")]);
  return shown;
}
