// Renaming runs and sweeps, putting them aside in .removed/TICKET/ID, and bringing them back.

import { join } from "node:path";
import { oneLine } from "../../formats/bytes.ts";
import { namesIn, rename, replaceFile, statOf, storing, toJson } from "../../study/files.ts";
import { isLocked, Lock } from "../../study/lock.ts";
import { readRun, RUN_FILE } from "../../study/runs/folder.ts";
import { isSweep, SWEEP_FILE, SweepFolder } from "../../study/sweeps/folder.ts";
import { queuedPoints } from "../../study/sweeps/slurm.ts";
import type { Removal } from "../messages.ts";
import type { Catalogue } from "./catalogue.ts";
import { HttpError } from "./http_error.ts";

const REMOVED = ".removed";
const LONGEST_NAME = 200;

/** A sweep is live too while Slurm has its points. */
export function refuseIfLive(folder: string): void {
  const points = namesIn(join(folder, "points")).map((name) => join(folder, "points", name));
  if ([folder, ...points].some(isLocked) || (isSweep(folder) && queuedPoints(SweepFolder.open(folder)).size > 0)) {
    throw new HttpError(409, "It is running; stop it first");
  }
}

/** The folder keeps its own name, so that links and scripts still find it. */
export function renameIn(folder: string, wanted: unknown): string {
  const name = typeof wanted === "string" ? oneLine(wanted) : "";
  if (name === "" || name.length > LONGEST_NAME) {
    throw new HttpError(400, `Give a name of 1 to ${LONGEST_NAME} characters`);
  }
  refuseIfLive(folder);
  const record = isSweep(folder) ? SweepFolder.open(folder).record : readRun(folder);
  const lock = new Lock(folder);
  try {
    const problem = record.problem && { ...record.problem, name };
    replaceFile(join(folder, isSweep(folder) ? SWEEP_FILE : RUN_FILE), toJson({ ...record, name, problem }), true);
  } finally {
    lock.release();
  }
  return name;
}

/** Gives the ticket that brings it back. */
export function putAside(catalogue: Catalogue, id: string): string {
  const folder = catalogue.ownFolder(id);
  refuseIfLive(folder);
  storing(REMOVED, () => Deno.mkdirSync(join(catalogue.root, REMOVED), { recursive: true }));
  const removed = catalogue.inside(catalogue.root, REMOVED);
  if (!removed) throw new HttpError(409, `${REMOVED} leads out of the folder of runs; take that link away`);
  const ticket = `${Date.now()}-${crypto.randomUUID().slice(0, 8)}`;
  storing(REMOVED, () => {
    Deno.mkdirSync(join(removed, ticket));
    rename(folder, join(removed, ticket, id));
  });
  return ticket;
}

function removalOf(catalogue: Catalogue, ticket: string): Removal & { place: string } | undefined {
  const place = /^\d+-\w+$/.test(ticket) ? catalogue.inside(catalogue.root, REMOVED, ticket) : undefined;
  const [id] = place ? namesIn(place) : [];
  if (!place || !id) return undefined;
  const file = catalogue.inside(place, id, RUN_FILE) ?? catalogue.inside(place, id, SWEEP_FILE);
  try {
    return { ticket, id, place, name: String(JSON.parse(Deno.readTextFileSync(file!)).name ?? id) };
  } catch {
    return { ticket, id, place, name: id };
  }
}

/** The latest first. */
export function removals(catalogue: Catalogue, most: number): Removal[] {
  const tickets = namesIn(join(catalogue.root, REMOVED)).sort().reverse().slice(0, most);
  return tickets.flatMap((ticket) => removalOf(catalogue, ticket) ?? []).map(({ ticket, id, name }) => ({
    ticket,
    id,
    name,
  }));
}

/** Gives its id. */
export function bringBack(catalogue: Catalogue, ticket: string): string {
  const removal = removalOf(catalogue, ticket);
  if (!removal) throw new HttpError(404, "Nothing has been removed under that ticket");
  const { id, place } = removal;
  const home = join(catalogue.root, id);
  if (statOf(home)) throw new HttpError(409, `There is another folder ${id} now; remove that first`);
  storing(home, () => {
    rename(join(place, id), home);
    if (namesIn(place).length === 0) Deno.removeSync(place);
  });
  return id;
}
