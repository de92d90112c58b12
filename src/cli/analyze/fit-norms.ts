import { InvalidArgumentError, Option } from 'commander';
import type { Limits, NormOptions } from '../../analysis/fit/limited.ts';
import { finiteNumber } from '../options.ts';

export interface NormFlags extends Pick<NormOptions, 'norm'> {
  bounds?: { curve?: Limits; parameters: Record<string, Limits> };
}

/** Gathers `low,high` and `name=low,high` over repeated flags. An empty or infinite side is open. */
function limits(
  text: string,
  earlier: NormFlags['bounds'] = { parameters: {} },
): NormFlags['bounds'] {
  const [, name, low, high] = /^(?:\s*([^=,\s]+)\s*=)?([^=,]*),([^=,]*)$/.exec(text) ?? [];
  if (low === undefined) {
    throw new InvalidArgumentError(
      'Write low,high for the fitted values, or k=low,high for a parameter. Either limit may be left out.',
    );
  }
  const side = (word: string, open: number): number =>
    /^\s*([+-]?inf(inity)?)?\s*$/i.test(word) ? open : finiteNumber(word.trim());
  const range = [side(low, -Infinity), side(high, Infinity)] as const;
  if (name === undefined) return { ...earlier, curve: range };
  return { ...earlier, parameters: { ...earlier.parameters, [name]: range } };
}

export function normOption(): Option {
  const description =
    'l2 is least squares (the default), l1 ignores spikes, max bounds the worst error';
  return new Option('--norm <norm>', description).choices(['l2', 'l1', 'max']);
}

export function boundsOption(): Option {
  const description =
    'limits on the formula everywhere in the range of the data, or on a parameter';
  return new Option('--bounds <[name=]low,high>', description).argParser(limits);
}
