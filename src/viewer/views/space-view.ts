import {
  BoxGeometry,
  BufferAttribute,
  BufferGeometry,
  EdgesGeometry,
  Group,
  LineBasicMaterial,
  LineSegments,
  Mesh,
  PerspectiveCamera,
  Raycaster,
  Vector2,
  Vector3,
} from 'three';
import { OrbitControls } from 'three/addons/controls/OrbitControls.js';
import { AXIS_NAMES, type Frame } from '../../grid/frame.ts';
import { formatNumber } from '../../render/axes.ts';
import { bodyShape } from '../../render/body-shape.ts';
import { spreadOf } from '../../render/colour-scale.ts';
import type { Colour, Mark } from '../../render/drawing/marks.ts';
import { BODY_COLOUR } from '../../render/overlays.ts';
import { extentOf } from '../../render/plane.ts';
import type { Graphics } from '../gpu/graphics.ts';
import { fieldOf, type Scene } from '../scene.ts';
import { paintMarks } from './canvas.ts';
import { isosurface } from './isosurface.ts';
import { fieldMaterial, loadColours, loadField, surfaceMaterial } from './materials.ts';
import { BAR_ROOM, legendMarks, type Paper, type View } from './view.ts';

const INTERFACE_COLOUR: Colour = [110, 175, 230];

/** The domain is drawn about the origin with a diagonal of 1, whatever its units. */
class Fit {
  readonly centre: number[];
  readonly sides: number[];
  private readonly diagonal: number;

  constructor({ coordinates }: Frame) {
    const extents = coordinates.map(extentOf);
    this.centre = extents.map(([start, end]) => (start + end) / 2);
    this.diagonal = Math.hypot(...extents.map(([start, end]) => end - start));
    this.sides = extents.map(([start, end]) => (end - start) / this.diagonal);
  }

  drawn(axis: number, x: number): number {
    return (x - this.centre[axis]) / this.diagonal;
  }

  actual(point: Vector3): number[] {
    return point.toArray().map((x, axis) => this.centre[axis] + x * this.diagonal);
  }
}

function sliceGeometry({ plane }: Scene, fit: Fit): BufferGeometry {
  const corners = [0, 0, 1, 0, 1, 1, 0, 1];
  const positions = new Float32Array(12);
  for (let corner = 0; corner < 4; corner++) {
    for (const [k, axis] of plane.axes.entries()) {
      positions[3 * corner + axis] = (corners[2 * corner + k] - 0.5) * fit.sides[axis];
    }
    if (plane.normal)
      positions[3 * corner + plane.normal.axis] = fit.drawn(plane.normal.axis, plane.normal.at);
  }
  return new BufferGeometry()
    .setAttribute('position', new BufferAttribute(positions, 3))
    .setAttribute('uv', new BufferAttribute(Float32Array.from(corners), 2))
    .setIndex([0, 1, 2, 0, 2, 3]);
}

function surfaceGeometry(
  { frame, values, scale }: Scene,
  fit: Fit,
  field: Float64Array,
  level: number,
): BufferGeometry {
  const counts = frame.coordinates.map((nodes) => nodes.length);
  const { triangles, sample } = isosurface(counts, field, level);
  const strides = [1, counts[0], counts[0] * counts[1]];
  const indexOf = (node: number, axis: number): number =>
    Math.floor(node / strides[axis]) % counts[axis];
  const position = (node: number, axis: number): number =>
    fit.drawn(axis, frame.coordinates[axis][indexOf(node, axis)]);
  const slope = (node: number, axis: number): number => {
    const behind = indexOf(node, axis) > 0 ? node - strides[axis] : node;
    const ahead = indexOf(node, axis) < counts[axis] - 1 ? node + strides[axis] : node;
    return (
      (field[ahead] - field[behind]) / level / (position(ahead, axis) - position(behind, axis))
    );
  };
  const vectors = (component: (node: number, axis: number) => number): BufferAttribute => {
    const along = counts.map((_, axis) => sample((node) => component(node, axis)));
    const packed = new Float32Array(3 * along[0].length);
    return new BufferAttribute(
      packed.map((_, n) => along[n % 3][Math.floor(n / 3)]),
      3,
    );
  };
  const [low, high] = scale.range;
  const levels = new Float32Array(sample((node) => (values[node] - low) / (high - low)));
  return new BufferGeometry()
    .setAttribute('position', vectors(position))
    .setAttribute('normal', vectors(slope))
    .setAttribute('level', new BufferAttribute(levels, 1))
    .setIndex(new BufferAttribute(triangles, 1));
}

/** The level of Q that the settings ask for: a fraction of its peak away from the domain's edges. */
function vortexLevel({ frame, settings }: Scene): number | undefined {
  if (settings.vortexLevel === undefined) return undefined;
  const peak = spreadOf(frame, 'peak', fieldOf(frame, 'Q')).bulk[1];
  return peak > 0 ? settings.vortexLevel * peak : undefined;
}

