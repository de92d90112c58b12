import { contours } from 'd3-contour';
import type { Polyline } from './drawing/marks.ts';
import { type Raster, samplePixels } from './plane.ts';

/** Where a field exceeds a level, in a raster's pixels. */
export interface Region {
  polygons: Polyline[];
  /** The level's contour: the polygons' edges, but for those along the raster's border. */
  outline: Polyline[];
}

export function regionAbove(raster: Raster, field: Float64Array, level: number): Region {
  const { width, height } = raster;
  // d3 only indexes its values, so a typed array serves.
  const values = samplePixels(raster, field) as unknown as number[];
  const rings = contours().size([width, height]).contour(values, level).coordinates.flat();
  const outline: Polyline[] = [];
  for (const ring of rings) {
    outline.push([]);
    for (const [x, y] of ring) {
      if (x <= 0 || y <= 0 || x >= width || y >= height) outline.push([]);
      else outline[outline.length - 1].push(x, y);
    }
  }
  return {
    polygons: rings.map((ring) => ring.flat()),
    outline: outline.filter((line) => line.length > 2),
  };
}
