import { availableParallelism, totalmem } from 'node:os';

/** The bytes of memory of this machine, or of the container that the process runs in. */
export function machineBytes(): number {
  return Math.min(totalmem(), process.constrainedMemory?.() || Number.POSITIVE_INFINITY);
}

export function machineCores(): number {
  return availableParallelism();
}
