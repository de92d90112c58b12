import * as z from 'zod';
import { expecting, field, flag, number, section, text, vector, word } from './values.ts';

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

/** Any other key of a body is a scalar's name. */
export const body = z
  .object(
    {
      region: field.describe('Negative inside the body.'),
      ...velocity,
      centre: vector
        .optional()
        .describe('The point about which torque is taken. The centroid by default.'),
    },
    { error: expecting("a map, as in { region: 'hypot(x, y) - 0.5' }") },
  )
  .catchall(field.optional());
