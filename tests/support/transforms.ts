// Other descriptions of the same sample. Each gives the new problem, and for each of its sites the old one or -1.

const countsOf = ({ nx, ny, nz = 1 }) => [nx, ny, nz];
const same = (vector) => vector;

/** `source` takes a new cell to an old one, and `turn` an old vector to a new one. */
function remap(problem, mesh, source, turn = same) {
  const old = countsOf(problem.mesh);
  const [nx, ny, nz] = countsOf(mesh);
  const size = old[0] * old[1] * old[2];
  const sites = Array.from({ length: nx * ny * nz }, (_, site) => {
    const cell = source([site % nx, Math.floor(site / nx) % ny, Math.floor(site / nx / ny)]);
    return cell.every((index, axis) => index >= 0 && index < old[axis])
      ? cell[0] + old[0] * (cell[1] + old[1] * cell[2])
      : -1;
  });
  const scalars = (values) =>
    typeof values === "object" ? Float64Array.from(sites, (site) => values[site] ?? 0) : values;
  const vectors = (values) =>
    values.length === 3 * size
      ? Float64Array.from(
        sites.flatMap((site) => site < 0 ? [0, 0, 1] : turn([...values.slice(3 * site, 3 * site + 3)])),
      )
      : turn([...values]);
  const convert = (name, value) =>
    ["axis", "B"].includes(name) ? vectors(value) : Array.isArray(value) ? value.map(scalars) : scalars(value);
  const interactions = problem.interactions.map((term) =>
    Object.fromEntries(Object.entries(term).map(([name, value]) => [name, convert(name, value)]))
  );
  const { moment, pinned, spins } = problem;
  const changed = {
    ...problem,
    mesh,
    interactions,
    moment: scalars(moment),
    pinned: scalars(pinned),
    spins: vectors(spins),
  };
  return { problem: changed, sites, turn, copies: sites.filter((site) => site >= 0).length / size };
}

function resized(mesh, [nx, ny, nz]) {
  return { ...mesh, nx, ny, ...mesh.type === "cuboid" && { nz } };
}

/** Shells are counted along the axes that have neighbours, so with several shells a flat axis stays flat. */
function padded(problem) {
  const { mesh } = problem;
  const counts = countsOf(mesh);
  const hasShells = Array.isArray(problem.interactions[0].J);
  const grows = counts.map((count, axis) => !mesh.periodic[axis] && (mesh.a ? axis < 2 : count > 1 || !hasShells));
  const before = [3, 2, 1].map((count, axis) => grows[axis] * count);
  const larger = resized(mesh, counts.map((count, axis) => count + before[axis] + grows[axis]));
  return remap(problem, larger, (cell) => cell.map((index, axis) => index - before[axis]));
}

function doubled(problem) {
  const counts = countsOf(problem.mesh);
  const larger = resized(problem.mesh, counts.map((count, axis) => problem.mesh.periodic[axis] ? 2 * count : count));
  return remap(problem, larger, (cell) => cell.map((index, axis) => index % counts[axis]));
}

function shifted(problem) {
  const { mesh } = problem;
  const counts = countsOf(mesh);
  return remap(
    problem,
    mesh,
    (cell) => cell.map((index, axis) => (index + mesh.periodic[axis] * [1, 2, 1][axis]) % counts[axis]),
  );
}

/** A cuboid is turned by 90° about z if an interface fixes that axis, and else x, y, z become y, z, x. */
function turned(problem) {
  const { mesh } = problem;
  const { nx, ny, nz, dx, dy, dz, periodic: [px, py, pz] } = mesh;
  if (mesh.type !== "cuboid") return remap(problem, mesh, same);
  if (problem.interactions.some(({ kind }) => kind === "interfacial")) {
    const quarter = { ...mesh, nx: ny, ny: nx, dx: dy, dy: dx, periodic: [py, px, pz] };
    return remap(problem, quarter, ([i, j, k]) => [j, ny - 1 - i, k], ([x, y, z]) => [-y, x, z]);
  }
  const cycled = { ...mesh, nx: nz, ny: nx, nz: ny, dx: dz, dy: dx, dz: dy, periodic: [pz, px, py] };
  return remap(problem, cycled, ([i, j, k]) => [j, k, i], ([x, y, z]) => [z, x, y]);
}

function inMetres(problem) {
  const lengths = ["dx", "dy", "dz", "a"].filter((name) => name in problem.mesh).map((
    name,
  ) => [name, problem.mesh[name] * 1e-9]);
  return remap(problem, { ...problem.mesh, ...Object.fromEntries(lengths), unitLength: 1 }, same);
}

export const TRANSFORMS = {
  "padding with empty sites": padded,
  "doubling a periodic cell": doubled,
  "a shift round a periodic axis": shifted,
  "exchanging axes": turned,
  "the unit of length": inMetres,
};
