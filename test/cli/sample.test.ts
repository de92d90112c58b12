import { describe, expect, it } from 'vitest';
import { meniscus } from '../support/cli.ts';
import { writeFakeRun } from '../support/fake-run.ts';
import { scratchFolder } from '../support/scratch.ts';

const cubic = (x: number, y: number, time: number) => x ** 3 / 3 - x * y * y + time;

function frameAt(time: number) {
  const nodes = Float64Array.from({ length: 10 }, (_, i) => -2 + 3 * (i / 9) ** 1.5);
  const u = Float64Array.from({ length: 100 }, (_, i) =>
    cubic(nodes[i % 10], nodes[Math.floor(i / 10)], time),
  );
  const fields = { u, v: u, p: u, phase: u, T: u, solid: u };
  return { time, coordinates: [nodes, nodes], periodic: [false, false], fields };
}

const sample = (...flags: string[]) =>
  meniscus(['sample', writeFakeRun(scratchFolder(), [0, 0.1, 0.1 + 0.2].map(frameAt)), ...flags]);

describe('sample', () => {
  it.each([
    [[], 0.3],
    [['--time', '0.3'], 0.3],
    [['--time', '0'], 0],
  ])('is exact for a cubic, at negative coordinates, with %j', async (flags, time) => {
    const { stdout } = await sample(
      '--from',
      '-2,-1.5',
      '--to',
      '-.5,1',
      '--points',
      '7',
      ...flags,
    );
    const [header, ...rows] = stdout.trim().split('\n');
    expect(header).toBe('x,y,u,v,p,phase,T');
    expect(rows).toHaveLength(7);
    for (const [index, row] of rows.entries()) {
      const [x, y, u] = row.split(',').map(Number);
      expect(x).toBe(-2 + index / 4);
      expect(u).toBeCloseTo(cubic(x, y, time), 13);
    }
  });

  it.each([
    [['--from', '0,0', '--to', '1,1', '--time', '0.2'], /no frame at time 0\.2.*0\.1, 0\.3/],
    [['--from', '0,0', '--to', '1,1.1'], /outside the domain/],
    [['--from', '0,0,0', '--to', '1,1,1'], /2D/],
  ])('refuses %j', async (flags, message) => {
    const { code, stdout, stderr } = await sample(...flags);
    expect(stderr).toMatch(message);
    expect({ code, stdout }).toEqual({ code: 2, stdout: '' });
  });
});
