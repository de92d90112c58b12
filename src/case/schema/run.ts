import * as z from 'zod';
import { STRUCTURED_METHODS } from '../../physics/problem.ts';
import { expecting, number, section, word } from './values.ts';

export const time = section({
  end: number.describe('The time at which the run stops.'),
  step: z
    .union([word(['auto']), number], { error: expecting('a number, a formula or auto') })
    .optional()
    .describe('The time step, or auto, the default.'),
});

export const numerics = section({
  convection: word(['upwind3', 'upwind5', 'central8']).optional().describe('upwind5 by default.'),
  tolerance: number.optional().describe("What a solve must reach, relative to the case's scales."),
  maxIterations: number.optional().describe('The most iterations on one grid or in one step.'),
  beta: number.optional().describe('The artificial compressibility, a speed squared.'),
  solver: word(['newton-krylov', 'marching']).optional().describe('newton-krylov by default.'),
  preconditioner: word(['multigrid', ...STRUCTURED_METHODS])
    .optional()
    .describe('multigrid by default; for marching, mbssor.'),
  courant: number.optional().describe('Sets the pseudo-time steps of all but multigrid.'),
  relaxation: number.optional().describe('Omega of bssor and mbssor, between 0 and 2.'),
});

export const output = section({
  every: number.optional().describe('The time between frames.'),
  checkpointEvery: number.optional().describe('The time between checkpoints.'),
  field: z
    .string({ error: expecting('the name of a field, such as speed') })
    .optional()
    .describe('What the pictures show.'),
});
