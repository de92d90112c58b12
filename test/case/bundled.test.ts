import { readdirSync, readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { readCase } from '../../src/case/load.ts';

const open = (file) => readCase(readFileSync(`cases/${file}`, 'utf8'), { file });

describe('the bundled cases', () => {
  const files = readdirSync('cases').filter((file) => file.endsWith('.yaml'));

  it.each(files)('%s loads, with every run that verify makes of it', (file) => {
    const loaded = open(file);
    const { also, orders } = loaded.verify;
    expect(loaded.title).toBeTruthy();
    for (const overrides of orders.flatMap(({ runs }) => runs)) loaded.with(overrides);
    for (const { checks } of [loaded, ...also.map(({ overrides }) => loaded.with(overrides))]) {
      expect(checks.length === 0 || checks.some(({ skip }) => skip === undefined)).toBe(true);
    }
  });

  it.each([
    'couette',
    'kovasznay',
    'modified-cavity',
    'poiseuille',
    'poiseuille-force',
    'poiseuille-pressure',
  ])('the exact fields of %s solve the Navier-Stokes equations', (name) => {
    const { exact, problem } = open(`${name}.yaml`);
    const [x, y, h] = [0.37, 0.71, 1e-4];
    const local = ({ at }) => {
      const [centre, east, west] = [at(x, y, 0, 0), at(x + h, y, 0, 0), at(x - h, y, 0, 0)];
      const [north, south] = [at(x, y + h, 0, 0), at(x, y - h, 0, 0)];
      const slope = [(east - west) / (2 * h), (north - south) / (2 * h)];
      return { centre, slope, laplacian: (east + west + north + south - 4 * centre) / h ** 2 };
    };
    const [u, v, p] = [exact.u, exact.v, exact.p].map(local);
    expect(u.slope[0] + v.slope[1]).toBeCloseTo(0, 5);
    for (const [axis, { slope, laplacian }] of [u, v].entries()) {
      const inertia = u.centre * slope[0] + v.centre * slope[1];
      const force = problem.force[axis]?.at(x, y, 0, 0) ?? 0;
      expect(inertia + p.slope[axis] - problem.fluid.viscosity * laplacian).toBeCloseTo(force, 5);
    }
  });

  it("the cavity's reference follows its Reynolds number", () => {
    const at = (Re) => open('cavity.yaml').with([`parameters.Re=${Re}`]).checks[0];
    expect(at(100).reference.expected).toBe(-0.2140424);
    expect(at(400).skip).toContain('Re == 1000');
  });
});
