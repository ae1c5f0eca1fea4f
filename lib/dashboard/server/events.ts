// A run as server-sent events, read from its folder whoever writes it:
//   run    RunNews, whenever it changes
//   trace  the next piece of trace.csv, as a JSON string; its id is the offset after it
//   reset  the trace starts again, as after a resume
//   end    the run has ended and all is sent

import { TRACE_FILE } from "../../study/runs/folder.ts";
import type { Dashboard } from "./dashboard.ts";

const POLL_MS = 100;
const ASK_AGAIN_MS = 250;
const PIECE_BYTES = 1 << 18;

const event = (name: string, data: unknown, id?: number) =>
  `event: ${name}\n${id === undefined ? "" : `id: ${id}\n`}data: ${JSON.stringify(data)}\n\n`;

/** The whole lines from an offset on, or undefined if the file is now shorter than that. */
async function linesFrom(path: string, offset: number): Promise<Uint8Array | undefined> {
  using file = await Deno.open(path);
  const left = (await file.stat()).size - offset, piece = new Uint8Array(Math.max(0, Math.min(left, PIECE_BYTES)));
  if (left <= 0) return left < 0 ? undefined : piece;
  await file.seek(offset, Deno.SeekMode.Start);
  const read = piece.subarray(0, await file.read(piece) ?? 0);
  return read.subarray(0, read.lastIndexOf(10) + 1);
}

async function* follow(
  dashboard: Dashboard,
  id: string,
  offset: number,
  once: boolean,
  gone: AbortSignal,
): AsyncGenerator<string> {
  yield `retry: ${once ? ASK_AGAIN_MS : 1000}\n\n`;
  for (let told = ""; !gone.aborted;) {
    const news = dashboard.news(id), text = event("run", news), folder = dashboard.catalogue.runFolder(id);
    for (const path = folder && dashboard.catalogue.inside(folder, TRACE_FILE); path && !gone.aborted;) {
      const lines = await linesFrom(path, offset);
      if (!lines) yield event("reset", null, offset = 0);
      else if (lines.length > 0) yield event("trace", new TextDecoder().decode(lines), offset += lines.length);
      if (lines && lines.length < PIECE_BYTES / 2) break;
    }
    // The trace goes first, so that a page never shows a status ahead of its numbers.
    if (text !== told) yield told = text;
    if (news.run.status !== "running" && news.run.status !== "queued") return yield event("end", null);
    if (once) return;
    await new Promise((resolve) => setTimeout(resolve, POLL_MS));
  }
}

/** With `once` it sends what there is and closes, so that a page can follow more runs than it may have connections. */
export function runEvents(dashboard: Dashboard, id: string, request: Request, once: boolean): Response {
  dashboard.run(id);
  const cancelled = new AbortController(),
    offset = Number(request.headers.get("last-event-id")?.match(/^\d{1,15}$/)?.[0] ?? 0);
  const events = follow(dashboard, id, offset, once, AbortSignal.any([cancelled.signal, dashboard.closed]));
  const body = new ReadableStream<Uint8Array>({
    async pull(stream) {
      // A folder that is deleted ends the stream like any other end.
      const next = await events.next().catch(() => ({ done: true, value: "" }));
      if (cancelled.signal.aborted) return;
      if (next.done) stream.close();
      else stream.enqueue(new TextEncoder().encode(next.value));
    },
    cancel: () => cancelled.abort(),
  });
  return new Response(body, {
    headers: { "content-type": "text/event-stream", "cache-control": "no-store, no-transform" },
  });
}
