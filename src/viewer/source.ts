import type { Frame } from '../grid/frame.ts';
import type { History } from '../io/history.ts';
import type { Summary } from '../io/summary.ts';
import type { FrameEntry } from '../io/vtk-collection.ts';

/** What the page opens with, which it finds as JSON in its body's `data-start`. */
export interface Start {
  /** Whether there is a run's folder at `run/`. */
  run?: boolean;
  case?: { name: string; text: string };
}

/** The content of `run/state.json`. */
export interface RunState {
  summary: Summary;
  /** Whether a process is writing the run now. */
  running: boolean;
  /** What the case asks to have drawn. */
  field?: string;
  frames: FrameEntry[];
  /** These change whenever the history, or the last frame, is written. */
  stamps: { history: string; frame: string };
}

/** What is known of a flow, which may still be being solved. */
export interface Progress {
  summary: Summary;
  running: boolean;
  /** The part of the work that is done, where that is known. */
  fraction?: number;
  field?: string;
  history: History;
  /** The time of each frame. */
  times: number[];
  /** Changes whenever the last frame does. */
  stamp: string;
}

/** Where frames come from: a run's folder, or the solver in a worker. */
export interface Source {
  frame(index: number): Promise<Frame>;
  /** Ends the reports of progress, and any solve. The frames stay. */
  stop(): void;
}

export interface Listener {
  onProgress(progress: Progress): void;
  /** Receives a fault that keeps the source from going on, for now or for good. */
  onTrouble(message: string, line?: number): void;
}
