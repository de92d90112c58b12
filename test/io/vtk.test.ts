import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { InputError } from '../../src/errors.ts';
import type { Frame } from '../../src/grid/frame.ts';
import { writeAtomically } from '../../src/io/files.ts';
import { formatCollection, parseCollection } from '../../src/io/vtk-collection.ts';
import { decodeFrame } from '../../src/io/vtk-reader.ts';
import { encodeFrame } from '../../src/io/vtk-writer.ts';
import { python } from '../support/programs.ts';
import { scratchFolder } from '../support/scratch.ts';

const AWKWARD_NAME = 'température <"&>';

function stretchedFrame(dimensions: number): Frame {
  const axes = [
    [-1, -0.9, -0.5, 0.25, 2],
    [0, 0.1, 0.4, 1],
    [3, 3.5, 5],
  ].slice(0, dimensions);
  const [xs, ys, zs = [0]] = axes;
  const sample = (at) =>
    Float64Array.from(zs.flatMap((z) => ys.flatMap((y) => xs.map((x) => at(x, y, z)))));
  return {
    time: 0.1 + 0.2,
    coordinates: axes.map((nodes) => Float64Array.from(nodes)),
    periodic: [false, true, false].slice(0, dimensions),
    fields: {
      u: sample((x) => x),
      v: sample((_x, y) => y),
      ...(dimensions === 3 ? { w: sample((_x, _y, z) => z) } : {}),
      p: sample((x, y, z) => x + 10 * y + 100 * z),
      [AWKWARD_NAME]: sample((x) => x / 3),
    },
  };
}

const bytesOf = (frame: Frame) => Buffer.concat([...encodeFrame(frame)]);

const VTK_READER = `
import json, sys
from vtkmodules.vtkIOXML import vtkXMLRectilinearGridReader
reader = vtkXMLRectilinearGridReader()
reader.SetFileName(sys.argv[1])
reader.Update()
grid = reader.GetOutput()
data = grid.GetPointData()
print(json.dumps({
    "bounds": grid.GetBounds(),
    "names": [data.GetArrayName(i) for i in range(data.GetNumberOfArrays())],
    "time": grid.GetFieldData().GetArray("TimeValue").GetValue(0),
    "nodes": [[grid.GetPoint(i), data.GetVectors().GetTuple(i), data.GetArray("p").GetValue(i)]
              for i in range(grid.GetNumberOfPoints())],
}))`;

describe.each([2, 3])('a %dD frame', (dimensions) => {
  const frame = stretchedFrame(dimensions);

  it('comes back bit for bit', () => {
    const read = decodeFrame(bytesOf(frame));
    expect(read).toEqual(frame);
    expect(Object.keys(read.fields)).toEqual(Object.keys(frame.fields));
  });

  it.skipIf(!python)("is neither shifted nor reversed in VTK's own reader", () => {
    const file = join(scratchFolder(), 'frame.vtr');
    writeAtomically(file, encodeFrame(frame));
    const { stdout, stderr } = spawnSync(python, ['-c', VTK_READER, file], { encoding: 'utf8' });
    expect(stderr).toBe('');

    const { bounds, names, time, nodes } = JSON.parse(stdout);
    expect(bounds).toEqual([-1, 2, 0, 1, ...(dimensions === 3 ? [3, 5] : [0, 0])]);
    expect(names).toEqual(['velocity', 'p', AWKWARD_NAME]);
    expect(time).toBe(frame.time);
    expect(nodes).toHaveLength(frame.fields.p.length);
    for (const [[x, y, z], velocity, p] of nodes) {
      expect(velocity).toEqual([x, y, z]);
      expect(p).toBe(x + 10 * y + 100 * z);
    }
  });
});

describe('a damaged frame', () => {
  const bytes = bytesOf(stretchedFrame(3));

  it('is refused when cut short', () => {
    expect(() => decodeFrame(bytes.subarray(0, -200), 'a.vtr')).toThrow(/a\.vtr: .*ends before/);
  });

  it('gives a frame that fits its grid or a clean error', () => {
    const damage = fc.array(fc.tuple(fc.nat(bytes.length - 1), fc.nat(255)), { maxLength: 4 });
    const property = fc.property(damage, (changes) => {
      const copy = Uint8Array.from(bytes);
      for (const [at, value] of changes) copy[at] = value;
      let frame: Frame;
      try {
        frame = decodeFrame(copy);
      } catch (error) {
        return error instanceof InputError;
      }
      return Object.values(frame.fields).every((values) => values.length === 60);
    });
    fc.assert(property, { seed: 1, numRuns: 500 });
  });
});

describe('a collection', () => {
  it('keeps every digit of its times', () => {
    const entries = [0, 1e-7, 0.1 + 0.2].map((time, i) => ({ time, file: `fields/f${i}.vtr` }));
    expect(parseCollection(formatCollection(entries))).toEqual(entries);
  });

  it.each(['../a.vtr', '/a.vtr', 'fields/../../a.vtr', 'fields/..'])('cannot name %s', (file) => {
    expect(() => parseCollection(formatCollection([{ time: 0, file }]))).toThrow(InputError);
  });
});
