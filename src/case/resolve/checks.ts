import type { Check, Reference } from '../check.ts';
import type { Case } from '../schema.ts';
import { type CheckScope, type CheckSource, resolveMeasure } from './measure.ts';
import { requireName } from './names.ts';
import { nonNegative, numberOf, optional, positive, refuse, type Scope } from './scope.ts';

/** A tracked check becomes a column beside these. */
const COLUMNS = [
  ...['time', 'kineticEnergy', 'maxSpeed', 'volume', 'circularity'],
  ...['X', 'Y', 'Z'].flatMap((axis) => [`centroid${axis}`, `velocity${axis}`]),
];

export function resolveChecks(scope: CheckScope, source: Case['checks'] = {}): Check[] {
  return Object.entries(source).map(([name, check]) => {
    const key = `checks.${name}`;
    requireName(name, key, check.track ? COLUMNS : []);
    const measure = resolveMeasure(scope, check, key);
    return { name, measure, track: check.track ?? false, ...chooseReference(scope, check, key) };
  });
}

/** The reference for the case's parameters, and any reason not to judge by it. */
function chooseReference(
  scope: Scope,
  check: CheckSource,
  key: string,
): Pick<Check, 'reference' | 'skip'> {
  const holds = (when: CheckSource['when'], owner: string): boolean =>
    numberOf(scope, when ?? 1, `${owner}.when`) !== 0;
  const unmet = holds(check.when, key) ? undefined : `It applies when ${check.when}.`;
  const skip = check.skip === undefined ? unmet : String(check.skip);
  if (!check.references) {
    const reference = resolveReference(scope, check, key);
    return { reference: skip === undefined ? reference : undefined, skip };
  }

  const fitting = check.references.flatMap((alternative, i) => {
    const owner = `${key}.references.${i}`;
    const reference = resolveReference(scope, { ...check, ...alternative }, owner);
    return holds(alternative.when, owner) ? [reference] : [];
  });
  if (fitting.length > 0) return { reference: check.skip ? undefined : fitting[0], skip };
  const conditions = check.references.map(({ when }) => when).join(', or ');
  return { skip: `It has a reference only when ${conditions}.` };
}

function resolveReference(scope: Scope, source: CheckSource, key: string): Reference | undefined {
  const [expected, atLeast, atMost] = (['expected', 'atLeast', 'atMost'] as const).map((name) =>
    optional(numberOf, scope, source[name], `${key}.${name}`),
  );
  const curve = resolveCurve(scope, source, key);
  const { tolerance, relative } = resolveTolerance(scope, source.tolerance, `${key}.tolerance`);
  const bounded = atLeast !== undefined || atMost !== undefined;

  if (curve && (expected !== undefined || bounded)) {
    refuse(key, 'A curve is the whole reference.', 'Remove expected, atLeast and atMost.');
  }
  if (tolerance !== undefined && expected === undefined && !curve) {
    refuse(`${key}.tolerance`, 'There is nothing to be near.', 'Add expected or curve.');
  }
  if (relative && (expected === 0 || curve?.some(([, value]) => value === 0))) {
    refuse(`${key}.tolerance`, 'A percentage of 0 allows no error.', 'Give an absolute tolerance.');
  }
  if (atLeast !== undefined && atMost !== undefined && atLeast > atMost) {
    refuse(`${key}.atLeast`, `${atLeast} is above atMost, ${atMost}.`, 'Swap the bounds.');
  }
  if (expected === undefined && !curve && !bounded) return undefined;
  const citation = source.citation?.toString();
  return { expected, curve, tolerance, relative, atLeast, atMost, citation };
}

function resolveTolerance(
  scope: Scope,
  source: CheckSource['tolerance'],
  key: string,
): Pick<Reference, 'tolerance' | 'relative'> {
  if (typeof source === 'string' && source.trimEnd().endsWith('%')) {
    const percent = nonNegative(scope, source.trimEnd().slice(0, -1), key);
    return { tolerance: percent / 100, relative: true };
  }
  return { tolerance: optional(nonNegative, scope, source, key), relative: false };
}

function resolveCurve(scope: Scope, source: CheckSource, key: string): Reference['curve'] {
  if (source.curve?.length === 0) refuse(`${key}.curve`, 'It has no points.', 'Give at least one.');
  const scale = positive(scope, source.curveScale ?? 1, `${key}.curveScale`);
  const shift = numberOf(scope, source.curveShift ?? 0, `${key}.curveShift`);
  return source.curve?.map((point, i) => {
    const [position, value] = point.map((entry) => numberOf(scope, entry, `${key}.curve.${i}`));
    return [position * scale + shift, value];
  });
}
