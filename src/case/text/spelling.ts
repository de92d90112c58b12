import { isMap, isScalar, isSeq, Scalar, type YAMLMap } from 'yaml';
import * as z from 'zod';
import { InputError } from '../../errors.ts';
import { nameOf } from './locate.ts';

type Schema = z.core.$ZodType;

/** The one of some words that a text spells in any letter case, or else the text. */
function spelt(text: string, words: readonly unknown[]): string {
  const lower = text.toLowerCase();
  return (words.find((word) => String(word).toLowerCase() === lower) as string) ?? text;
}

/** The schemas that a value may match, with unions and optional values opened. */
function alternatives(schema: Schema): Schema[] {
  if (schema instanceof z.ZodOptional) return alternatives(schema.unwrap());
  return schema instanceof z.ZodUnion ? schema.options.flatMap(alternatives) : [schema];
}

/** A key as the schema spells it, and the schema of its value. */
function member(schema: Schema | undefined, written: string): [string, Schema | undefined] {
  for (const option of schema ? alternatives(schema) : []) {
    if (option instanceof z.ZodRecord) return [written, option.valueType];
    if (option instanceof z.ZodArray) return [written, option.element];
    if (option instanceof z.ZodObject) {
      const name = spelt(written, Object.keys(option.shape));
      return [name, Object.hasOwn(option.shape, name) ? option.shape[name] : undefined];
    }
  }
  return [written, undefined];
}

/** A path of keys, in the schema's letter case. */
export function respellPath(path: string[], root: Schema): string[] {
  let schema: Schema | undefined = root;
  return path.map((written) => {
    const [name, inner] = member(schema, written);
    schema = inner;
    return name;
  });
}

/**
 * Puts the format's own keys and words into the schema's letter case. Names that the user chose,
 * and formulas, keep theirs: `T` is not `t`.
 */
export function respell(node: unknown, schema: Schema | undefined, path: string[] = []): void {
  if (isMap(node)) respellMap(node, schema, path);
  if (isSeq(node)) {
    const [, element] = member(schema, '0');
    for (const [i, item] of node.items.entries()) respell(item, element, [...path, `${i}`]);
  }
  if (schema && isScalar(node) && typeof node.value === 'string') {
    const enums = alternatives(schema).filter((option) => option instanceof z.ZodEnum);
    const words = enums.flatMap(({ options }) => options);
    node.value = spelt(node.value, words);
  }
}

function respellMap(map: YAMLMap, schema: Schema | undefined, path: string[]): void {
  const seen = new Set<string>();
  for (const pair of map.items) {
    const [name, inner] = member(schema, nameOf(pair));
    const place = { key: [...path, name].join('.') };
    // zod passes over this key in silence.
    if (name === '__proto__')
      throw new InputError('This name is reserved.', 'Choose another.', place);
    if (seen.has(name)) {
      throw new InputError('This key is given twice, in other letter case.', 'Keep one.', place);
    }
    seen.add(name);
    if (name !== nameOf(pair)) {
      pair.key = Object.assign(new Scalar(name), pair.key, { value: name, source: name });
    }
    respell(pair.value, inner, [...path, name]);
  }
}
