import { expect, it } from 'vitest';
import { loadCase } from '../../src/case/load.ts';
import { frameLayers } from '../../src/grid/pieces.ts';
import { excerptOf } from '../../src/render/excerpt.ts';
import { measureField } from '../../src/render/picture.ts';
import { frameOn } from '../support/frames.ts';

const { sin, cos } = Math;
const axesOf = (grid) => loadCase({ grid, fluid: { viscosity: 1 } }).problem.axes;
const side = (cells: number, more = {}) => ({ range: [0, 2], cells, ...more });

it.each([side(30), side(31, { cluster: 'start' }), side(24, { periodic: true })])(
  'ten planes of %j give the middle plane of a derived field as all do',
  (z) => {
    const frame = frameOn(axesOf({ x: side(8), y: side(9), z }), {
      u: (x, y, z) => sin(Math.PI * z) * (x + y),
      v: (x, _, z) => x * cos(Math.PI * z),
      w: (x, y) => x * y,
    });
    const excerpt = excerptOf(frameLayers(frame), 0);
    const [whole, part] = [frame, excerpt].map((each) => {
      const { plane, values } = measureField(each, { field: 'Q', slice: { axis: 'z', at: 1 } });
      return [...plane.cut(values)];
    });
    expect(excerpt.coordinates[2]).toHaveLength(10);
    expect(part).toEqual(whole.map((value) => expect.closeTo(value, 11)));
  },
);

it('a thinned 2D frame spans the domain, with the values of its nodes', () => {
  const frame = frameOn(axesOf({ x: side(101), y: side(12) }), { u: (x, y) => x + 10 * y });
  const { coordinates, fields } = excerptOf(frameLayers(frame), 0, 30);
  const [xs, ys] = coordinates.map((nodes) => [...nodes]);
  expect([xs.length, xs[0], xs.at(-1), ys.length]).toEqual([26, 0, 2, 13]);
  expect([...fields.u]).toEqual(ys.flatMap((y) => xs.map((x) => x + 10 * y)));
});
