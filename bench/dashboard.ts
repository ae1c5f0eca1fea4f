// What a large run does to the dashboard, and what watching does to the run.

import { runProblem, type RunRecord } from "../study.ts";
import { PRESETS } from "../lib/study/problem/presets.ts";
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

const LISTED_RUNS = 5000;

/** Runs in the page: the ms from a keystroke in mesh.nx until the preview has been drawn with that many sites. */
async function timeKeystroke(nx: number): Promise<number> {
  const box = document.querySelector<HTMLInputElement>('[name="mesh.nx"]')!;
  const start = performance.now();
  box.value = String(nx);
  box.dispatchEvent(new Event("input", { bubbles: true }));
  const isDrawn = () =>
    document.querySelector("[data-fact=sites]")?.textContent?.endsWith((256 * nx).toLocaleString("en"));
  do await new Promise(requestAnimationFrame); while (!isDrawn());
  return performance.now() - start;
}

export async function pages(): Promise<void> {
  if (!browserPath) return console.error("Chromium is not installed, so the pages' figures are left out.");
  await inTemporaryFolder(async (runs) => {
    const record = await runProblem(PRESETS["skyrmion-disk"].problem, { out: `${runs}/0` });
    for (let run = 1; run < LISTED_RUNS; run++) {
      Deno.mkdirSync(`${runs}/${run}`);
      Deno.writeTextFileSync(`${runs}/${run}/run.json`, JSON.stringify({ ...record, name: `Run ${run}` }, null, 2));
    }
    await using server = await startServer(runs);
    await using browser = await openBrowser(server.url);
    const { page } = browser;
    // The browser's own start is no part of it.
    await page.goto("/logo.svg");
    const openList = async () =>
      1000 *
      await seconds(() => page.goto("/").then(() => page.locator(".runs:not([inert]) tbody a").first().waitFor()));
    const rows: [string, number][] = [["The list of 5,000 runs opens, the first time", await openList()], [
      "The same, again",
      await openList(),
    ]];
    for (const [preset, spacing] of [["skyrmion-disk", "0.1 nm"], ["vortex", "0.8 nm"]]) {
      await page.goto(`/new?preset=${preset}`);
      await page.locator(".preview canvas").first().waitFor();
      await page.locator('[name="mesh.dx"]').fill(spacing);
      await page.locator('[name="mesh.ny"]').fill("256");
      const times = [];
      for (let key = 0; key < 12; key++) times.push(await page.evaluate(timeKeystroke, 256 - key % 2));
      rows.push([`A keystroke to the preview of 256 × 256, ${preset}, median`, quantile(times.slice(1), 0.5)]);
    }
    printTable("The pages in Chromium", ["Figure", "ms"], rows);
  });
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
