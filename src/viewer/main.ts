// The viewer's page. It shows the run that its server offers, or solves a case by itself.
import { formatNumber } from '../render/axes.ts';
import { pictureName } from '../render/draw-run.ts';
import { byId, showText } from './dom.ts';
import { solveLive } from './live/live-source.ts';
import { Editor } from './panels/editor.ts';
import { Results } from './panels/results.ts';
import { watchSettings } from './panels/settings.ts';
import { Player } from './player.ts';
import { followRun } from './run-source.ts';
import type { Progress, Source, Start } from './source.ts';
import { Stage } from './stage.ts';

const start: Start = JSON.parse(document.body.dataset.start ?? '{}');
const stage = new Stage();
const results = new Results();
const player = new Player(stage, results);
const editor = new Editor(start.case, run);
let source: Source | undefined;
let isSolving = false;

function setSolving(solving: boolean): void {
  isSolving = solving;
  byId('run').textContent = solving ? 'Stop' : 'Run';
}

function statusOf({ summary, running, fraction, history }: Progress): string {
  const done = fraction === undefined ? '' : `, ${Math.floor(100 * fraction)}%`;
  // The history is fresher than the summary of a run that is under way.
  const { time = [summary.time] } = history;
  return [
    running ? `running${done}` : summary.status.replace('-', ' '),
    `${summary.cells.join(' × ')} cells`,
    summary.steady
      ? `${Math.max(summary.steps, time.length - 1)} iterations`
      : `t = ${formatNumber(time.at(-1) ?? 0, 5)}`,
  ].join(' · ');
}

function showProgress(progress: Progress): void {
  const { name, title = name } = progress.summary;
  document.title = `${title} · Meniscus`;
  byId('title').textContent = title;
  byId('status').textContent = statusOf(progress);
  results.show(progress);
  player.update(progress);
}

function open(next: Source): void {
  source = next;
  results.show();
  player.open(next);
}

function run(): void {
  source?.stop();
  const { name, text } = editor.case;
  editor.cancelCheck();
  editor.showFault(undefined);
  setSolving(true);
  byId('status').textContent = 'starting';
  stage.say('Starting…');
  const onProgress = (progress: Progress): void => {
    setSolving(progress.running);
    showProgress(progress);
  };
  const onTrouble = (message: string, line?: number): void => {
    setSolving(false);
    editor.showFault({ message, line });
    byId('status').textContent = 'stopped';
    if (!stage.scene) stage.say('This case cannot run. The reason stands under its text.');
  };
  open(solveLive(name, text, { onProgress, onTrouble }));
}

function stop(): void {
  byId('status').textContent = 'stopped';
  source?.stop();
  setSolving(false);
  if (!stage.scene) stage.say('Stopped.');
}

async function savePicture(): Promise<void> {
  const download = `${pictureName(stage.scene?.settings.field ?? 'flow')}.png`;
  const png = await stage.toPng();
  if (!png) return;
  const href = URL.createObjectURL(png);
  Object.assign(document.createElement('a'), { href, download }).click();
  setTimeout(() => URL.revokeObjectURL(href), 10_000);
}

watchSettings(() => player.restyle(), stage.graphics.renderer !== undefined);
byId('run').addEventListener('click', () => (isSolving ? stop() : run()));
byId('reset').addEventListener('click', () => stage.reset());
byId('export').addEventListener('click', savePicture);

if (start.run) {
  editor.setOpen(false);
  const onTrouble = (message: string): void => {
    if (stage.scene) showText(byId('failure'), message);
    else stage.say(message);
  };
  open(followRun({ onProgress: showProgress, onTrouble }));
} else stage.say('Choose a case or edit its text, then press Run.');

// For the browser's console and for tests: `meniscus.scene.frame` holds the numbers on show.
Object.assign(globalThis, { meniscus: stage });
