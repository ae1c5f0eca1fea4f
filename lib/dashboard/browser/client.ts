// The page's calls to the server.

import { useEffect, useState } from "preact/hooks";
import { type ProblemData, ProblemError } from "../../study/problem/problem.ts";

export const runAddress = (id: string): string => `/runs/${encodeURIComponent(id)}`;
export const runApi = (id: string, rest = ""): string => `/api${runAddress(id)}${rest}`;
export const compareAddress = (ids: string[]): string =>
  `/compare?${new URLSearchParams(ids.map((id) => ["run", id]))}`;

const UNREACHABLE = "The dashboard's server does not answer. Start it again, and this page will go on.";

/** A refusal is thrown with the server's words. */
export async function call<T>(address: string, body?: BodyInit): Promise<T> {
  const response = await fetch(address, body === undefined ? {} : { method: "POST", body }).catch(() =>
    Promise.reject(new Error(UNREACHABLE))
  );
  const reply = await response.json();
  if (response.ok) return reply;
  throw reply.issues ? new ProblemError(reply.issues) : new Error(reply.error);
}

const submit = async (problem: ProblemData) => (await call<{ id: string }>("/api/runs", JSON.stringify(problem))).id;

export async function runAndShow(problem: ProblemData): Promise<void> {
  location.assign(runAddress(await submit(problem)));
}

const COMPARED_STEPS = 20_000;

/** Relaxes the problem's start in three ways, to the criterion and in the field of its first stage. */
export async function compareDrivers(problem: ProblemData): Promise<void> {
  const [{ stoppingTorque, B }] = problem.stages as ProblemData[], ids: string[] = [];
  for (
    const [label, stage] of Object.entries({
      "steepest descent": { driver: "steepestDescent" },
      "fixed step": { driver: "steepestDescent", stepRule: "fixed" },
      "LLG": { driver: "llg", precession: false },
    })
  ) {
    const name = `${String(problem.name ?? "Untitled").slice(0, 170)}, ${label}`;
    ids.push(await submit({ ...problem, name, stages: [{ ...stage, stoppingTorque, B, maxSteps: COMPARED_STEPS }] }));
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

/** The latest reply from an address, asked for again while the page is in view. */
export function usePolled<T>(address: string, initial: T): { value: T; error: Error | undefined } {
  const [state, setState] = useState<{ value: T; error: Error | undefined }>({ value: initial, error: undefined });
  useEffect(() => {
    let timer: ReturnType<typeof setTimeout>, last = "";
    const poll = async () => {
      const start = performance.now();
      try {
        const value = document.hidden && last ? undefined : await call<T>(address), text = JSON.stringify(value);
        if (value && text !== last) setState({ value, error: undefined }), last = text;
      } catch (error) {
        setState(({ value }) => ({ value, error: error as Error })), last = "";
      }
      timer = setTimeout(poll, Math.max(POLL_MS, 20 * (performance.now() - start)));
    };
    poll();
    return () => clearTimeout(timer);
  }, [address]);
  return state;
}

export function useTitle(title: string | undefined): void {
  useEffect(() => void (document.title = title ? `${title} · Spinfall` : "Spinfall"), [title]);
}
