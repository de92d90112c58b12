import type { Highs } from 'highs';
import type { Matrix } from '../../linalg/types.ts';
import { maxNorm, scale } from '../../linalg/vector.ts';
import { refuseLarge } from '../size.ts';
import { quadraticForm, type SimplexOracle, simplexLowerBound } from './simplex.ts';

export const MIXED_INTEGER_LIMIT = 500;

/** What HiGHS may violate a constraint by, for a form whose largest entry is one. */
const FEASIBILITY = 1e-9;

/** An exact oracle that hands Gondzio and Yildirim's mixed-integer program to HiGHS. */
export async function mixedIntegerOracle(): Promise<SimplexOracle> {
  // The package's types describe its CommonJS build, whose default export lies one level deeper.
  const loadHighs = (await import('highs')).default as unknown as () => Promise<Highs>;
  const highs = await loadHighs();

  return (form) => {
    refuseLarge({
      what: 'The matrix for the mixed-integer program',
      size: form.rows,
      limit: MIXED_INTEGER_LIMIT,
      unit: 'rows',
      remedy: 'Use a coarse grid oracle.',
    });
    const size = maxNorm(form.data) || 1;
    const answer = highs.solve(program({ ...form, data: form.data.map((entry) => entry / size) }), {
      output_flag: false,
      mip_rel_gap: 0,
      mip_abs_gap: 0,
      mip_feasibility_tolerance: FEASIBILITY,
    });
    if (answer.Status !== 'Optimal') throw new Error(`HiGHS ended with "${answer.Status}".`);

    const point = Float64Array.from({ length: form.rows }, (_, j) =>
      Math.max(0, answer.Columns[`d${j}`].Primal),
    );
    scale(point, 1 / point.reduce((a, b) => a + b));
    const value = quadraticForm(form, point);
    const lowerBound =
      Math.min(value, size * answer.ObjectiveValue) - form.rows * FEASIBILITY * size;
    return { point, value, lowerBound };
  };
}

/**
 * Minimise v with (Q d)_j <= v + z_j. The switch y_j allows either d_j or z_j to be positive, so v
 * is the largest (Q d)_j over the support of d, and at the optimum it equals d'Qd.
 */
function program(form: Matrix): string {
  const { rows: n, data } = form;
  const floor = simplexLowerBound(form);
  const indices = Array.from({ length: n }, (_, j) => j);
  const term = (factor: number, name: string): string =>
    `${factor < 0 ? '-' : '+'} ${Math.abs(factor)} ${name}`;

  const constraints = indices.flatMap((j) => {
    const row = data.subarray(j * n, (j + 1) * n);
    const slack = Math.max(0, Math.max(...row) - floor);
    return [
      `${indices.map((i) => term(row[i], `d${i}`)).join(' ')} - v - z${j} <= 0`,
      `d${j} - y${j} <= 0`,
      `z${j} ${term(slack, `y${j}`)} <= ${slack}`,
    ];
  });
  const simplex = `${indices.map((j) => `d${j}`).join(' + ')} = 1`;
  const switches = indices.map((j) => `y${j}`).join(' ');
  return [
    'Minimize',
    'v',
    'Subject To',
    ...constraints,
    simplex,
    'Bounds',
    'v free',
    'Binary',
    switches,
    'End',
  ].join('\n');
}
