import type { Frame } from '../grid/frame.ts';
import { formatNumber } from '../render/axes.ts';
import { joinSpreads, type Spread } from '../render/colour-scale.ts';
import { byId, inputById, messageOf, pause } from './dom.ts';
import type { Results } from './panels/results.ts';
import { presetSettings, readSettings, showRange } from './panels/settings.ts';
import { composeScene } from './scene.ts';
import type { Progress, Source } from './source.ts';
import type { Stage } from './stage.ts';

const MILLISECONDS_PER_FRAME = 70;

/** Chooses the frame that the stage shows. It holds that one frame, however long the run is. */
export class Player {
  private source?: Source;
  private progress?: Progress;
  private frame?: Frame;
  /** The fields and dimensions for which the controls were last set. */
  private kind = '';
  private readonly slider = inputById('time');
  /** Set while playing: the spread of the whole run, once it is known. */
  private playing?: { spread?: Spread };
  private loading?: Promise<void>;
  private isStale = false;

  constructor(
    private readonly stage: Stage,
    private readonly results: Results,
  ) {
    this.slider.addEventListener('input', () => {
      this.setPlaying(undefined);
      this.load();
    });
    byId('play').addEventListener('click', () =>
      this.playing ? this.setPlaying(undefined) : this.play(),
    );
  }

  open(source: Source): void {
    this.setPlaying(undefined);
    Object.assign(this, { source, progress: undefined, frame: undefined });
    Object.assign(this.slider, { max: '0', value: '0' });
    byId('player').hidden = true;
  }

  /** Takes in new frames. If the last frame was being shown, it goes on to the new last one. */
  update(progress: Progress): void {
    const follows = this.slider.value === this.slider.max && !this.playing;
    const isNew =
      progress.stamp !== this.progress?.stamp ||
      progress.times.length !== this.progress.times.length;
    this.progress = progress;
    this.slider.max = String(Math.max(0, progress.times.length - 1));
    byId('player').hidden = progress.times.length < 2;
    if (progress.times.length === 0) {
      this.frame = undefined;
      this.stage.say(
        progress.running
          ? 'The run has not written a frame yet.'
          : 'This run has written no frame.',
      );
    } else if (follows && isNew) {
      this.slider.value = this.slider.max;
      this.load();
    }
  }

  /** Draws the frame again, as the controls now say. */
  restyle(): void {
    if (this.playing) this.play();
    else this.show();
  }

  private show(): void {
    const { frame, progress } = this;
    if (!frame || !progress) return;
    const kind = JSON.stringify([
      frame.coordinates.length,
      Object.keys(frame.fields),
      progress.summary.steady,
      progress.field,
    ]);
    if (kind !== this.kind) presetSettings(frame, progress.summary.steady, progress.field);
    this.kind = kind;
    try {
      const scene = composeScene(
        frame,
        readSettings(frame),
        !progress.summary.steady,
        this.playing?.spread,
      );
      showRange(scene.scale);
      this.stage.show(scene);
    } catch (error) {
      this.stage.say(messageOf(error));
    }
  }

  /** Loads the slider's frame. Requests that come meanwhile are served as one, afterwards. */
  private load(): Promise<void> {
    this.isStale = true;
    const work = async (): Promise<void> => {
      while (this.isStale) {
        this.isStale = false;
        await this.loadOnce();
      }
      this.loading = undefined;
    };
    this.loading ??= work();
    return this.loading;
  }

  private async loadOnce(): Promise<void> {
    const { source } = this;
    const index = this.slider.valueAsNumber;
    const outcome = await source?.frame(index).catch(messageOf);
    if (!outcome || source !== this.source || !this.progress) return;
    const { times } = this.progress;
    this.frame = typeof outcome === 'string' ? undefined : outcome;
    if (typeof outcome === 'string') this.stage.say(outcome);
    this.show();
    const time = this.frame?.time ?? times[index];
    byId('clock').textContent = `t = ${formatNumber(time, 5)} (${index + 1} of ${times.length})`;
    this.results.markTime(time);
  }

  private setPlaying(playing: Player['playing']): void {
    this.playing = playing;
    byId('play').textContent = playing ? 'Pause' : 'Play';
  }

  /** The spread of a few frames from all over the run, so that the colours keep their meaning. */
  private async sampleSpread(count: number): Promise<Spread | undefined> {
    const spreads: Spread[] = [];
    for (const index of new Set(
      [0.1, 0.3, 0.5, 0.75, 1].map((part) => Math.ceil(part * (count - 1))),
    )) {
      const frame = await this.source?.frame(index).catch(() => undefined);
      if (frame) spreads.push(composeScene(frame, readSettings(frame), false).spread);
    }
    return spreads.length > 0 ? joinSpreads(spreads) : undefined;
  }

  private async play(): Promise<void> {
    const playing: Player['playing'] = {};
    this.setPlaying(playing);
    playing.spread = await this.sampleSpread(Number(this.slider.max) + 1);
    while (this.playing === playing) {
      this.slider.valueAsNumber = (this.slider.valueAsNumber + 1) % (Number(this.slider.max) + 1);
      await Promise.all([this.load(), pause(MILLISECONDS_PER_FRAME)]);
    }
  }
}
