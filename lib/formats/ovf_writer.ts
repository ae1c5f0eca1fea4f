import { checkChoice, checkOptions, refuse, show } from "../checks.ts";
import type { Simulation } from "../simulation.ts";
import { concatenate, oneLine, packFloats } from "./bytes.ts";
import { describeLattice } from "./ovf_lattice.ts";
import { type Snapshot, snapshotOf } from "../snapshot.ts";

/** Options of {@link writeOvf}. */
export interface OvfOptions {
  /** Default `binary8`. That and `text` keep every bit. */
  encoding?: "text" | "binary4" | "binary8";
  /** Default "m". */
  title?: string;
  /** Lines of description. */
  description?: string;
}

/** "##" would start a comment, and readers differ on long lines. */
const headerText = (text: string) => oneLine(text.replace(/#+/g, "#").slice(0, 500));

const metres = (length: number) => Number(length.toPrecision(15));

function data(spins: Float64Array, encoding: string): (Uint8Array | string)[] {
  if (encoding !== "text") {
    const size = encoding === "binary4" ? 4 : 8,
      control = packFloats([size === 4 ? 1234567 : 123456789012345], size, true);
    return [`# Begin: Data Binary ${size}\n`, control, packFloats(spins, size, true), `\n# End: Data Binary ${size}\n`];
  }
  const blocks: string[] = [];
  for (let at = 0; at < spins.length; at += 3) {
    if (at % 30000 === 0) blocks.push("");
    blocks[blocks.length - 1] += `${spins[at]} ${spins[at + 1]} ${spins[at + 2]}\n`;
  }
  return ["# Begin: Data Text\n", ...blocks, "# End: Data Text\n"];
}

function header({ mesh }: Snapshot, title: string, description: string[]): string {
  // As in Spirit, the atoms of a basis lie side by side along x.
  const counts = [mesh.atoms * mesh.nx, mesh.ny, mesh.nz];
  const steps = [mesh.dx / mesh.atoms, mesh.dy, mesh.dz].map((step) => step * mesh.unitLength);
  const perAxis = (key: string, value: (axis: number) => number) =>
    [..."xyz"].map((name, axis) => `${name}${key}: ${value(axis)}`);
  return [
    "Begin: Segment",
    "Begin: Header",
    `Title: ${headerText(title) || "m"}`,
    ...[...description, ...describeLattice(mesh)].map(headerText).filter(Boolean).map((line) => `Desc: ${line}`),
    "meshtype: rectangular",
    "meshunit: m",
    ...perAxis("min", () => 0),
    ...perAxis("max", (axis) => metres(counts[axis] * steps[axis])),
    "valuedim: 3",
    "valuelabels: m_x m_y m_z",
    "valueunits: 1 1 1",
    ...perAxis("base", (axis) => metres(steps[axis] / 2)),
    ...perAxis("nodes", (axis) => counts[axis]),
    ...perAxis("stepsize", (axis) => metres(steps[axis])),
    "End: Header",
  ].map((line) => `# ${line}\n`).join("");
}

/**
 * The unit spins as OVF 2.0, with lengths in metres and zeros at empty sites. A list gives one segment for each entry,
 * which Spirit reads as a chain.
 */
export function writeOvf(
  source: Simulation | Snapshot | readonly (Simulation | Snapshot)[],
  options: OvfOptions = {},
): Uint8Array<ArrayBuffer> {
  const action = "write OVF";
  checkOptions(action, options, ["encoding", "title", "description"]);
  const { title = "m", description = "" } = options, named = options.encoding ?? "binary8";
  const encoding = checkChoice(action, "encoding", String(named).replace(" ", ""), ["text", "binary4", "binary8"]);
  for (const [name, text] of Object.entries({ title, description })) {
    if (typeof text !== "string") refuse(action, `${name} is ${show(text)}; give text`);
  }
  const snapshots = [source].flat().map((each) => snapshotOf(action, each));
  if (snapshots.length === 0) refuse(action, "the list is empty; give at least one state");
  return concatenate([
    `# OOMMF OVF 2.0\n# Segment count: ${snapshots.length}\n`,
    ...snapshots.flatMap((snapshot) => [
      header(snapshot, title, description.split("\n")),
      ...data(snapshot.spins, encoding),
      "# End: Segment\n",
    ]),
  ]);
}
