import type { AxisSpec } from '../../grid/axis.ts';
import { fieldVariables, type Measure, type Reduction } from '../check.ts';
import { compileFormula } from '../formula.ts';
import { CURVE_ERRORS, STATISTICS } from '../schema/checks.ts';
import type { Case } from '../schema.ts';
import { parseFormula } from '../syntax.ts';
import { pointOf } from './grid.ts';
import { atKey, numberOf, refuse, type Scope, whole } from './scope.ts';

export type CheckSource = NonNullable<Case['checks']>[string];

/** What a check can be about. */
export interface CheckScope extends Scope {
  axes: AxisSpec[];
  fields: string[];
}

type PlaceKey = 'at' | 'minus' | 'from' | 'to';

const SERIES_KEYS = ['from', 'to', 'take', 'level', 'nth', 'curveScale', 'curveShift'] as const;
const MEASURE_KEYS = ['at', 'minus', 'rate', 'track', ...SERIES_KEYS] as const;

/** For each kind of measure, its name in messages and the keys that it reads. */
const KINDS: Record<Measure['kind'], [string, (typeof MEASURE_KEYS)[number][]]> = {
  quantity: ['a quantity', []],
  point: ['a field at a point', ['at', 'minus', 'track']],
  line: ['a field along a line', ['track', ...SERIES_KEYS]],
  domain: ['a field over the whole domain', ['take', 'track']],
  instant: ['the history at a time', ['at', 'minus', 'rate']],
  window: ['the history', ['rate', ...SERIES_KEYS]],
};

const OVER_DOMAIN = ['min', 'max', 'mean', 'rms'];

function hasCurve(source: CheckSource): boolean {
  return [source, ...(source.references ?? [])].some(({ curve }) => curve !== undefined);
}

export function resolveMeasure(scope: CheckScope, source: CheckSource, key: string): Measure {
  const formula = resolveFormula(scope, source, key);
  const kind = kindOf(source);
  requireApplicable(scope, source, kind, key);

  const point = (name: PlaceKey): number[] => {
    const given = source[name];
    if (Array.isArray(given)) return pointOf(scope, scope.axes, given, `${key}.${name}`);
    return refuse(`${key}.${name}`, 'A point is needed here.', 'Give one, as in [0.5, 0].');
  };
  const time = (name: PlaceKey): number | undefined => {
    const given = source[name];
    if (Array.isArray(given))
      refuse(`${key}.${name}`, 'A time is needed here.', 'Give one number.');
    return given === undefined ? undefined : numberOf(scope, given, `${key}.${name}`);
  };
  const rate = source.rate ?? false;

  switch (kind) {
    case 'quantity':
      return { kind, formula };
    case 'point': {
      const minus = source.minus === undefined ? undefined : point('minus');
      return { kind, formula, at: point('at'), minus };
    }
    case 'line': {
      const [from, to] = [point('from'), point('to')];
      if (from.every((x, axis) => x === to[axis])) {
        refuse(`${key}.to`, 'The line has no length.', 'Move one end, or use at for a point.');
      }
      return { kind, formula, from, to, ...resolveReduction(scope, source, key) };
    }
    case 'domain':
      if (source.take && OVER_DOMAIN.includes(source.take)) {
        return { kind, formula, take: source.take };
      }
      return refuse(
        key,
        'The check does not say where to measure the field.',
        `Give at, or from and to, or over the whole domain take: ${OVER_DOMAIN.join(', ')}.`,
      );
    case 'instant':
      return { kind, formula, rate, at: time('at') ?? 0, minus: time('minus') };
    case 'window': {
      const [from, to] = [time('from'), time('to')];
      if (from !== undefined && to !== undefined && to <= from) {
        refuse(`${key}.to`, `The window runs from ${from} to ${to}.`, 'End it after its start.');
      }
      return { kind, formula, rate, from, to, ...resolveReduction(scope, source, key) };
    }
  }
}

function kindOf(source: CheckSource): Measure['kind'] {
  if (source.quantity !== undefined) return 'quantity';
  if (source.history !== undefined) return source.at === undefined ? 'window' : 'instant';
  if (source.at !== undefined) return 'point';
  return source.from === undefined && source.to === undefined ? 'domain' : 'line';
}

function resolveFormula(scope: CheckScope, source: CheckSource, key: string): string {
  const given = (['quantity', 'field', 'history'] as const).filter((name) => name in source);
  if (given.length !== 1) {
    refuse(key, 'A check measures one thing.', 'Give exactly one of quantity, field and history.');
  }
  const formula = source[given[0]] ?? '';
  const variables = fieldVariables(scope.fields, scope.dimensions).map(({ name }) => name);
  // Only the run knows its quantities and columns, so for those only the syntax is checked here.
  atKey(`${key}.${given[0]}`, () =>
    given[0] === 'field'
      ? compileFormula(formula, { constants: scope.parameters, variables })
      : parseFormula(formula),
  );
  return formula;
}

function requireApplicable(
  scope: Scope,
  source: CheckSource,
  kind: Measure['kind'],
  key: string,
): void {
  const [what, keys] = KINDS[kind];
  const stray = MEASURE_KEYS.find((name) => source[name] !== undefined && !keys.includes(name));
  if (stray) refuse(`${key}.${stray}`, `This does not apply to ${what}.`, 'Remove it.');
  if (hasCurve(source) && kind !== 'line' && kind !== 'window') {
    refuse(key, `A curve does not apply to ${what}.`, 'Measure along a line or in the history.');
  }
  if (scope.steady && (source.history !== undefined || source.track)) {
    refuse(key, 'A steady case has no history in time.', 'Use quantity or field, without track.');
  }
  if (source.track && hasCurve(source)) {
    refuse(`${key}.track`, 'The error from a curve cannot be tracked.', 'Remove it.');
  }
}

function resolveReduction(scope: Scope, source: CheckSource, key: string): Reduction {
  const curve = hasCurve(source);
  const choices: readonly string[] = curve ? CURVE_ERRORS : STATISTICS;
  const take = source.take ?? (curve ? 'maxError' : undefined);
  if (take === undefined || !choices.includes(take)) {
    refuse(
      `${key}.take`,
      `A check ${curve ? 'with' : 'without'} a curve must say which number to take.`,
      `Use one of: ${choices.join(', ')}.`,
    );
  }

  const applies = {
    level: take === 'crossing',
    nth: ['crossing', 'peak', 'wherePeak'].includes(take),
    curveScale: curve,
    curveShift: curve,
  };
  for (const name of ['level', 'nth', 'curveScale', 'curveShift'] as const) {
    if (source[name] !== undefined && !applies[name]) {
      refuse(`${key}.${name}`, `This does not apply to take: ${take}.`, 'Remove it.');
    }
  }
  const nth = whole(scope, source.nth ?? 1, `${key}.nth`);
  if (nth === 0) refuse(`${key}.nth`, 'This is 0.', 'Count from 1, or from -1 at the far end.');
  return { take, level: numberOf(scope, source.level ?? 0, `${key}.level`), nth };
}
