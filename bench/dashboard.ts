// What a large run does to the dashboard, and what watching does to the run.

import type { RunRecord } from "../study.ts";
import { browserPath, openBrowser } from "../tests/support/browser.ts";
import { startServer } from "../tests/support/server.ts";
import { inTemporaryFolder } from "../tests/support/temporary.ts";
import { printTable, seconds } from "./measure.ts";
import { filmProblem } from "./sweeps.ts";

const STAGE = { driver: "steepestDescent", stepRule: "fixed", initialStep: "1e-4 1/T", maxSteps: 800 };
const ROUNDS = 5;

const sleep = (ms: number) => new Promise((resolve) => setTimeout(resolve, ms));
const quantile = (values: number[], part: number) =>
  values.toSorted((a, b) => a - b)[Math.floor(part * (values.length - 1))];

/** Runs the film, asks after it four times a second, and gives the run's own seconds. */
async function runFilm(url: string, replies: number[], watch?: (id: string) => Promise<unknown>): Promise<number> {
  const body = JSON.stringify(filmProblem(1024, STAGE));
  const { id } = await (await fetch(`${url}api/runs`, { method: "POST", body })).json();
  await watch?.(id);
  let run!: RunRecord;
  for (;; await sleep(250)) {
    replies.push(1000 * await seconds(async () => run = await (await fetch(`${url}api/runs/${id}`)).json()));
    if (run.status === "failed") throw new Error(run.error);
    if (run.status === "done") return run.results[0].seconds;
  }
}

/** Runs in the page: notes the time between its frames. */
function noteFrames(): void {
  const gaps: number[] = Object.assign(globalThis, { gaps: [] }).gaps;
  const next = (before: number) => requestAnimationFrame((now) => (gaps.push(now - before), next(now)));
  requestAnimationFrame(next);
}

export async function dashboard(): Promise<void> {
  if (!browserPath) return console.error("Chromium is not installed, so the dashboard's figures are left out.");
  await inTemporaryFolder(async (runs) => {
    await using server = await startServer(runs);
    await using browser = await openBrowser(server.url);
    const { url } = server, { page } = browser, alone: number[] = [], watched: number[] = [], replies: number[] = [];
    await page.goto("/");
    for (let round = 0; round < ROUNDS; round++) {
      await page.goto("about:blank");
      alone.push(await runFilm(url, replies));
      watched.push(await runFilm(url, replies, (id) => page.goto(`/runs/${id}`)));
    }
    // Counting frames keeps the browser drawing, so it has a run of its own.
    await runFilm(url, replies, async (id) => (await page.goto(`/runs/${id}`), page.evaluate(noteFrames)));
    const gaps: number[] = await page.evaluate("gaps"), [quiet, busy] = [Math.min(...alone), Math.min(...watched)];
    printTable("The dashboard, during a run of 1024 × 1024", ["Figure", "Value"], [
      ["The run alone, s", quiet],
      ["The run, watched by Chromium on the same cores, s", busy],
      ["Cost of watching, %", 100 * (busy / quiet - 1)],
      ["API reply, median, ms", quantile(replies, 0.5)],
      ["API reply, slowest, ms", quantile(replies, 1)],
      ["Time between the page's frames, 99th percentile, ms", quantile(gaps, 0.99)],
    ]);
  });
}
