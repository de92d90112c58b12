import type { Body, Field } from '../../physics/problem.ts';
import { CASE_LIMITS } from '../limits.ts';
import { polygonDistance, signedArea, type Vertex } from '../polygon.ts';
import { body } from '../schema/physics.ts';
import type { Case } from '../schema.ts';
import { placed } from '../shapes.ts';
import { resolveScalarValues, resolveVelocity } from './boundaries.ts';
import { requireName } from './names.ts';
import { fieldOf, numberOf, optional, positive, refuse, type Scope, vectorOf } from './scope.ts';

type BodySource = NonNullable<Case['bodies']>[string];

const BODY_KEYS = Object.keys(body.shape);

/** These begin the names of other quantities. */
const TAKEN = ['errors', 'left', 'right', 'bottom', 'top', 'back', 'front'];

export function resolveBodies(scope: Scope, whole: Case): Body[] {
  const sources = Object.entries(whole.bodies ?? {});
  const points = sources.reduce(
    (sum, [, { outline }]) =>
      sum + (typeof outline === 'object' ? (outline.points?.length ?? 0) : 0),
    0,
  );
  if (points > CASE_LIMITS.outlinePoints) {
    refuse(
      'bodies',
      `The outlines have ${points} points.`,
      `Thin them to at most ${CASE_LIMITS.outlinePoints} in all.`,
    );
  }
  return sources.map(([name, source]) => {
    const key = `bodies.${name}`;
    requireName(name, key, [...TAKEN, ...Object.keys(whole.probes ?? {})]);
    const given = (part: 'speed' | 'length' | 'area'): number | undefined =>
      optional(positive, scope, source.reference?.[part], `${key}.reference.${part}`);
    return {
      name,
      scalars: resolveScalarValues(scope, whole, source, key, { kind: 'body', keys: BODY_KEYS }),
      region: resolveRegion(scope, source, key),
      velocity: resolveVelocity(scope, source, key),
      centre: optional(vectorOf, scope, source.centre, `${key}.centre`),
      reference: { speed: given('speed'), length: given('length'), area: given('area') },
    };
  });
}

function resolveRegion(scope: Scope, { region, outline }: BodySource, key: string): Field {
  if (region === undefined && outline !== undefined)
    return resolveOutline(scope, outline, `${key}.outline`);
  if (region === undefined || outline !== undefined) {
    refuse(
      key,
      `The body has ${region === undefined ? 'no shape' : 'two shapes'}.`,
      "Give it either a region, as in region: 'circle(0, 0, 0.5)', or an outline.",
    );
  }
  const field = fieldOf(scope, region, `${key}.region`);
  if (field.usesTime && typeof region !== 'function') {
    refuse(
      field.key,
      'Bodies are fixed, so a region cannot use t.',
      'Remove t, or solve in the frame that moves with the body.',
    );
  }
  return field;
}

function resolveOutline(
  scope: Scope,
  source: NonNullable<BodySource['outline']>,
  key: string,
): Field {
  if (typeof source === 'string' || source.file !== undefined)
    refuse(key, 'No file can be read here.', 'List the coordinates under outline.points.');
  const vertices = (source.points ?? []).map(
    ([x, y], i): Vertex => [
      numberOf(scope, x, `${key}.points.${i}`),
      numberOf(scope, y, `${key}.points.${i}`),
    ],
  );
  if (vertices.length < 3 || !(Math.abs(signedArea(vertices)) > 0)) {
    refuse(
      key,
      'The outline encloses nothing.',
      'Give a file, or at least three points in order around it.',
    );
  }
  const distance = polygonDistance(vertices);
  const [atX, atY] = (source.at ?? [0, 0]).map((entry) => numberOf(scope, entry, `${key}.at`));
  const scale = positive(scope, source.scale ?? 1, `${key}.scale`);
  const angle = numberOf(scope, source.angle ?? 0, `${key}.angle`);
  return {
    at: (x, y) => placed(distance, x - atX, y - atY, scale, angle),
    key,
    usesTime: false,
    usesVelocity: false,
  };
}
