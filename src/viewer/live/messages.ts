import type { Frame } from '../../grid/frame.ts';
import type { Summary } from '../../io/summary.ts';

/** What the page asks of a worker: to check the text of a case, or to solve it. */
export interface Request {
  task: 'check' | 'solve';
  text: string;
}

/** The answer to a check, and to a solve that cannot start or go on. */
export interface Verdict {
  kind: 'verdict';
  fault?: { message: string; line?: number };
}

/** The state of a solve, with what is new since the last report. */
export interface Update {
  kind: 'update';
  summary: Summary;
  isOver: boolean;
  field: string;
  /** The part of the work that is done, from 0 to 1. */
  progress: number;
  frame: Frame;
  /** Whether the frame is of an output time, rather than a glimpse between two. */
  isOutput: boolean;
  rows: Record<string, number>[];
}
