import { AXIS_NAMES } from '../grid/frame.ts';
import { samplePoint } from '../grid/interpolation.ts';
import { formatNumber } from '../render/axes.ts';
import { extentOf } from '../render/plane.ts';
import { byId, messageOf, showText } from './dom.ts';
import { Graphics } from './gpu/graphics.ts';
import type { Scene } from './scene.ts';
import { contextOf } from './views/canvas.ts';
import { FlatView } from './views/flat-view.ts';
import { drawStreamlines, drawTexture, Tracers } from './views/flow-layers.ts';
import { watchGestures } from './views/gestures.ts';
import { SpaceView } from './views/space-view.ts';
import type { Paper, View } from './views/view.ts';

/** How long the picture must keep still before its costly layers are drawn. */
const SETTLING_MILLISECONDS = 150;

/** The middle of the page: the picture of a scene, or a message in its place. */
export class Stage {
  readonly graphics = new Graphics();
  readonly flat = new FlatView(this.graphics);
  scene?: Scene;
  private readonly canvas = byId<HTMLCanvasElement>('picture');
  private readonly overlay = byId<HTMLCanvasElement>('tracers');
  private readonly space = new SpaceView(this.graphics, this.canvas);
  private readonly tracers = new Tracers(this.overlay, this.graphics);
  private pointer?: [number, number];
  private booked = { frame: 0, settling: 0 };

  constructor() {
    // This keeps the canvases off a GPU that is only imitated, where they are many times slower.
    const willReadFrequently = !this.graphics.isFast;
    for (const layer of [this.canvas, this.overlay]) layer.getContext('2d', { willReadFrequently });
    new ResizeObserver(() => this.moved()).observe(this.canvas);
    this.space.controls.addEventListener('change', () => this.moved());
    watchGestures(this.canvas, {
      pan: (right, down) => this.steer(() => this.flat.pan(right, down)),
      magnify: (factor, x, y) => this.steer(() => this.flat.magnify(factor, x, y)),
      point: (pixel) => {
        this.pointer = pixel;
        this.showValues();
      },
    });
    this.canvas.addEventListener('dblclick', () => this.reset());
  }

  private get view(): View {
    return this.scene?.settings.orbit ? this.space : this.flat;
  }

  show(scene: Scene): void {
    this.scene = scene;
    this.space.controls.enabled = scene.settings.orbit;
    this.draw(true);
  }

  say(message: string): void {
    this.scene = undefined;
    this.tracers.stop();
    showText(byId('message'), message);
    byId<HTMLButtonElement>('export').disabled = true;
  }

  reset(): void {
    this.view.reset();
    this.moved();
  }

  /** The picture as it is shown, with its tracers. */
  toPng(): Promise<Blob | null> {
    const { width, height } = this.canvas;
    const copy = Object.assign(document.createElement('canvas'), { width, height });
    for (const layer of [this.canvas, this.overlay]) contextOf(copy).drawImage(layer, 0, 0);
    return new Promise((resolve) => copy.toBlob(resolve));
  }

  private steer(move: () => void): void {
    if (this.view !== this.flat) return;
    move();
    this.moved();
  }

  private moved(): void {
    this.booked.frame ||= requestAnimationFrame(() => {
      this.booked.frame = 0;
      this.draw(false);
    });
  }

  private blankPaper(): Paper {
    const [width, height] = [this.canvas.clientWidth, this.canvas.clientHeight].map((length) =>
      Math.max(1, Math.round(length * devicePixelRatio)),
    );
    for (const layer of [this.canvas, this.overlay]) {
      if (layer.width !== width || layer.height !== height) Object.assign(layer, { width, height });
    }
    const context = contextOf(this.canvas);
    context.fillStyle = 'white';
    context.fillRect(0, 0, width, height);
    return { context, width, height, textSize: 13 * devicePixelRatio };
  }

  private draw(isStill: boolean): void {
    const { scene } = this;
    clearTimeout(this.booked.settling);
    if (!scene) return;
    const guarded = (work: () => void) => (): void => {
      try {
        if (this.scene === scene) work();
      } catch (error) {
        this.say(messageOf(error));
      }
    };
    guarded(() => {
      const paper = this.blankPaper();
      this.view.draw(paper, scene);
      if (!isStill || scene.settings.flow !== 'tracers') this.tracers.stop();
      if (isStill) this.drawFlow(paper, scene);
      else
        this.booked.settling = window.setTimeout(
          guarded(() => this.drawFlow(paper, scene)),
          SETTLING_MILLISECONDS,
        );
      showText(byId('message'), undefined);
      byId<HTMLButtonElement>('export').disabled = false;
      this.showValues();
    })();
  }

  private drawFlow(paper: Paper, scene: Scene): void {
    const { placement } = this.flat;
    const { flow } = scene.settings;
    if (!placement) return;
    if (flow === 'streamlines') drawStreamlines(paper, scene, placement);
    if (flow === 'texture') drawTexture(paper, scene, placement, this.graphics);
    if (flow === 'tracers') this.tracers.follow(scene, placement, paper.textSize);
  }

  private showValues(): void {
    const { scene, pointer } = this;
    const readout = byId('readout');
    const point = scene && pointer && this.view.pointAt(...pointer);
    showText(readout, point && valuesAt(scene, point));
    if (!point) return;
    const [x, y] = pointer.map((length) => length / devicePixelRatio);
    const beside = (at: number, size: number, room: number): string =>
      `${at + 16 + size > room ? at - 16 - size : at + 16}px`;
    readout.style.left = beside(x, readout.offsetWidth, this.canvas.clientWidth);
    readout.style.top = beside(y, readout.offsetHeight, this.canvas.clientHeight);
  }
}

/** A line for each coordinate, for the shown field, and for each stored one. */
function valuesAt({ frame, settings, values }: Scene, near: number[]): string {
  const point = frame.coordinates
    .map(extentOf)
    .map(([start, end], axis) => Math.min(end, Math.max(start, near[axis])));
  const sampled = samplePoint(
    { ...frame, fields: { [settings.field]: values, ...frame.fields } },
    point,
  );
  return [
    ...point.map((x, axis): [string, number] => [AXIS_NAMES[axis], x]),
    ...Object.entries(sampled),
  ]
    .map(([name, value]) => `${name} = ${formatNumber(value, 5)}`)
    .join('\n');
}
