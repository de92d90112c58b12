import { AXIS_NAMES } from '../grid/frame.ts';
import type { CURVE_ERRORS, STATISTICS } from './schema/checks.ts';

export type Statistic = (typeof STATISTICS)[number];

/** How values along a line, in time or over the domain become one number. */
export interface Reduction {
  take: Statistic | (typeof CURVE_ERRORS)[number];
  level: number;
  /** Which crossing or peak, counted from 1, or from -1 at the far end. */
  nth: number;
}

/** What a check measures. Each formula's names are looked up when the run has ended. */
export type Measure = { formula: string } & (
  | { kind: 'quantity' }
  | { kind: 'point'; at: number[]; minus?: number[] }
  | ({ kind: 'line'; from: number[]; to: number[] } & Reduction)
  | { kind: 'domain'; take: Reduction['take'] }
  | { kind: 'instant'; rate: boolean; at: number; minus?: number }
  | ({ kind: 'window'; rate: boolean; from?: number; to?: number } & Reduction)
);

/** What a measure is held against. */
export interface Reference {
  expected?: number;
  /** Published points, with positions or times in the case's own units. */
  curve?: [number, number][];
  tolerance?: number;
  /** Whether the tolerance is a fraction of the expected value. */
  relative: boolean;
  atLeast?: number;
  atMost?: number;
  citation?: string;
}

export interface Check {
  name: string;
  measure: Measure;
  /** Whether it is also measured at every step, as a column of the history. */
  track: boolean;
  /** Absent when the check only measures, or has none for these parameters. */
  reference?: Reference;
  /** Why the check is not judged. */
  skip?: string;
}

/** A check's outcome. One with no reference or no tolerance is only `measured`. */
export interface CheckResult {
  name: string;
  status: 'passed' | 'failed' | 'skipped' | 'measured';
  /** What the run gave, also when the check is skipped. For a curve, its error. */
  value?: number;
  /** Where on the line, or when, an extremum lies. */
  position?: number;
  expected?: number;
  atLeast?: number;
  atMost?: number;
  /** The distance from the expected value or the curve. */
  error?: number;
  tolerance?: number;
  /** Whether the error and the tolerance are fractions of the expected value. */
  relative: boolean;
  citation?: string;
  /** Why the check was skipped, or could not be measured. */
  note?: string;
  curve?: {
    xLabel: string;
    yLabel: string;
    ours: [number, number][];
    published: [number, number][];
  };
}

/** Two runs of a case, from whose errors an order of convergence is observed. */
export interface OrderStudy {
  slow: boolean;
  /** The overrides of the coarse run and of the fine one. */
  runs: string[][];
  /** How many times finer the second run is. */
  refinement: number;
  /** The runs, in a few words. */
  label: string;
  errors: { name: string; atLeast?: number }[];
}

export interface VerifyPlan {
  slow: boolean;
  also: { overrides: string[]; slow: boolean }[];
  orders: OrderStudy[];
}

/** What a name in a check's `field` formula reads. */
export type FieldVariable =
  | { name: string; field: string; along?: number }
  | { name: string; coordinate: number }
  | { name: 't' };

/** The fields, their slopes (`dudy`), the coordinates and time. */
export function fieldVariables(fields: string[], dimensions: number): FieldVariable[] {
  const axes = AXIS_NAMES.slice(0, dimensions);
  return [
    ...fields.map((field) => ({ name: field, field })),
    ...fields.flatMap((field) =>
      axes.map((x, along) => ({ name: `d${field}d${x}`, field, along })),
    ),
    ...axes.map((name, coordinate) => ({ name, coordinate })),
    { name: 't' },
  ];
}
