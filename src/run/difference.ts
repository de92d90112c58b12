import { axisNodes } from '../grid/axis.ts';
import { AXIS_NAMES } from '../grid/frame.ts';
import type { Field, Problem } from '../physics/problem.ts';

/** Places and times in no special position, as fractions, at which formulas are compared. */
const SAMPLES = Array.from({ length: 64 }, (_, index) =>
  [2, 3, 5, 7].map((prime) => ((index + 1) * Math.sqrt(prime)) % 1),
);

function isClose(a: number, b: number): boolean {
  return Object.is(a, b) || Math.abs(a - b) <= 1e-12 * Math.max(Math.abs(a), Math.abs(b));
}

function isField(value: unknown): value is Field {
  return value instanceof Object && 'at' in value && 'usesTime' in value;
}

/** How a problem's grid differs from given nodes, as a clause, or undefined if it does not. */
export function gridDifference(nodes: number[][], { axes }: Problem): string | undefined {
  const had = nodes.map((axis) => axis.length - 1).join(' x ');
  const wanted = axes.map((axis) => axis.cells).join(' x ');
  if (had !== wanted) return `it has ${had} cells and the case has ${wanted}`;

  const moved = axes.findIndex((spec, axis) => {
    const slack = 1e-12 * Math.max(...spec.range.map(Math.abs));
    return axisNodes(spec).some((x, node) => Math.abs(x - nodes[axis][node]) > slack);
  });
  return moved < 0 ? undefined : `its nodes lie elsewhere along ${AXIS_NAMES[moved]}`;
}

/**
 * The key at which two problems on one grid are different flows, or undefined if they are the
 * same. How far and how they are solved, `time` and `numerics`, may differ.
 */
export function flowDifference(earlier: Problem, later: Problem): string | undefined {
  const valuesOf = (field: Field): number[] =>
    SAMPLES.map((fractions) => {
      const [x, y, z = 0] = earlier.axes.map(
        ({ range }, axis) => range[0] + fractions[axis] * (range[1] - range[0]),
      );
      const time = fractions[3] * (earlier.time?.end ?? 0);
      return field.at(x, y, z, time, fractions[1], fractions[2], fractions[0]);
    });

  const compare = (a: unknown, b: unknown, key: string): string | undefined => {
    if (isField(a) && isField(b)) return compare(valuesOf(a), valuesOf(b), key) && b.key;
    if (isField(a) || isField(b)) return [a, b].find(isField)?.key;
    if (typeof a === 'number' && typeof b === 'number') return isClose(a, b) ? undefined : key;
    if (!(a instanceof Object && b instanceof Object)) return a === b ? undefined : key;

    const [first, second] = [new Map(Object.entries(a)), new Map(Object.entries(b))];
    for (const name of new Set([...first.keys(), ...second.keys()])) {
      // The case names sides and scalars where a problem numbers them.
      const inner = Array.isArray(a) || key === 'boundaries' ? key : `${key}.${name}`;
      const found = compare(first.get(name), second.get(name), inner.replace(/^\./, ''));
      if (found) return found;
    }
    return undefined;
  };
  const flowOf = ({ axes, time, numerics: _, ...flow }: Problem): object => ({
    grid: axes.map((axis) => axis.periodic),
    time: time !== undefined,
    ...flow,
  });
  return compare(flowOf(earlier), flowOf(later), '');
}
