import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { axisNodes } from '../../src/grid/axis.ts';
import { nodeLengths } from '../../src/grid/quadrature.ts';
import { gap, orderOf } from '../support/flows.ts';

const PLACES = ['both', 'start', 'end', -0.5, [0, 1]];
const specs = fc.record({
  range: fc.constant([-2, 3]),
  cells: fc.integer({ min: 8, max: 90 }),
  periodic: fc.boolean(),
  cluster: fc.record({ at: fc.constantFrom(...PLACES), ratio: fc.integer({ min: 1, max: 200 }) }),
});
const gapsOf = (nodes) => nodes.slice(1).map((x, i) => x - nodes[i]);
const holds = (check) => fc.assert(fc.property(specs, check), { seed: 2, numRuns: 100 });

describe('the nodes of an axis', () => {
  it('increase from end to end, and are every second node of a grid twice as fine', () => {
    holds((spec) => {
      const nodes = axisNodes(spec);
      const finer = axisNodes({ ...spec, cells: 2 * spec.cells });
      expect([nodes[0], nodes[spec.cells]]).toEqual(spec.range);
      expect(Math.min(...gapsOf(nodes))).toBeGreaterThan(0);
      expect(
        gap(
          nodes,
          finer.filter((_, i) => i % 2 === 0),
        ),
      ).toBeLessThan(1e-12);
    });
  });

  it.each([
    ['both', -2],
    ['start', -2],
    ['end', 2.9999],
    [-0.5, -0.5],
    [[0, 1], 0.7],
  ])('clustered at %j have the ratio asked for, with the smallest cell there', (at, place) => {
    const nodes = axisNodes({
      range: [-2, 3],
      cells: 400,
      periodic: false,
      cluster: { at, ratio: 7 },
    });
    const gaps = gapsOf(nodes);
    expect(Math.max(...gaps) / gaps[nodes.findLastIndex((x) => x <= place)]).toBeCloseTo(7, 1);
  });
});

describe("the nodes' lengths", () => {
  it('are positive and add up to the axis', () => {
    holds((spec) => {
      const lengths = nodeLengths(axisNodes(spec), spec.periodic);
      expect(Math.min(...lengths.slice(0, spec.periodic ? -1 : undefined))).toBeGreaterThan(0);
      expect(lengths.reduce((sum, length) => sum + length)).toBeCloseTo(5, 12);
    });
  });

  it.each([undefined, { at: 'both' }, { at: 'start' }])(
    'integrate to order 4 with clustering %j',
    (cluster) => {
      const errors = [64, 128].map((cells) => {
        const nodes = axisNodes({ range: [0, 1], cells, periodic: false, cluster });
        const sum = nodeLengths(nodes, false).reduce(
          (total, length, i) => total + length * Math.exp(nodes[i]),
          0,
        );
        return Math.abs(sum - (Math.E - 1));
      });
      expect(orderOf(...errors)).toBeGreaterThan(3.8);
    },
  );
});
