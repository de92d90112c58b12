import { expect, it } from 'vitest';
import { range, relativeError } from '../../bench/reproduce/papers/planted.ts';
import { framesOf } from '../../bench/reproduce/papers/waves.ts';
import { decomposeParts } from '../../src/analysis/parts/decompose.ts';
import { seededRandom } from '../../src/linalg/random.ts';

const blob = (x, y, [a, b]) => Math.exp(-((x - a) ** 2 + (y - b) ** 2) / 0.01);
const CENTRES = [
  [0.3, 0.7],
  [0.7, 0.3],
];
const AMPLITUDES = [(t) => Math.max(0, 12 - t), (t) => Math.max(0, t - 4) / 3];
const phase = (x, y, t) =>
  AMPLITUDES[0](t) * blob(x, y, CENTRES[0]) + AMPLITUDES[1](t) * blob(x, y, CENTRES[1]);

function expectBlobs({ parts, error, times }, tolerance) {
  expect(error).toBeLessThan(tolerance);
  expect(parts[0].share).toBeCloseTo(78 / (78 + 22), 2);
  parts.forEach(({ centroid, amplitudes }, k) => {
    expect(centroid).toEqual(CENTRES[k].map((x) => expect.closeTo(x, 2)));
    const truth = Float64Array.from(times, AMPLITUDES[k]);
    const factor = Math.max(...truth) / Math.max(...amplitudes);
    expect(
      relativeError(
        amplitudes.map((a) => factor * a),
        truth,
      ),
    ).toBeLessThan(10 * tolerance);
  });
}

it.each([
  ['matrix', 20, 1e-6],
  ['matrix', 150, 1e-6],
  ['separable', 20, 1e-6],
  ['tucker', 20, 1e-3],
])('separates two blobs as a %s on %i cells', (model, cells, tolerance) => {
  expectBlobs(
    decomposeParts(framesOf({ phase }, range(16), cells), { count: 2, model, starts: 2 }),
    tolerance,
  );
});

it.each(['matrix', 'separable'])('sees through gaps as a %s', (model) => {
  const { uniform } = seededRandom(1);
  const gappy = (x, y, t) => (uniform() < 0.25 ? Number.NaN : phase(x, y, t));
  const found = decomposeParts(framesOf({ phase: gappy }, range(16), 20), {
    count: 2,
    model,
    starts: 2,
  });
  expect(found.gaps).toBeCloseTo(0.25, 1);
  expectBlobs(found, 2e-3);
});

it('takes the energy of a velocity, and refuses a signed field', () => {
  const frames = framesOf({ u: (x, _, t) => (x - 0.5) * t, v: () => 0 }, [1, 2, 4]);
  const { field, parts } = decomposeParts(frames, { count: 1 });
  expect(field).toBe('energy');
  expect([...parts[0].amplitudes]).toEqual(
    [1 / 8, 4 / 8, 2].map((value) => expect.closeTo(value, 6)),
  );
  expect(() => decomposeParts(frames, { field: 'u' })).toThrow(/negative/);
  expect(() => decomposeParts(frames, { field: 'v' })).toThrow(/zero everywhere/);
  expect(() => decomposeParts(frames, { count: 4 })).toThrow(/Too few frames/);
});
