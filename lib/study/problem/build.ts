// From a checked problem to the library's objects.

import * as spinfall from "../../../mod.ts";
import { describeCharge } from "../../analysis/charge.ts";
import { dot, unit } from "../../mesh/vector.ts";
import { isTable } from "./keys.ts";
import { atKey, type Checked, type Problem } from "./problem.ts";

/** Gives the spins that a state of type `file` stands for. */
export type FileReader = (state: Checked, mesh: spinfall.Mesh) => Float64Array;

// The schema has checked the options, and the library checks them again.
type Factory<T> = (options: never) => T;

export function buildMesh({ type, ...options }: Checked): spinfall.Mesh {
  return atKey("mesh", () => new (type === "cuboid" ? spinfall.CuboidMesh : spinfall.HexagonalMesh)(options as never));
}

function buildShape({ type, ...options }: Checked, mesh: spinfall.Mesh): spinfall.Shape {
  const shapes: Record<string, Factory<spinfall.Shape>> = {
    disk: spinfall.disk,
    ellipse: spinfall.ellipse,
    sphere: spinfall.sphere,
    box: spinfall.box,
  };
  return shapes[type]({ centre: mesh.centre, ...options } as never);
}

const ENVELOPES: Record<string, Factory<spinfall.Envelope>> = {
  sine: spinfall.sine,
  pulse: spinfall.pulse,
  gaussian: spinfall.gaussian,
  sinc: spinfall.sinc,
};

/** The options with their regions and envelopes turned into functions. */
export function withFunctions(options: Checked, mesh: spinfall.Mesh): Checked {
  const convert = (value: unknown): unknown => {
    if (Array.isArray(value)) return value.map(convert);
    if (!isTable(value)) return value;
    const { type, ...table } = value as Checked;
    return "inside" in table
      ? spinfall.within(buildShape(table.shape, mesh), table.inside, table.outside)
      : ENVELOPES[type](table as never);
  };
  return Object.fromEntries(Object.entries(options).map(([name, value]) => [name, convert(value)]));
}

function buildInteraction({ type, ...options }: Checked, mesh: spinfall.Mesh): spinfall.Interaction {
  const terms: Record<string, new (options: never) => spinfall.Interaction> = {
    exchange: spinfall.Exchange,
    dmi: spinfall.DMI,
    anisotropy: spinfall.Anisotropy,
    cubicAnisotropy: spinfall.CubicAnisotropy,
    zeeman: spinfall.Zeeman,
    demag: spinfall.Demag,
  };
  const built = withFunctions(options, mesh);
  // In a problem a list of J is always by shell, even where it is as long as the mesh.
  if (Array.isArray(built.J) && built.J.length === mesh.size && typeof built.J[0] === "number") {
    const [first] = built.J;
    built.J[0] = () => first;
  }
  return new terms[type](built as never);
}

export function buildTorque({ type, ...options }: Checked, mesh: spinfall.Mesh): spinfall.Torque {
  return new (type === "zhangLi" ? spinfall.ZhangLi : spinfall.Slonczewski)(withFunctions(options, mesh) as never);
}

export function buildState(state: Checked, mesh: spinfall.Mesh, readFile: FileReader): spinfall.VectorField {
  const { type, ...options } = state, { centre } = mesh;
  if (type === "file") return readFile(state, mesh);
  const { uniform, domain, wall, skyrmion, vortex, spiral, random } = spinfall;
  const states: Record<string, Factory<spinfall.State>> = { uniform, domain, wall, skyrmion, vortex, spiral, random };
  if (type === "domain") options.shape = buildShape(options.shape, mesh);
  if (type === "wall") options.position ??= dot(centre, unit(options.normal ?? [1, 0, 0])) || 0;
  if (type === "skyrmion" || type === "vortex") options.centre ??= centre;
  return states[type](options as never);
}

/** The sample of a problem, with no spins yet. */
export function buildSimulation(problem: Problem, threads: number | undefined): spinfall.Simulation {
  const mesh = buildMesh(problem.mesh);
  const sim = atKey("material", () => {
    const { shape, pinned, ...moment } = problem.material,
      [[name, value]] = Object.entries(withFunctions(moment, mesh));
    const inside = shape && buildShape(shape, mesh), at = typeof value === "function" ? value : () => value;
    const cut = (position: spinfall.Vector3) => inside(position) ? at(position) : 0;
    return new spinfall.Simulation(mesh, {
      [name]: inside ? cut : value,
      pinned: pinned && buildShape(pinned, mesh),
      threads,
    });
  });
  problem.interactions.forEach((term, index) =>
    atKey(`interactions[${index}]`, () => sim.add(buildInteraction(term, mesh)))
  );
  return sim;
}

/** The extra columns of a problem's trace, in SI. `near` is where a skyrmion was last seen, in m. */
export function buildObserver({ observe = [] }: Problem, near?: number[]): spinfall.Observer | undefined {
  if (observe.length === 0) return undefined;
  const track = spinfall.trackSkyrmion({ near: near?.map((metres) => metres * 1e9) });
  const chargeOf = (sim: spinfall.Simulation) => {
    const { charge, of } = describeCharge(sim);
    return of === "frustrated" ? NaN : charge;
  };
  return (sim) => ({
    ...observe.includes("skyrmion") &&
      Object.fromEntries(
        Object.entries(track(sim)).map(([name, value]) => [`${name} (m)`, value * sim.mesh.unitLength]),
      ),
    ...observe.includes("charge") && { charge: chargeOf(sim) },
  });
}
