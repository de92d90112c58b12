import { readdirSync, writeFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { meniscus } from '../support/cli.ts';
import { workInScratch } from '../support/scratch.ts';

const solvers = (line) => meniscus(['solvers', ...line.split(' ')]);
const byName = (result) =>
  Object.fromEntries(result.json().methods.map((trial) => [trial.name, trial]));

function writeMatrix(name, symmetry, lines) {
  writeFileSync(name, `%%MatrixMarket matrix coordinate real ${symmetry}\n${lines.join('\n')}\n`);
}

describe('meniscus solvers', () => {
  it("compares the methods on a case's system, and on its export", async () => {
    workInScratch();
    const ofCase = await solvers(
      'cavity --set parameters.n=12 --export system.mtx.gz --no-pictures --json',
    );
    expect(ofCase.code).toBe(0);
    const trials = byName(ofCase);
    for (const { name, status, residual } of ofCase.json().methods) {
      if (!name.startsWith('stationary')) expect(status, name).toBe('converged');
      expect(residual <= 1e-8, name).toBe(status === 'converged');
    }
    expect(trials['gmres+bssor'].iterations).toBeLessThan(trials.gmres.iterations / 3);

    const ofFile = await solvers(
      'system.mtx.gz --rhs system_b.mtx.gz --methods gmres --no-pictures --json',
    );
    expect(byName(ofFile).gmres.history).toEqual(trials.gmres.history);
    expect((await solvers('cavity --set parameters.n=12 --export system.mtx.gz')).stderr).toMatch(
      /file exists/,
    );
  });

  it('draws the convergence, and the spectrum of a small system', async () => {
    workInScratch();
    writeMatrix('a.mtx', 'symmetric', ['2 2 3', '1 1 2', '2 1 1', '2 2 2']);
    const { stdout } = await solvers('a.mtx --methods cg');
    expect(stdout).toMatch(/cg +converged +2 /);
    expect(stdout).toMatch(/no preconditioner +1 +3 +3/);
    expect(readdirSync('output/a-solvers').sort()).toEqual([
      'solvers-convergence.png',
      'solvers.csv',
      'spectrum.png',
    ]);
  });

  it('names a zero pivot and an indefinite matrix, and exits with 3 if nothing converges', async () => {
    workInScratch();
    writeMatrix('a.mtx', 'symmetric', ['2 2 2', '2 1 1', '2 2 -3']);
    const result = await solvers('a.mtx --no-pictures --json');
    const trials = byName(result);
    expect(
      [trials.cg, trials['cg+ilu0'], trials['minres+ssor']].map(({ status }) => status),
    ).toEqual(['indefinite', 'bad-pivot', 'converged']);
    expect(result.stderr).toMatch(/ILU\(0\) met a zero pivot in row 0/);
    expect((await solvers('a.mtx --methods cg --no-pictures')).code).toBe(3);
  });

  it('solves the system of a case with a body', async () => {
    const { stdout } = await solvers(
      'taylor-couette --set parameters.n=16 --methods gmres+block-sgs --no-pictures',
    );
    expect(stdout).toMatch(/gmres\+block-sgs +converged/);
  });

  it.each([
    ['a.mtx --methods cg', /needs a symmetric matrix/],
    ['a.mtx --methods gmres+bssor', /no preconditioner "bssor"/],
    ['a.mtx --methods gmers', /Did you mean "gmres"/],
    ['a.mtx --courant 3', /--courant: It applies only to a case/],
    ['a.mtx --rhs a.mtx', /Give one column of 2/],
    ['wide.mtx', /wide.mtx: The matrix is 1 x 2/],
    ['cavity --set parameters.n=32 --spectrum', /at most 1500/],
  ])('refuses %s', async (line, message) => {
    workInScratch();
    writeMatrix('a.mtx', 'general', ['2 2 3', '1 1 2', '2 1 1', '2 2 2']);
    writeMatrix('wide.mtx', 'general', ['1 2 1', '1 1 2']);
    const { code, stderr } = await solvers(line);
    expect(code).toBe(2);
    expect(stderr).toMatch(message);
  });
});
