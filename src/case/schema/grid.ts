import * as z from 'zod';
import { expecting, flag, interval, number, section, word } from './values.ts';

export const CLUSTER_WORDS = ['both', 'start', 'end'] as const;

const cluster = z.union(
  [
    word(CLUSTER_WORDS),
    section({
      at: z
        .union([word(CLUSTER_WORDS), number, interval], {
          error: expecting('both, start, end, a coordinate or an interval'),
        })
        .describe('Where the cells are smallest: both, start, end, a coordinate or an interval.'),
      ratio: number.optional().describe('The largest cell over the smallest. About 12 by default.'),
    }),
  ],
  { error: expecting('both, start, end, or a map such as { at: 0.5, ratio: 4 }') },
);

const axis = section({
  range: interval.describe('The start and the end of the axis.'),
  cells: number.describe('The number of intervals.'),
  periodic: flag.optional().describe('Whether the two ends are joined.'),
  cluster: cluster.optional().describe('Where to make the cells smaller.'),
});

export const grid = section({
  x: axis,
  y: axis,
  z: axis.optional().describe('Without it the case is 2D.'),
});
