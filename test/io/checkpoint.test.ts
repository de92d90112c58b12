import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { InputError } from '../../src/errors.ts';
import { readCheckpoint, writeCheckpoint } from '../../src/io/checkpoint.ts';
import { writeAtomically } from '../../src/io/files.ts';
import { scratchFolder } from '../support/scratch.ts';

const checkpoint = {
  time: 0.1 + 0.2,
  rows: 4,
  nodes: [[0, 1 / 3]],
  caseText: 'title: é\n',
  snapshot: {
    numbers: { step: Number.POSITIVE_INFINITY, zero: -0, unset: Number.NaN },
    fields: { u: Float64Array.of(9, Math.PI, 5e-324).subarray(1), none: new Float64Array(0) },
  },
};

function saved() {
  const file = join(scratchFolder(), 'checkpoint.bin');
  writeCheckpoint(file, checkpoint);
  return file;
}

describe('a checkpoint', () => {
  it('comes back bit for bit', () => {
    expect(readCheckpoint(saved())).toEqual(checkpoint);
  });

  it('is refused if any one byte changes, or if it ends at any byte too soon', () => {
    const file = saved();
    const bytes = readFileSync(file);
    for (let at = 0; at < bytes.length; at++) {
      for (const damaged of [bytes.with(at, bytes[at] ^ 4), bytes.subarray(0, at)]) {
        writeFileSync(file, damaged);
        expect(() => readCheckpoint(file)).toThrow(InputError);
      }
    }
  });

  it('stays whole when the next one fails half way', () => {
    const file = saved();
    function* failing() {
      yield Uint8Array.of(1, 2, 3);
      throw new Error('full');
    }
    expect(() => writeAtomically(file, failing())).toThrow('full');
    expect(readCheckpoint(file)).toEqual(checkpoint);
    expect(readdirSync(dirname(file))).toEqual(['checkpoint.bin']);
  });
});
