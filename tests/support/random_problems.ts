import * as fc from "fast-check";
import { meV, muB } from "../../mod.ts";
import { cross } from "./oracle.ts";

/** A small seeded generator (Park and Miller) of numbers in [0, 1). */
export function generator(seed) {
  let state = Math.abs(seed) % 2147483646 + 1;
  const next = () => (state = state * 48271 % 2147483647) / 2147483647;
  next(), next();
  return next;
}

function describe({ counts: [nx, ny, nz], periodic, kind, seed }, demag) {
  const next = generator(seed), between = (low, high) => low + (high - low) * next(), chance = (p) => next() < p;
  const micro = kind === "micromagnetic", hexagonal = kind === "diagonal" || kind === "square";
  if (kind === "square" && periodic[1]) ny += ny % 2;
  const dx = micro ? 3 : 0.3, dy = chance(0.5) ? dx : dx * between(0.8, 1.3);
  const mesh = hexagonal
    ? { type: "hexagonal", nx, ny, a: 0.3, alignment: kind, periodic: [periodic[0], periodic[1], false] }
    : { type: "cuboid", nx, ny, nz, dx, dy, dz: dx * between(0.7, 1.4), periodic };
  const size = nx * ny * (hexagonal ? 1 : nz), plain = chance(0.4), sometimes = (p) => !plain && chance(p);
  const many = (count, make) => Float64Array.from({ length: count }, make);
  const scalar = (low, high) => sometimes(0.3) ? many(size, () => between(low, high)) : between(low, high);
  const vector = (scale) =>
    chance(0.4) ? [0, 0, scale] : many(sometimes(0.4) ? 3 * size : 3, () => between(-scale, scale));
  const moments = scalar(0.5, 1.5), holes = chance(0.4), energy = micro ? 3e5 : 0.5 * meV;
  const interactions = [
    micro ? { type: "exchange", A: scalar(5e-12, 2e-11) } : {
      type: "exchange",
      J: size > 3 && sometimes(0.5)
        ? [scalar(meV, 6 * meV), scalar(-meV, meV), scalar(-meV, meV)]
        : scalar(meV, 6 * meV),
    },
    { type: "dmi", D: micro ? scalar(-2e-3, 3e-3) : scalar(-meV, 2 * meV), kind: chance(0.5) ? "bulk" : "interfacial" },
    { type: "anisotropy", Ku: scalar(-energy, energy), axis: plain ? [0, 0, 1] : vector(1) },
    { type: "zeeman", B: vector(2) },
    ...sometimes(0.4) ? [{ type: "cubicAnisotropy", Kc: scalar(-energy, energy) }] : [],
    ...sometimes(0.2) ? [{ type: "dmi", D: micro ? 1e-3 : meV, kind: "bulk" }] : [],
    ...demag ? [{ type: "demag", ...mesh.periodic.includes(true) && { images: 1 } }] : [],
  ];
  // Some cells have no exchange.
  interactions[0].A?.forEach?.((A, site, all) => all[site] = site > 0 && A > 1.8e-11 ? 0 : A);
  return {
    mesh,
    model: micro ? "micromagnetic" : "atomistic",
    moment: many(
      size,
      (_, site) => holes && site > 0 && chance(0.3) ? 0 : (micro ? 8e5 : 2 * muB) * (moments[site] ?? moments),
    ),
    pinned: sometimes(0.4) ? many(size, (_, site) => Number(site > 0 && chance(0.3))) : undefined,
    interactions,
    spins: many(3 * size, () => between(-1, 1)),
  };
}

/** Problems of every kind on meshes up to the given size, in the form of the reference cases. */
export function problems(
  [nx, ny, nz],
  { demag = false, kinds = ["atomistic", "atomistic", "micromagnetic", "diagonal", "square"] } = {},
) {
  const count = (max) => fc.integer({ min: 1, max });
  return fc.record({
    counts: fc.tuple(count(nx), count(ny), fc.oneof(fc.constant(1), count(nz))),
    periodic: fc.tuple(fc.boolean(), fc.boolean(), fc.constantFrom(false, false, true)),
    kind: fc.constantFrom(...kinds),
    seed: fc.noBias(fc.nat()),
  }).map((choice) => describe(choice, demag));
}

/** The same problem as a device: with scaled bonds, a coupling across layers, and anisotropies of higher order. */
export function asDevice(problem) {
  const { mesh, moment } = problem;
  const next = generator(Math.round(1e9 * problem.spins[0]));
  const signed = () => 2 * next() - 1;
  const micro = problem.model === "micromagnetic";
  const energy = micro ? 2e5 : 0.4 * meV;
  const scalar = () => next() < 0.4 ? moment.map(() => energy * signed()) : energy * signed();
  const scaleOf = (phase) => (a, b) => 0.4 + Math.sin(phase + 7 * (a[0] + b[0]) + 3 * a[1] * b[1] + a[2] + b[2]);
  const [exchange, dmi, anisotropy, ...rest] = problem.interactions;
  const frames = Array.from({ length: next() < 0.5 ? 1 : moment.length }, () => {
    const first = [signed(), signed(), signed()];
    return [first, cross(first, [signed(), signed(), signed()])];
  });
  const layer = mesh.nx * mesh.ny;
  const layers = [(mesh.nz ?? 1) - 1, Math.floor(next() * (mesh.nz - 1))];
  const faces = micro && mesh.nz > 1 &&
    moment.slice(0, layer).some((_, at) => layers.every((k) => moment[k * layer + at] > 0));
  const interactions = [
    { ...exchange, scale: scaleOf(next()) },
    { ...dmi, ...next() < 0.5 && { kind: "d2d" }, ...next() < 0.5 && { scale: scaleOf(next()) } },
    { ...anisotropy, Ku2: scalar() },
    {
      type: "cubicAnisotropy",
      [next() < 0.7 ? "K1" : "Kc"]: scalar(),
      K2: scalar(),
      K3: scalar(),
      ...next() < 0.8 && { axes: [0, 1].map((at) => frames.flatMap((frame) => frame[at])) },
    },
    ...faces ? [{ type: "interlayerExchange", J1: 2e-3 * signed(), J2: 1e-3 * signed(), layers }] : [],
    ...rest,
  ];
  return { ...problem, interactions };
}

export function forAll(arbitrary, numRuns, check) {
  return fc.assert(fc.asyncProperty(arbitrary, async (value) => void await check(value)), {
    numRuns,
    seed: 2014,
    endOnFailure: true,
  });
}
