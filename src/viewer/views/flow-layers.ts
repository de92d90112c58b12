// Three ways to show the direction of a flow over its colours.
import { INK, PAPER } from '../../render/drawing/marks.ts';
import { pixelFlow, placeIn, streamlineMarks } from '../../render/overlays.ts';
import { isDark } from '../../render/picture.ts';
import type { ScreenFlow } from '../gpu/flow-computer.ts';
import type { Graphics } from '../gpu/graphics.ts';
import type { Scene } from '../scene.ts';
import { contextOf, cssColour, paintMarks } from './canvas.ts';
import type { Placement } from './flat-view.ts';
import type { Paper } from './view.ts';

/** The velocity of what is shown, on no more than a number of pixels. */
function screenFlow(
  { frame }: Scene,
  { raster }: Placement,
  mostPixels: number,
): ScreenFlow | undefined {
  const shrink = Math.min(1, Math.sqrt(mostPixels / (raster.width * raster.height)));
  const [width, height] = [raster.width, raster.height].map((length) =>
    Math.max(2, Math.round(shrink * length)),
  );
  const flow = pixelFlow(frame, { ...raster, width, height });
  if (!flow) return undefined;
  const fastest = flow.across.reduce(
    (most, u, n) => Math.max(most, Math.abs(u), Math.abs(flow.down[n])),
    0,
  );
  const [across, down] = [flow.across, flow.down].map((part) =>
    new Float32Array(part).map((value) => value / (fastest || 1)),
  );
  return { width, height, across, down };
}

export function drawStreamlines(
  { context, textSize }: Paper,
  scene: Scene,
  { plot, raster }: Placement,
): void {
  const marks = streamlineMarks(
    scene.frame,
    raster,
    isDark(scene.scale.map) ? PAPER : INK,
    1.15 * textSize,
  );
  paintMarks(
    context,
    marks.map((mark) => placeIn(plot, mark)),
  );
}

let noise = new Float32Array(0);

/** Lightens and darkens the colours by line integral convolution. */
export function drawTexture(
  { context }: Paper,
  scene: Scene,
  placement: Placement,
  graphics: Graphics,
): void {
  const flow = screenFlow(scene, placement, graphics.isFast ? 6e5 : 1.2e5);
  if (!flow) return;
  const { width, height } = flow;
  // The same noise serves frame after frame, so that the texture flickers only as the flow changes.
  if (noise.length !== width * height)
    noise = new Float32Array(width * height).map(() => 2 * Math.random() - 1);
  const streaks = graphics.computer.convolve(flow, noise);
  const image = new ImageData(width, height);
  for (let n = 0; n < streaks.length; n++) {
    image.data.fill(127.5 + 42 * streaks[n], 4 * n, 4 * n + 3);
    image.data[4 * n + 3] = 255;
  }
  const layer = Object.assign(document.createElement('canvas'), { width, height });
  contextOf(layer).putImageData(image, 0, 0);
  const { plot } = placement;
  context.save();
  context.globalCompositeOperation = 'hard-light';
  context.drawImage(layer, plot.left, plot.top, plot.width, plot.height);
  context.restore();
}

const TRACERS = 2400;
/** How many refreshes of the screen a tracer lives, on average. */
const LIFE = 120;
/** The pixels of the flow that the fastest tracer crosses in a refresh. */
const PACE = 1.6;

/** Particles with fading tails, carried by the velocity of the frame that is shown. */
export class Tracers {
  private places: Float32Array = new Float32Array(2 * TRACERS).fill(Number.NaN);
  private booked = 0;

  constructor(
    private readonly canvas: HTMLCanvasElement,
    private readonly graphics: Graphics,
  ) {}

  stop(): void {
    cancelAnimationFrame(this.booked);
    contextOf(this.canvas).clearRect(0, 0, this.canvas.width, this.canvas.height);
  }

  follow(scene: Scene, placement: Placement, textSize: number): void {
    cancelAnimationFrame(this.booked);
    const flow = screenFlow(scene, placement, 6e4);
    if (!flow) return;
    const context = contextOf(this.canvas);
    context.strokeStyle = cssColour(isDark(scene.scale.map) ? PAPER : INK);
    context.lineWidth = textSize / 11;
    const step = (): void => {
      this.renew(flow);
      const moved = this.graphics.computer.carry(flow, this.places, PACE);
      this.drawTails(context, moved, flow, placement);
      this.places = moved;
      this.booked = requestAnimationFrame(step);
    };
    step();
  }

  /** Those that have left start again anywhere, and so do some others, or sinks would gather all. */
  private renew({ width, height }: ScreenFlow): void {
    for (let k = 0; k < this.places.length; k += 2) {
      const [x, y] = [this.places[k], this.places[k + 1]];
      if (x >= 0 && y >= 0 && x <= width - 1 && y <= height - 1 && Math.random() > 1 / LIFE)
        continue;
      this.places.set([Math.random() * (width - 1), Math.random() * (height - 1)], k);
    }
  }

  private drawTails(
    context: CanvasRenderingContext2D,
    moved: Float32Array,
    flow: ScreenFlow,
    { plot }: Placement,
  ): void {
    context.save();
    context.globalCompositeOperation = 'destination-out';
    context.fillStyle = 'rgb(0 0 0 / 9%)';
    context.fillRect(0, 0, this.canvas.width, this.canvas.height);
    context.globalCompositeOperation = 'source-over';
    context.beginPath();
    context.rect(plot.left, plot.top, plot.width, plot.height);
    context.clip();
    const pixel = (places: Float32Array, k: number): [number, number] => [
      plot.left + ((places[k] + 0.5) * plot.width) / flow.width,
      plot.top + ((places[k + 1] + 0.5) * plot.height) / flow.height,
    ];
    context.beginPath();
    for (let k = 0; k < moved.length; k += 2) {
      context.moveTo(...pixel(this.places, k));
      context.lineTo(...pixel(moved, k));
    }
    context.stroke();
    context.restore();
  }
}
