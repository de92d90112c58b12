import { Arena } from './arena.ts';
import { binary, type Kernels } from './generated/flow.ts';

export type FlowArena = Arena<Kernels>;

export function createFlowArena(capacity: number): FlowArena {
  return new Arena<Kernels>(binary, capacity);
}
