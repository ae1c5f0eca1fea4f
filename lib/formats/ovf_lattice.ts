// OVF has no words for a triangular lattice or a crystal, so lines of description carry them.

import { HexagonalMesh } from "../mesh/hexagonal.ts";
import { type Crystal, LatticeMesh } from "../mesh/lattice.ts";
import type { Mesh } from "../mesh/mesh.ts";

const HEXAGONAL = "Hexagonal mesh, alignment ";
const VECTOR = "Lattice vector in nm ";
const ATOM = "Lattice atom at ";

export function describeLattice(mesh: Mesh): string[] {
  if (mesh instanceof HexagonalMesh) return [HEXAGONAL + mesh.alignment];
  if (!(mesh instanceof LatticeMesh)) return [];
  const inNm = (length: number) => length * (mesh.unitLength / 1e-9);
  return [
    ...mesh.vectors.map((vector) => VECTOR + vector.map(inNm).join(" ")),
    ...mesh.basis.map((place) => ATOM + place.join(" ")),
  ];
}

export interface Lattice {
  alignment?: "diagonal" | "square";
  crystal?: Crystal;
}

/** A description that does not fit the `nodesAlongX` is of a file that another program has cut, and is passed over. */
export function latticeIn(description: string[], nodesAlongX: number): Lattice {
  const after = (start: string) =>
    description.filter((line) => line.startsWith(start)).map((line) => line.slice(start.length).split(" ").map(Number));
  const vectors = after(VECTOR);
  const basis = after(ATOM);
  if (vectors.length === 3 && nodesAlongX % basis.length === 0) return { crystal: { vectors, basis } };
  return { alignment: (["diagonal", "square"] as const).find((name) => description.includes(HEXAGONAL + name)) };
}
