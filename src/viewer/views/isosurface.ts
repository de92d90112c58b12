import { triTable } from 'three/addons/objects/MarchingCubes.js';

/** Triangles whose vertices lie on edges of a grid. */
export interface Isosurface {
  /** Three indices of vertices for each triangle. */
  triangles: Uint32Array;
  /** Any field of the grid's nodes, at the vertices. */
  sample(values: (node: number) => number): Float64Array;
}

/** A cell's corners and edges, in the order that the table of triangles assumes. */
const CORNERS = ['000', '100', '110', '010', '001', '101', '111', '011'];
const EDGES = ['01', '12', '32', '03', '45', '56', '76', '47', '04', '15', '26', '37'].map((ends) =>
  [...ends].map(Number),
);

/** The surface on which a field takes a level, by marching cubes (Lorensen and Cline, 1987). */
export function isosurface(counts: number[], field: Float64Array, level: number): Isosurface {
  const [nx, ny, nz] = counts;
  const offsets = CORNERS.map(([i, j, k]) => Number(i) + nx * (Number(j) + ny * Number(k)));
  const ends: number[] = [];
  const triangles: number[] = [];
  const vertices = new Map<number, number>();

  const vertexOn = (from: number, to: number): number => {
    // An edge is known by its first node and its axis.
    const key = 3 * from + (to - from === 1 ? 0 : to - from === nx ? 1 : 2);
    const vertex = vertices.get(key) ?? ends.push(from, to) / 2 - 1;
    vertices.set(key, vertex);
    return vertex;
  };
  const addCell = (first: number): void => {
    let pattern = 0;
    for (let corner = 0; corner < 8; corner++) {
      if (field[first + offsets[corner]] < level) pattern |= 1 << corner;
    }
    for (let at = 16 * pattern; triTable[at] !== -1; at++) {
      const [from, to] = EDGES[triTable[at]];
      triangles.push(vertexOn(first + offsets[from], first + offsets[to]));
    }
  };
  for (let k = 0; k < nz - 1; k++) {
    for (let j = 0; j < ny - 1; j++) {
      for (let i = 0; i < nx - 1; i++) addCell(i + nx * (j + ny * k));
    }
  }

  const sample = (values: (node: number) => number): Float64Array =>
    Float64Array.from({ length: ends.length / 2 }, (_, vertex) => {
      const [from, to] = [ends[2 * vertex], ends[2 * vertex + 1]];
      const part = (level - field[from]) / (field[to] - field[from]);
      return values(from) + part * (values(to) - values(from));
    });
  return { triangles: Uint32Array.from(triangles), sample };
}
