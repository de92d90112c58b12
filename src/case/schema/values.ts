import * as z from 'zod';
import { quote, suggest } from '../suggest.ts';

/** A field given in code. Only a force or a source is passed the velocity. */
export type FieldFunction = (
  x: number,
  y: number,
  z: number,
  t: number,
  u: number,
  v: number,
  w: number,
) => number;

type Complaint = (issue: { input?: unknown }) => string;

/** zod keeps one message for an issue, so the fault and the remedy are its two lines. */
export function expecting(what: string): Complaint {
  return ({ input }) => {
    const fault = input === undefined ? 'This key is missing.' : `This is ${described(input)}.`;
    return `${fault}\nGive ${what}.`;
  };
}

function described(input: unknown): string {
  if (input === null) return 'empty';
  if (Array.isArray(input)) return `a list of ${input.length}`;
  if (typeof input === 'string') return `the text ${quote(input)}`;
  if (typeof input === 'function') return 'a function';
  return typeof input === 'object' ? 'a map of keys' : String(input);
}

export const number = z.union([z.number(), z.string()], {
  error: expecting('a finite number, or a formula of the parameters'),
});

export const fieldFunction = z.custom<FieldFunction>((value) => typeof value === 'function');

export const field = z.union([z.number(), z.string(), fieldFunction], {
  error: expecting('a finite number, or a formula (in quotes if it has a colon)'),
});

export const text = z.union([z.string(), z.number()], { error: expecting('text') });

export const flag = z.boolean({ error: expecting('true or false') });

export const interval = z.tuple([number, number], {
  error: expecting('two numbers, as in [0, 1.5], with a point for decimals'),
});

export function list<Item extends z.ZodType>(item: Item, example: string): z.ZodArray<Item> {
  return z.array(item, { error: expecting(`a list, as in ${example}`) });
}

export const vector = list(number, '[0, 1]');

export function word<const Words extends readonly string[]>(
  words: Words,
): z.ZodEnum<z.core.util.ToEnum<Words[number]>> {
  return z.enum(words, {
    error: (issue) =>
      typeof issue.input === 'string'
        ? `${quote(issue.input)} is not a choice here.\n${suggest(issue.input, words)}`
        : expecting(`one of: ${words.join(', ')}`)(issue),
  });
}

/** A map with these keys and no others. */
export function section<Shape extends z.ZodRawShape>(
  shape: Shape,
): z.ZodObject<Shape, z.core.$strict> {
  const keys = Object.keys(shape).filter((key) => key !== '$schema');
  return z.strictObject(shape, {
    error: (issue) =>
      issue.code === 'unrecognized_keys'
        ? `This key is unknown.\n${suggest(issue.keys[0], keys)}`
        : expecting(`a map with keys from: ${keys.join(', ')}`)(issue),
  });
}

/** A map whose keys the user chooses. */
export function named<Item extends z.ZodType>(item: Item): z.ZodRecord<z.ZodString, Item> {
  return z.record(z.string(), item, { error: expecting('a map of names, as in { name: ... }') });
}
