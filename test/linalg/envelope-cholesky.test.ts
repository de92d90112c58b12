import { expect, test } from 'vitest';
import { envelopeCholesky } from '../../src/linalg/envelope-cholesky.ts';
import { applyMap } from '../../src/linalg/operator.ts';
import { buildSparse } from '../../src/linalg/sparse.ts';

test('a shifted periodic Laplacian is solved, and an indefinite one refused', () => {
  const ring = buildSparse(9, 9, (add) => {
    for (let i = 0; i < 9; i++) for (const k of [-1, 0, 1]) add(i, (i + k + 9) % 9, k ? -1 : 2);
  });
  const wave = Float64Array.from({ length: 9 }, (_, i) => Math.cos((2 * Math.PI * i) / 9));
  const eigenvalue = 2.5 - 2 * Math.cos((2 * Math.PI) / 9);
  for (const [i, value] of applyMap(envelopeCholesky(ring, 0.5), wave).entries())
    expect(value * eigenvalue).toBeCloseTo(wave[i], 12);
  expect(envelopeCholesky(ring, -0.5)).toBeUndefined();
});
