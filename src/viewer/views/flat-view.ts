import { Mesh, OrthographicCamera, PlaneGeometry } from 'three';
import { AXIS_NAMES } from '../../grid/frame.ts';
import { axisMarks, frameMark, linearAxis, type Range } from '../../render/axes.ts';
import { colourize } from '../../render/colour-maps.ts';
import type { Box } from '../../render/drawing/marks.ts';
import { bodyMarks, interfaceMarks, placeIn } from '../../render/overlays.ts';
import { isDark } from '../../render/picture.ts';
import { extentOf, type Raster, samplePixels } from '../../render/plane.ts';
import type { Graphics } from '../gpu/graphics.ts';
import type { Scene } from '../scene.ts';
import { paintMarks } from './canvas.ts';
import { fieldMaterial, loadField } from './materials.ts';
import { BAR_ROOM, legendMarks, type Paper, type View } from './view.ts';

/** Where on the canvas a part of the plane is shown. */
export interface Placement {
  plot: Box;
  raster: Raster;
}

/** Beyond this, float32 no longer tells one pixel from the next. */
const MOST_ZOOM = 2000;

/** A plane seen from straight ahead, at its true aspect ratio, with axes. It pans and zooms. */
export class FlatView implements View {
  placement?: Placement;
  private zoom = 1;
  /** The middle of the picture, as fractions of the plane across and up. */
  private centre = [0.5, 0.5];
  /** The size of the whole plane in pixels. */
  private extent = [1, 1];
  private loaded?: Scene;
  private readonly material = fieldMaterial();
  private readonly sheet = new Mesh(new PlaneGeometry().translate(0.5, 0.5, 0), this.material);

  constructor(private readonly graphics: Graphics) {}

  reset(): void {
    this.zoom = 1;
    this.centre = [0.5, 0.5];
  }

  pan(right: number, down: number): void {
    this.centre = [this.centre[0] - right / this.extent[0], this.centre[1] + down / this.extent[1]];
  }

  /** Magnifies about a pixel, which goes on showing the same point. */
  magnify(wanted: number, x: number, y: number): void {
    if (!this.placement) return;
    const { left, top, width, height } = this.placement.plot;
    const factor = Math.min(MOST_ZOOM, Math.max(1, this.zoom * wanted)) / this.zoom;
    this.pan((left + width / 2 - x) * (1 - 1 / factor), (top + height / 2 - y) * (1 - 1 / factor));
    this.zoom *= factor;
    this.extent = this.extent.map((length) => length * factor);
  }

  pointAt(x: number, y: number): number[] | undefined {
    if (!this.placement) return undefined;
    const { plot, raster } = this.placement;
    const parts = [(x - plot.left) / plot.width, 1 - (y - plot.top) / plot.height];
    if (parts.some((part) => part < 0 || part > 1)) return undefined;
    const { axes, normal } = raster.plane;
    const point: number[] = [];
    if (normal) point[normal.axis] = normal.at;
    for (const [k, [from, to]] of raster.window.entries())
      point[axes[k]] = from + parts[k] * (to - from);
    return point;
  }

  draw(paper: Paper, scene: Scene): void {
    const { plot, raster } = this.place(paper, scene);
    const size = paper.textSize;
    this.placement = { plot, raster };
    this.drawField(paper, scene, this.placement);
    const [across, up] = [plot.width / (7 * size), plot.height / (5 * size)].map((count, k) =>
      linearAxis(AXIS_NAMES[scene.plane.axes[k]], raster.window[k], count),
    );
    paintMarks(paper.context, [
      frameMark(plot, size),
      ...axisMarks(plot, 'bottom', across, size),
      ...axisMarks(plot, 'left', up, size),
      ...legendMarks(scene, plot, paper),
    ]);
  }

  private place({ width, height, textSize: size }: Paper, { plane }: Scene): Placement {
    const corner = [6 * size, 2 * size];
    const room = [width - corner[0] - BAR_ROOM * size, height - corner[1] - 3.8 * size].map(
      (length) => Math.max(8, length),
    );
    const whole = plane.coordinates.map(extentOf);
    const sides = whole.map(([start, end]) => end - start);
    const perUnit = this.zoom * Math.min(room[0] / sides[0], room[1] / sides[1]);
    this.extent = sides.map((side) => Math.max(4, Math.round(side * perUnit)));
    const shown = this.extent.map((length, k) => Math.min(length, Math.ceil(room[k])));

    const [across, up] = whole.map(([start], k): Range => {
      const half = shown[k] / this.extent[k] / 2;
      this.centre[k] = Math.min(1 - half, Math.max(half, this.centre[k]));
      return [
        start + (this.centre[k] - half) * sides[k],
        start + (this.centre[k] + half) * sides[k],
      ];
    });
    const [left, top] = corner.map((start, k) => Math.round(start + (room[k] - shown[k]) / 2));
    const pixels = { width: shown[0], height: shown[1] };
    return { plot: { left, top, ...pixels }, raster: { plane, window: [across, up], ...pixels } };
  }

  private drawField({ context, textSize }: Paper, scene: Scene, { plot, raster }: Placement): void {
    const renderer = this.graphics.rendererFor(scene.plane.coordinates, plot.width, plot.height);
    if (!renderer) {
      const bitmap = colourize(samplePixels(raster, scene.values), plot.width, scene.scale);
      const lines = [
        ...interfaceMarks(scene.frame, raster, isDark(scene.scale.map), textSize),
        ...bodyMarks(scene.frame, raster, textSize),
      ];
      paintMarks(context, [
        { kind: 'image', ...plot, bitmap },
        ...lines.map((mark) => placeIn(plot, mark)),
      ]);
      return;
    }
    if (scene !== this.loaded) loadField(this.material, scene, textSize);
    this.loaded = scene;
    const [x, y] = this.centre;
    const [dx, dy] = [plot.width / this.extent[0] / 2, plot.height / this.extent[1] / 2];
    renderer.render(this.sheet, new OrthographicCamera(x - dx, x + dx, y + dy, y - dy, -1, 1));
    context.drawImage(renderer.domElement, plot.left, plot.top);
  }
}
