import * as z from 'zod';
import { expecting, field, flag, list, number, section, text, vector, word } from './values.ts';

export const fluid = section({
  viscosity: number.describe('Dynamic viscosity. It may be 0 in a case with time.'),
  density: number.optional().describe('1 by default.'),
});

const velocity = {
  u: field.optional().describe('Velocity along x.'),
  v: field.optional().describe('Velocity along y.'),
  w: field.optional().describe('Velocity along z.'),
};

/** Any other key of a boundary is a scalar's name. */
export const boundary = z
  .object(
    {
      type: word(['wall', 'slip', 'velocity', 'outflow', 'pressure'])
        .optional()
        .describe('wall by default.'),
      ...velocity,
      p: field.optional().describe('The pressure on a side of type pressure.'),
      phase: field.optional().describe('The fraction of the second fluid in what flows in.'),
    },
    { error: expecting('a map, as in { type: outflow } or { type: wall, u: 1 }') },
  )
  .catchall(field.optional());

export const boundaries = section({
  left: boundary.optional().describe('The start of x.'),
  right: boundary.optional().describe('The end of x.'),
  bottom: boundary.optional().describe('The start of y.'),
  top: boundary.optional().describe('The end of y.'),
  back: boundary.optional().describe('The start of z.'),
  front: boundary.optional().describe('The end of z.'),
});

export const initial = section({
  ...velocity,
  p: field.optional().describe('Pressure.'),
  from: text.optional().describe('A run folder whose last frame starts this run instead.'),
});

export const scalar = section({
  diffusivity: number.describe('Length squared over time.'),
  initial: field.optional().describe('0 by default.'),
  source: field.optional().describe('Rate of production. It may use u, v and w.'),
  buoyancy: vector.optional().describe('Acceleration per unit of the scalar.'),
});

export const phase = section({
  region: field.describe('Negative inside the second fluid. It need not be a distance.'),
  density: number.optional().describe("The first fluid's by default."),
  viscosity: number.optional().describe("Dynamic viscosity. The first fluid's by default."),
  surfaceTension: number.optional().describe('0 by default.'),
  model: word(['conservative', 'allen-cahn']).optional().describe('conservative by default.'),
  width: number
    .optional()
    .describe('The length scale of the interface. Set by the grid if absent.'),
  mobility: number.optional().describe('allen-cahn only: the relaxation rate.'),
  conserveVolume: flag.optional().describe('allen-cahn only: whether the volume is held.'),
});

const point = z.tuple([number, number], { error: expecting('x and y, as in [1, 0.5]') });

const outline = section({
  file: z
    .string({ error: expecting('a path') })
    .optional()
    .describe('A CSV or aerofoil .dat file.'),
  points: list(point, '[[0, 0], [1, 0], [0, 1]]').optional().describe('In place of a file.'),
  at: point.optional().describe("Where the outline's origin goes."),
  scale: number.optional().describe('A factor on the coordinates.'),
  angle: number.optional().describe('A clockwise turn about the origin, in degrees.'),
});

const reference = section({
  speed: number.optional().describe('The mean inflow by default.'),
  length: number.optional().describe("The body's longest extent along an axis by default."),
  area: number.optional().describe('By default the length in 2D, and the frontal area in 3D.'),
});

/** Any other key of a body is a scalar's name. */
export const body = z
  .object(
    {
      region: field.optional().describe('Negative inside the body.'),
      outline: z
        .union([z.string(), outline], {
          error: expecting('a file, or a map as in { file: wing.dat, angle: 5 }'),
        })
        .optional()
        .describe('A polygon, in place of a region.'),
      reference: reference.optional().describe('The scales of its coefficients.'),
      ...velocity,
      centre: vector
        .optional()
        .describe('The point about which torque is taken. The centroid by default.'),
    },
    { error: expecting("a map, as in { region: 'hypot(x, y) - 0.5' }") },
  )
  .catchall(field.optional());
