import { InputError } from '../errors.ts';
import type { Frame } from '../grid/frame.ts';
import { type History, parseHistory } from '../io/history.ts';
import { RUN_FILES } from '../io/layout.ts';
import { isPieceList, joinPieces, parsePieceList, piecePath } from '../io/vtk-pieces.ts';
import { decodeFrame } from '../io/vtk-reader.ts';
import { messageOf, pause } from './dom.ts';
import type { Listener, Progress, RunState, Source } from './source.ts';

async function fetchFile(file: string): Promise<Response> {
  const response = await fetch(`run/${file}`, { cache: 'no-store' }).catch(() => undefined);
  if (response?.ok) return response;
  if (!response)
    throw new InputError('The server does not answer.', 'Start "meniscus view" again.');
  if (response.status === 404) {
    throw new InputError('This file is missing.', 'Restore it, or run the case again.', { file });
  }
  throw new InputError(await response.text(), '');
}

async function fetchBytes(file: string): Promise<Uint8Array> {
  return new Uint8Array(await (await fetchFile(file)).arrayBuffer());
}

async function fetchFrame(file: string): Promise<Frame> {
  if (!isPieceList(file)) return decodeFrame(await fetchBytes(file), file);
  const entries = parsePieceList(await (await fetchFile(file)).text(), file);
  const pieces = await Promise.all(entries.map((entry) => fetchBytes(piecePath(file, entry))));
  return joinPieces(file, entries, (_, index) => pieces[index]);
}

function progressOf(
  { summary, running, field, frames, stamps }: RunState,
  history: History,
): Progress {
  const times = frames.map((entry) => entry.time);
  return { summary, running, field, history, times, stamp: stamps.frame };
}

/** Follows the run at `run/`. A frame is fetched when it is asked for, and is not kept. */
export function followRun(listener: Listener): Source {
  let known: { text: string; state: RunState; history: History } | undefined;
  let stopped = false;

  const poll = async (): Promise<void> => {
    const text = await (await fetchFile('state.json')).text();
    if (text === known?.text) return;
    const state: RunState = JSON.parse(text);
    let history = known?.history ?? {};
    if (state.stamps.history !== known?.state.stamps.history) {
      try {
        history = state.stamps.history
          ? parseHistory(await (await fetchFile(RUN_FILES.history)).text())
          : {};
      } catch (error) {
        state.summary.notes.push(messageOf(error));
      }
    }
    known = { text, state, history };
    if (!stopped) listener.onProgress(progressOf(state, history));
  };

  const watch = async (): Promise<void> => {
    while (!stopped) {
      const started = performance.now();
      await poll().catch((error) => {
        if (known) known.text = '';
        if (!stopped) listener.onTrouble(messageOf(error));
      });
      // A long history is read less often, to leave the machine to the solver.
      await pause(Math.max(known?.state.running ? 500 : 1500, 5 * (performance.now() - started)));
    }
  };
  watch();

  return {
    async frame(index) {
      const file = known?.state.frames[index]?.file ?? `frame ${index}`;
      return fetchFrame(file);
    },
    stop() {
      stopped = true;
    },
  };
}
