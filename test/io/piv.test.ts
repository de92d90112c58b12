import { existsSync } from 'node:fs';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { InputError } from '../../src/errors.ts';
import { readMeasurement } from '../../src/io/data-file.ts';
import { parseMeasurement } from '../../src/io/piv.ts';

/** Three by two vectors in mm and m/s, top row first. The second of the top row is bad. */
const POINTS = [
  [1, 4, 0.4, -4],
  [2, 4, 0, 0],
  [3, 4, 0.6, -6],
  [1, 2, 0.1, -1],
  [2, 2, 0.2, -2],
  [3, 2, 0.3, -3],
];
const rows = (format) => POINTS.map((point, k) => format(point, k === 1)).join('\n');

const EXPORTS = {
  TSI: `TITLE="C:\\run 1.vec" VARIABLES="X mm", "Y mm", "U m/s", "V m/s", "CHC", ZONE I=3, J=2, F=POINT\n${rows((point, bad) => [...point, bad ? -1 : 1].join(', '))}`,
  DaVis: `#DaVis 8.1.6 2D-vector 32 2 3 "position" "mm" "position" "mm" "velocity" "m/s"\n${rows((point) => point.join('\t').replaceAll('.', ','))}`,
  Tecplot: `TITLE = "B00001"\nVARIABLES = "x [mm]", "y [mm]", "Vx [m/s]", "Vy [m/s]", "isValid"\nZONE T="Frame 0", I=3, J=2, F=POINT\n${rows((point, bad) => [...point, bad ? 0 : 1].join(' '))}`,
  OpenPIV: `# x\ty\tu\tv\tflags\tmask\n${rows(([x, y, u, v], bad) => [x / 1000, y / 1000, u, v, Number(bad), 0].join('\t'))}`,
  CSV: `Velocity v [cm/s];Velocity u [m/s];Y (mm);X (mm)\n${rows(([x, y, u, v], bad) => (bad ? '' : [100 * v, u, y, x].join(';')))}`,
};

function expectPoints({ frame, valid }) {
  const close = (values) =>
    values.map((value) => (Number.isNaN(value) ? value : expect.closeTo(value, 12)));
  expect(frame.coordinates.map((axis) => [...axis])).toEqual([
    close([1e-3, 2e-3, 3e-3]),
    close([2e-3, 4e-3]),
  ]);
  expect([...frame.fields.u]).toEqual(close([0.1, 0.2, 0.3, 0.4, NaN, 0.6]));
  expect([...frame.fields.v]).toEqual(close([-1, -2, -3, -4, NaN, -6]));
  expect([...valid]).toEqual([1, 1, 1, 1, 0, 1]);
}

test.each(Object.entries(EXPORTS))('%s, with y falling or rising', (format, text) => {
  expect(parseMeasurement(text)).toMatchObject({ format, warnings: [] });
  expectPoints(parseMeasurement(text));
  const lines = text.split('\n');
  expectPoints(parseMeasurement([...lines.slice(0, -6), ...lines.slice(-6).reverse()].join('\n')));
});

test('OpenPIV without a header says what it assumed', () => {
  const measurement = parseMeasurement(EXPORTS.OpenPIV.replace(/.*\n/, ''));
  expectPoints(measurement);
  expect(measurement.warnings[0]).toMatch(/x, y, u, v and flags/);
});

test('pixels are converted by the calibration, or left with a warning', () => {
  const pixels = EXPORTS.TSI.replaceAll(/ mm| m\/s/g, ' pixel');
  const calibration =
    'DATASETAUXDATA MicrometersPerPixelX="1000.0" DATASETAUXDATA MicrometersPerPixelY="1000.0" DATASETAUXDATA MicrosecondsPerDeltaT="1000.0" ZONE';
  expectPoints(parseMeasurement(pixels.replace('ZONE', calibration)));
  expect(parseMeasurement(pixels)).toMatchObject({
    isSI: false,
    warnings: [expect.stringMatching(/x in pixel/)],
  });
});

test('other fields, a third axis and the time are kept', () => {
  const corners = Array.from({ length: 8 }, (_, k) => [k & 1, (k >> 1) & 1, k >> 2, 250, k]);
  const { frame } = parseMeasurement(`x,y,z,t (ms),Phase\n${corners.reverse().join('\n')}`);
  expect(frame).toMatchObject({ time: 0.25, periodic: [false, false, false] });
  expect([...frame.fields.phase]).toEqual([0, 1, 2, 3, 4, 5, 6, 7]);
});

test.each([
  [EXPORTS.TSI.replace(/\n.*$/, ''), /promises 6 vectors, and there are 5/],
  [`${EXPORTS.CSV}\n1;1;2;3`, /:8: This point is also on line 7/],
  [`x,y,u,v\n${[1, 2, 3, 4, 5, 6].map((k) => [k, k * k, 1, 1]).join('\n')}`, /do not fill a grid/],
  ['x,y,u\n0,0,1\n1,1,1', /no column "v"/],
  ['x,y,u,v,mask\n0,0,1,1,1\n1,1,1,1,1', /name the column "valid"/],
])('refusal %#', (text, message) => {
  expect(() => parseMeasurement(text, 'field.txt')).toThrow(message);
});

test('a damaged export gives a whole frame or a clean error', () => {
  const edit = fc.tuple(
    fc.nat(400),
    fc.nat(6),
    fc.constantFrom('', ...'",;\t\n 0-#=', '1e308', 'NaN', '__proto__'),
  );
  const property = fc.property(
    fc.constantFrom(...Object.values(EXPORTS)),
    fc.array(edit, { maxLength: 4 }),
    (source, edits) => {
      const text = edits.reduce(
        (so, [at, cut, piece]) =>
          so.slice(0, at % so.length) + piece + so.slice((at % so.length) + cut),
        source,
      );
      try {
        const { frame, valid } = parseMeasurement(text);
        const rises = frame.coordinates.every((axis) =>
          axis.every((x, i) => Number.isFinite(x) && !(x <= axis[i - 1])),
        );
        return rises && Object.values(frame.fields).every((field) => field.length === valid.length);
      } catch (error) {
        return error instanceof InputError;
      }
    },
  );
  fc.assert(property, { seed: 3, numRuns: 200 });
});

const SAMPLE = '../shared/samples/Run000001.T000.D000.P000.H001.L.vec';

test.skipIf(!existsSync(SAMPLE))('a real TSI export', () => {
  const { frame, valid, isSI } = readMeasurement(SAMPLE);
  expect(isSI).toBe(true);
  expect(frame.coordinates.map((axis) => axis.length)).toEqual([63, 63]);
  expect(frame.coordinates[1][0]).toBeCloseTo(-0.019686239, 12);
  expect(valid.reduce((sum, flag) => sum + flag, 0)).toBe(3616);
  expect(frame.fields.u[62 * 63 + 58]).toBe(-0.016816);
});
