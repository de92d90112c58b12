import { expect, it } from 'vitest';
import { readCase } from '../../src/case/load.ts';
import { ARENA_LIMIT } from '../../src/kernels/arena.ts';
import { createFlowArena } from '../../src/kernels/flow.ts';
import { createSimulation } from '../../src/simulation/create.ts';
import { UnsteadySimulation } from '../../src/simulation/unsteady.ts';
import { BUBBLE } from './cases.ts';

it('gives the same bits at addresses beyond 2^31, which a large slab reaches', () => {
  const { problem } = readCase(BUBBLE);
  const arena = createFlowArena(ARENA_LIMIT);
  arena.doubles(2 ** 28 - 2 ** 15);
  const [low, high] = [
    createSimulation(problem),
    new UnsteadySimulation(problem, problem.time, arena, {}),
  ];
  for (const simulation of [low, high]) simulation.advance();
  expect([high.steps, high.monitors()]).toEqual([1, low.monitors()]);
});