/** A 3D flow in perspective: its box, a slice, and the surfaces of bodies, the interface and Q. */
export class SpaceView implements View {
  readonly controls: OrbitControls;
  private readonly camera = new PerspectiveCamera(28, 1, 0.02, 50);
  private readonly box = new LineSegments(
    new EdgesGeometry(new BoxGeometry()),
    new LineBasicMaterial({ color: 0x5a606a }),
  );
  private readonly slice = new Mesh(new BufferGeometry(), fieldMaterial());
  private readonly surfaces = [BODY_COLOUR, INTERFACE_COLOUR, undefined].map(
    (tint) => new Mesh(new BufferGeometry(), surfaceMaterial(tint)),
  );
  private readonly world = new Group().add(this.box, this.slice, ...this.surfaces);
  private loaded?: { scene: Scene; fit: Fit; level?: number };
  private size = new Vector2(1, 1);

  constructor(
    private readonly graphics: Graphics,
    canvas: HTMLCanvasElement,
  ) {
    this.camera.position.set(1.12, 0.85, 1.92);
    this.controls = new OrbitControls(this.camera, canvas);
    this.controls.minDistance = 0.1;
    this.controls.maxDistance = 10;
  }

  reset(): void {
    this.controls.reset();
  }

  pointAt(x: number, y: number): number[] | undefined {
    const ray = new Raycaster();
    ray.setFromCamera(
      new Vector2((2 * x) / this.size.x - 1, 1 - (2 * y) / this.size.y),
      this.camera,
    );
    const [hit] = ray.intersectObjects(
      [this.slice, ...this.surfaces].filter((mesh) => mesh.visible),
    );
    return hit && this.loaded?.fit.actual(hit.point);
  }

  draw(paper: Paper, scene: Scene): void {
    const { context, height, textSize: size } = paper;
    const width = Math.max(8, Math.round(paper.width - BAR_ROOM * size));
    const renderer = this.graphics.rendererFor(scene.frame.coordinates, width, height);
    if (!renderer) throw new Error('WebGL has stopped. Clear "3D" to see a slice.');
    if (scene !== this.loaded?.scene) this.load(scene, size);
    this.size.set(width, height);
    this.camera.aspect = width / height;
    this.camera.zoom = Math.min(1, this.camera.aspect);
    this.camera.updateProjectionMatrix();
    renderer.render(this.world, this.camera);
    context.drawImage(renderer.domElement, 0, 0);

    const level = this.loaded?.level;
    const caption = [scene.caption, level !== undefined && `Q = ${formatNumber(level, 3)}`]
      .filter(Boolean)
      .join(', ');
    const room = {
      left: 0,
      top: Math.round(2 * size),
      width,
      height: Math.round(height - 4 * size),
    };
    paintMarks(context, [
      ...this.axisLabels(scene, size),
      ...legendMarks({ ...scene, caption }, room, paper),
    ]);
  }

  private load(scene: Scene, size: number): void {
    const { frame, settings } = scene;
    const fit = new Fit(frame);
    const level = vortexLevel(scene);
    this.loaded = { scene, fit, level };
    this.box.scale.fromArray(fit.sides);
    this.slice.geometry.dispose();
    this.slice.geometry = sliceGeometry(scene, fit);
    this.slice.visible = settings.slice.shown;
    loadField(this.slice.material, scene, size);

    const fields = [
      bodyShape(frame),
      settings.showInterface && frame.fields.phase,
      level !== undefined && fieldOf(frame, 'Q'),
    ];
    for (const [k, mesh] of this.surfaces.entries()) {
      const field = fields[k];
      mesh.geometry.dispose();
      mesh.geometry = field
        ? surfaceGeometry(scene, fit, field, k === 2 ? (level ?? 0) : 0.5)
        : new BufferGeometry();
      mesh.visible = Boolean(field);
      loadColours(mesh.material, scene.scale.map);
    }
  }

  /** The name and the ends of each axis, beside the one of its edges that lies outermost. */
  private axisLabels({ frame }: Scene, size: number): Mark[] {
    const onScreen = (point: Vector3): Vector2 => {
      const { x, y } = point.clone().multiply(this.box.scale).project(this.camera);
      return new Vector2((x + 1) / 2, (1 - y) / 2).multiply(this.size);
    };
    const middle = onScreen(new Vector3());
    return frame.coordinates.flatMap((nodes, axis) => {
      const edges = [0, 1, 2, 3].map((k) =>
        new Vector3()
          .setComponent((axis + 1) % 3, (k & 1) - 0.5)
          .setComponent((axis + 2) % 3, (k >> 1) - 0.5),
      );
      const at = (edge: Vector3, along: number): Vector2 =>
        onScreen(edge.clone().setComponent(axis, along));
      const direction = at(new Vector3(), 0.5).sub(at(new Vector3(), -0.5)).normalize();
      const outward = new Vector2(-direction.y, direction.x);
      // Labels go below an axis, or to the left of an upright one.
      if (outward.y - 0.3 * outward.x < 0) outward.negate();
      const reach = (edge: Vector3): number => at(edge, 0).sub(middle).dot(outward);
      const edge = edges.reduce((best, each) => (reach(each) > reach(best) ? each : best));
      const [start, end] = extentOf(nodes).map((x) => formatNumber(x, 3));
      return [start, AXIS_NAMES[axis], end].map((text, k): Mark => {
        const { x, y } = at(edge, (k - 1) / 2)
          .addScaledVector(outward, 1.7 * size)
          .addScaledVector(direction, (1 - k) * 1.4 * size);
        return {
          kind: 'text',
          text,
          x,
          y: y + 0.35 * size,
          size: k === 1 ? 1.15 * size : size,
          anchor: 'middle',
        };
      });
    });
  }
}
