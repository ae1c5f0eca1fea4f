// Which axis of an array of vectors is which axis of a mesh. An order has one letter for each, the slowest first:
// x, y and z, a for the atoms of a basis, and c for the three components.

import { InputError, show } from "../checks.ts";
import type { Mesh } from "./mesh.ts";

/** The orders in common use: ours and mumax3's, and Ubermag's. */
const USUAL = ["zyx", "xyz"];
const UNUSUAL = ["yxz", "zxy", "yzx", "xzy"];

const describeShape = (shape: number[]) => `(${shape.join(", ")})`;

const countsOf = ({ nx, ny, nz, atoms }: Mesh): Record<string, number> => ({ x: nx, y: ny, z: nz, a: atoms, c: 3 });

/** The values with z slowest and the components fastest. */
export function rearranged(values: Float64Array, shape: number[], order: string): Float64Array {
  const long = [...order].filter((_, axis) => shape[axis] > 1).join("");
  if (/^z?y?x?a?c$/.test(long)) return values;
  const [z, y, x, a, c] = [..."zyxac"].map((letter) => {
    const axis = order.indexOf(letter);
    return { count: shape[axis] ?? 1, stride: shape.slice(axis + 1).reduce((product, length) => product * length, 1) };
  });
  const result = new Float64Array(values.length);
  for (let site = 0, to = 0; to < values.length; site++) {
    const cell = Math.floor(site / a.count);
    const row = Math.floor(cell / x.count);
    const from = site % a.count * a.stride + cell % x.count * x.stride + row % y.count * y.stride +
      Math.floor(row / y.count) * z.stride;
    for (let part = 0; part < 3; part++) result[to++] = values[from + part * c.stride];
  }
  return result;
}

/** A user's order, with the components' place filled in. */
export function checkOrder(given: unknown, shape: number[]): string {
  const letters = String(given);
  const order = letters.includes("c") ? letters : shape.at(-1) === 3 ? `${letters}c` : `c${letters}`;
  if (/^[xyzac]+$/.test(order) && new Set(order).size === shape.length && order.length === shape.length) {
    if (shape[order.indexOf("c")] === 3) return order;
  }
  throw new InputError(
    `order is ${show(given)}, and the array has shape ${describeShape(shape)}; give a letter for each axis, ` +
      `the slowest first, with c for the components, as in "zyxc" or "xyzc"`,
  );
}

/** The orders that give the shape. With `squeezed`, axes of length 1 may be missing or added anywhere. */
function fitting(spatials: string[], shape: number[], mesh: Mesh, squeezed: boolean): string[] {
  const counts = countsOf(mesh);
  const sites = spatials.map((spatial) => mesh.atoms > 1 ? `${spatial}a` : spatial);
  const orders = [...sites.map((letters) => `${letters}c`), ...sites.map((letters) => `c${letters}`)];
  const long = (order: string) => [...order].filter((letter) => !squeezed || counts[letter] > 1);
  const lengths = shape.filter((length) => !squeezed || length > 1);
  return orders.map(long).filter((letters) => String(letters.map((letter) => counts[letter])) === String(lengths))
    .map((letters) => shape.map((length) => squeezed && length === 1 ? "_" : letters.shift()).join(""));
}

/** The order of an array that names none, and another that fits as well and would give other spins. */
export function orderFor(shape: number[], mesh: Mesh): { order: string; rival?: string } | undefined {
  for (const spatials of [USUAL, UNUSUAL]) {
    for (const squeezed of [false, true]) {
      const orders = fitting(spatials, shape, mesh, squeezed);
      const long = (order: string) => [...order].filter((_, axis) => shape[axis] > 1).join("");
      if (orders.length > 0) {
        return {
          order: orders[0],
          rival: orders.find((order) => long(order) !== long(orders[0])),
        };
      }
    }
  }
}

/** The order that is taken with no mesh to go by. */
export function plainOrder(shape: number[]): string {
  const sites = shape.length === 5 ? "zyxa" : "zyx".slice(4 - shape.length);
  return shape.at(-1) === 3 ? `${sites}c` : `c${sites}`;
}

export function describeDoubt(shape: number[], order: string, rival: string): string {
  const [taken, other] = [order, rival].map((letters) =>
    letters.replaceAll("_", [..."zyx"].find((axis) => !letters.includes(axis)) ?? "")
  );
  return `An array of shape ${describeShape(shape)} was read with its axes as "${taken}"; ` +
    `if they are "${other}", as they may be, set order to that`;
}

/** An array as a file holds it. */
export interface Shaped {
  shape: number[];
  values: Float64Array;
}

/** Its vectors in the order of a mesh's sites. One that fits no order is taken as a plain list. */
function onMesh({ shape, values }: Shaped, mesh: Mesh, warn?: (warning: string) => void): Float64Array {
  if (shape.length === 1) return values;
  const { order = plainOrder(shape), rival } = orderFor(shape, mesh) ?? {};
  if (rival) warn?.(describeDoubt(shape, order, rival));
  return rearranged(values, shape, order);
}

/** Arrays that were read with no mesh to go by, and how to put each on one. */
const unsettled = new WeakMap<object, number[]>();

/** Its vectors in the plain order, remembered so that `settled` can put them on a mesh. */
export function withOpenOrder({ shape, values }: Shaped): Float64Array {
  const plain = shape.length === 1 ? values : rearranged(values, shape, plainOrder(shape));
  if (shape.length > 2) unsettled.set(plain, shape.at(-1) === 3 ? shape : [...shape.slice(1), 3]);
  return plain;
}

/** A copy has the open order of its original. */
export function copyOrder<Copy extends object>(original: object, copy: Copy): Copy {
  if (unsettled.has(original)) unsettled.set(copy, unsettled.get(original)!);
  return copy;
}

export function settled<Values extends object>(
  values: Values,
  mesh: Mesh,
  warn?: (warning: string) => void,
): Values | Float64Array {
  const shape = unsettled.get(values);
  if (!shape) return values;
  const isList = shape.filter((length) => length > 1).length <= 2;
  if (!isList && !orderFor(shape, mesh) && shape.at(-2) !== mesh.atoms * mesh.nx) {
    warn?.(`An array of shape ${describeShape(shape)} fits the mesh in no order, and was taken as a list of sites`);
  }
  return onMesh({ shape, values: values as Float64Array }, mesh, warn);
}
