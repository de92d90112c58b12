import type { Body, Field } from '../../physics/problem.ts';
import type { Case } from '../schema.ts';
import { suggest } from '../suggest.ts';
import { resolveVelocity } from './boundaries.ts';
import { requireName } from './names.ts';
import { fieldOf, optional, refuse, type Scope, vectorOf } from './scope.ts';

const BODY_KEYS = ['region', 'u', 'v', 'w', 'centre'];

export function resolveBodies(scope: Scope, whole: Case): Body[] {
  const scalarNames = Object.keys(whole.scalars ?? {});
  return Object.entries(whole.bodies ?? {}).map(([name, source]) => {
    const key = `bodies.${name}`;
    requireName(name, key, ['errors', ...Object.keys(whole.probes ?? {})]);
    const scalars: Record<string, Field> = {};
    for (const [other, value] of Object.entries(source)) {
      if (BODY_KEYS.includes(other) || value === undefined) continue;
      if (!scalarNames.includes(other)) {
        refuse(
          `${key}.${other}`,
          'This is neither a key of a body nor one of the scalars.',
          suggest(other, [...BODY_KEYS, ...scalarNames]),
        );
      }
      scalars[other] = fieldOf(scope, source[other] ?? 0, `${key}.${other}`);
    }
    const region = fieldOf(scope, source.region, `${key}.region`);
    if (region.usesTime && typeof source.region !== 'function') {
      refuse(
        `${key}.region`,
        'Bodies are fixed, so a region cannot use t.',
        'Remove t, or solve in the frame that moves with the body.',
      );
    }
    return {
      name,
      region,
      velocity: resolveVelocity(scope, source, key),
      scalars,
      centre: optional(vectorOf, scope, source.centre, `${key}.centre`),
    };
  });
}
