import { thresholdIlu } from '../../linalg/preconditioners/ilu.ts';
import { ssor } from '../../linalg/preconditioners/ssor.ts';
import type { Operator } from '../../linalg/types.ts';
import type { StructuredMethod } from '../../physics/problem.ts';
import { blockAdi } from './adi.ts';
import { blockSsor, modifiedBlockSsor } from './block-ssor.ts';
import { diagonalAdi } from './diagonal-adi.ts';
import type { FlowSystem } from './flow-system.ts';
import { entriesOf } from './system.ts';

/** Ran and Yuan's omega. */
const RELAXATION = 1.2;

const BUILDERS: Record<StructuredMethod, (system: FlowSystem, omega: number) => Operator> = {
  adi: blockAdi,
  'diagonal-adi': diagonalAdi,
  bssor: blockSsor,
  mbssor: modifiedBlockSsor,
  'block-sgs': (system) => blockSsor(system, 1),
  ilu: (system) => thresholdIlu(entriesOf(system)),
  // Bai, Ran and Yuan (2013) factor, or sweep, the matrix that keeps each block's diagonal.
  'approximate-ilu': (system) => thresholdIlu(entriesOf(system, true)),
  'approximate-ugs': (system) => ssor(entriesOf(system, true)),
};

/** A method's approximation to the inverse of a system. */
export function approximateInverse(
  method: StructuredMethod,
  system: FlowSystem,
  omega = RELAXATION,
): Operator {
  return BUILDERS[method](system, omega);
}
