// The page's calls to the server.

import { useEffect, useLayoutEffect, useRef, useState } from "preact/hooks";
import { type ProblemData, ProblemError } from "../../study/problem/problem.ts";
import type { Parent } from "../../study/runs/types.ts";

export const runAddress = (id: string): string => `/runs/${encodeURIComponent(id)}`;
export const sweepAddress = (id: string): string => `/sweeps/${encodeURIComponent(id)}`;
export const runApi = (id: string, rest = ""): string => `/api${runAddress(id)}${rest}`;
export const compareAddress = (ids: string[]): string =>
  `/compare?${new URLSearchParams(ids.map((id) => ["run", id]))}`;

const UNREACHABLE = "The dashboard's server does not answer. Start it again, and this page will go on.";

/** With a body it posts. A refusal is thrown with the server's words. */
export async function ask(address: string, body?: BodyInit): Promise<Response> {
  const response = await fetch(address, body === undefined ? {} : { method: "POST", body }).catch(() =>
    Promise.reject(new Error(UNREACHABLE))
  );
  if (response.ok) return response;
  const { issues, error } = await response.json();
  // The server names its settings as the command does.
  throw issues ? new ProblemError(issues) : new Error(error.replace(/(?<=^| )--(?=[a-z])/g, ""));
}

export const call = async <T>(address: string, body?: BodyInit): Promise<T> => (await ask(address, body)).json();

/** Leaves out what is empty. */
export function queryOf(settings: Record<string, string | number | undefined>): string {
  const given = Object.entries(settings).filter(([, value]) => value !== undefined && value !== "");
  return `?${new URLSearchParams(given.map(([name, value]) => [name, String(value)]))}`;
}

export function saveFile(content: Blob, name: string): void {
  const href = URL.createObjectURL(content);
  Object.assign(document.createElement("a"), { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

async function submit(problem: ProblemData, parent?: Parent): Promise<string> {
  const query = queryOf({ parent: parent?.id, frame: parent?.frame });
  return (await call<{ id: string }>(`/api/${problem.sweep ? "sweeps" : "runs"}${query}`, JSON.stringify(problem))).id;
}

export async function runAndShow(problem: ProblemData, parent?: Parent): Promise<void> {
  location.assign((problem.sweep ? sweepAddress : runAddress)(await submit(problem, parent)));
}

const COMPARED_STEPS = 20_000;

/** Relaxes the problem's start in three ways, to the criterion and in the field of its first stage. */
export async function compareDrivers(problem: ProblemData, parent?: Parent): Promise<void> {
  const [{ stoppingTorque, B }] = problem.stages as ProblemData[], ids: string[] = [];
  for (
    const [label, stage] of Object.entries({
      "steepest descent": { driver: "steepestDescent" },
      "fixed step": { driver: "steepestDescent", stepRule: "fixed" },
      "LLG": { driver: "llg", precession: false },
    })
  ) {
    const name = `${String(problem.name ?? "Untitled").slice(0, 170)}, ${label}`;
    ids.push(
      await submit({ ...problem, name, stages: [{ ...stage, stoppingTorque, B, maxSteps: COMPARED_STEPS }] }, parent),
    );
  }
  location.assign(compareAddress(ids));
}

export const problemOf = (id: string): Promise<ProblemData> => call(runApi(id, "/files/problem.json"));

/** Runs one action at a time, and keeps its error. */
export function useAction(): {
  busy: boolean;
  error: Error | undefined;
  act(action: () => unknown): void;
  clear(): void;
} {
  const [busy, setBusy] = useState(false), [error, setError] = useState<Error>();
  const act = async (action: () => unknown) => {
    setBusy(true), setError(undefined);
    try {
      await action();
    } catch (caught) {
      setError(caught as Error);
    }
    setBusy(false);
  };
  return { busy, error, act, clear: () => setError(undefined) };
}

const POLL_MS = 1000;

/** The latest reply from an address, asked for again while the page is in view, and at once when `turn` changes. */
export function usePolled<T>(address: string, initial: T, turn = 0): { value: T; error: Error | undefined } {
  const [state, setState] = useState<{ value: T; error: Error | undefined }>({ value: initial, error: undefined });
  useEffect(() => {
    let timer: ReturnType<typeof setTimeout>;
    let last = "";
    let isWanted = true;
    const poll = async () => {
      const start = performance.now();
      try {
        const value = document.hidden && last ? undefined : await call<T>(address);
        const text = JSON.stringify(value);
        if (isWanted && value && text !== last) setState({ value, error: undefined });
        last = text ?? last;
      } catch (error) {
        if (isWanted) setState(({ value }) => ({ value, error: error as Error }));
        last = "";
      }
      if (isWanted) timer = setTimeout(poll, Math.max(POLL_MS, 20 * (performance.now() - start)));
    };
    poll();
    return () => {
      isWanted = false;
      clearTimeout(timer);
    };
  }, [address, turn]);
  return state;
}

/** Loads one thing at a time, and then the newest that has been wanted since. The last value stays on an error. */
export function useNewest<T>(load: () => Promise<T | undefined>, inputs: unknown[]): { value?: T; error?: Error } {
  const [state, setState] = useState<{ value?: T; error?: Error }>({});
  const queue = useRef({ next: undefined as typeof load | undefined, busy: false }).current;
  const work = async () => {
    queue.busy = true;
    for (let next; (next = queue.next);) {
      queue.next = undefined;
      await next().then(
        (value) => setState((old) => ({ value: value ?? old.value })),
        (error) => setState(({ value }) => ({ value, error })),
      );
    }
    queue.busy = false;
  };
  useLayoutEffect(() => {
    queue.next = load;
    if (!queue.busy) work();
  }, inputs);
  return state;
}

export function useTitle(title: string | undefined): void {
  useEffect(() => void (document.title = title ? `${title} · Spinfall` : "Spinfall"), [title]);
}
