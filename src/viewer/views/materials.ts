import {
  DataTexture,
  DoubleSide,
  FloatType,
  GLSL3,
  RawShaderMaterial,
  RedFormat,
  RGBAFormat,
  type Texture,
} from 'three';
import fieldFragment from '../../../shaders/field.frag';
import fieldVertex from '../../../shaders/field.vert';
import surfaceFragment from '../../../shaders/surface.frag';
import surfaceVertex from '../../../shaders/surface.vert';
import { bodyShape } from '../../render/body-shape.ts';
import { type ColourMap, colourTable, LEVELS } from '../../render/colour-maps.ts';
import { type Colour, INK } from '../../render/drawing/marks.ts';
import { BODY_COLOUR } from '../../render/overlays.ts';
import { isDark } from '../../render/picture.ts';
import { extentOf } from '../../render/plane.ts';
import type { Scene } from '../scene.ts';

const unitColour = (colour: Colour): number[] => colour.map((level) => level / 255);

function material(
  vertexShader: string,
  fragmentShader: string,
  names: string[],
): RawShaderMaterial {
  const uniforms = Object.fromEntries(names.map((name) => [name, { value: null }]));
  return new RawShaderMaterial({
    glslVersion: GLSL3,
    side: DoubleSide,
    vertexShader,
    fragmentShader,
    uniforms,
  });
}

/** The GPU frees a texture only when it is told to. */
function replaceTexture({ uniforms }: RawShaderMaterial, name: string, texture: Texture): void {
  uniforms[name].value?.dispose();
  uniforms[name].value = texture;
  texture.needsUpdate = true;
}

function colourTexture(map: ColourMap): Texture {
  return new DataTexture(
    Uint8Array.from(colourTable(map).flatMap((colour) => [...colour, 255])),
    LEVELS,
    1,
  );
}

function nodeTexture(coordinates: Float64Array[]): Texture {
  const width = Math.max(...coordinates.map((nodes) => nodes.length));
  const rows = new Float32Array(2 * width);
  for (const [axis, nodes] of coordinates.entries()) {
    const [start, end] = extentOf(nodes);
    rows.set(
      nodes.map((x) => (x - start) / (end - start)),
      axis * width,
    );
  }
  return new DataTexture(rows, width, 2, RedFormat, FloatType);
}

/** The field is scaled while in float64, so that a small change on a large mean survives. */
function valueTexture({ frame, plane, values, scale }: Scene): Texture {
  const [low, high] = scale.range;
  const field = plane.cut(values);
  const fractions = [frame.fields.phase, bodyShape(frame)].map((each) => each && plane.cut(each));
  const texels = new Float32Array(4 * field.length);
  for (let n = 0; n < field.length; n++) {
    texels[4 * n] = (field[n] - low) / (high - low);
    texels[4 * n + 1] = fractions[0]?.[n] ?? 0;
    texels[4 * n + 2] = fractions[1]?.[n] ?? 0;
  }
  return new DataTexture(
    texels,
    plane.coordinates[0].length,
    plane.coordinates[1].length,
    RGBAFormat,
    FloatType,
  );
}

export function fieldMaterial(): RawShaderMaterial {
  return material(fieldVertex, fieldFragment, [
    'values',
    'nodes',
    'colours',
    'ink',
    'bodyColour',
    'lineWidth',
    'haloWidth',
  ]);
}

/** Gives a field material the plane of a scene. `size` is that of the text, in pixels. */
export function loadField(target: RawShaderMaterial, scene: Scene, size: number): void {
  replaceTexture(target, 'values', valueTexture(scene));
  replaceTexture(target, 'nodes', nodeTexture(scene.plane.coordinates));
  replaceTexture(target, 'colours', colourTexture(scene.scale.map));
  target.uniforms.ink.value = unitColour(INK);
  target.uniforms.bodyColour.value = unitColour(BODY_COLOUR);
  target.uniforms.lineWidth.value = size / 8;
  target.uniforms.haloWidth.value = isDark(scene.scale.map) ? size / 4 : 0;
}

/** A lit surface of one colour or, without one, in the colours of the field. */
export function surfaceMaterial(tint?: Colour): RawShaderMaterial {
  const made = material(surfaceVertex, surfaceFragment, ['colours', 'tint']);
  made.uniforms.tint.value = tint ? [...unitColour(tint), 1] : [0, 0, 0, 0];
  return made;
}

export function loadColours(target: RawShaderMaterial, map: ColourMap): void {
  replaceTexture(target, 'colours', colourTexture(map));
}
