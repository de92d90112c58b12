import { type Document, isMap, isNode, isPair, isScalar, isSeq, type Pair } from 'yaml';

/** The line, counted from 1, that holds a character. */
export function lineAt(text: string, offset: number): number {
  return text.slice(0, offset).split('\n').length;
}

export function nameOf(pair: Pair): string {
  return String(isScalar(pair.key) ? pair.key.value : pair.key);
}

/** The dotted key of the last node of a path from the document's root. */
export function keyOf(path: readonly unknown[]): string {
  return path
    .filter(isPair)
    .map((pair) => nameOf(pair))
    .join('.');
}

/** Where the text has a dotted key, or else as much of it as there is. */
export function findKey(document: Document, key: string): { offset?: number; whole: boolean } {
  let node: unknown = document.contents;
  let offset = document.contents?.range?.[0];
  let rest = `${key}.`;
  while (rest) {
    const entry = entriesOf(node).find(({ name }) => rest.startsWith(`${name}.`));
    if (!entry || !isNode(entry.start) || !entry.start.range) break;
    offset = entry.start.range[0];
    node = entry.value;
    rest = rest.slice(entry.name.length + 1);
  }
  return { offset, whole: rest === '' };
}

function entriesOf(node: unknown): { name: string; start: unknown; value: unknown }[] {
  if (isSeq(node)) return node.items.map((item, i) => ({ name: `${i}`, start: item, value: item }));
  if (!isMap(node)) return [];
  return node.items.map((pair) => ({ name: nameOf(pair), start: pair.key, value: pair.value }));
}
