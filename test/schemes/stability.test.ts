import { describe, expect, it } from 'vitest';
import { eigen } from '../../src/linalg/dense/eigen.ts';
import { fromColumns } from '../../src/linalg/dense/matrix.ts';
import { axis, equationsOf, ring, SCHEMES, simulate } from '../support/flows.ts';

/** An inlet on an axis clustered over fewer cells has growing modes, which only diffusion damps. */
const AXES = [
  ...[8, 9, 17, 40].flatMap((n) => [axis(n), axis(n, { cluster: 'end' })]),
  axis(20, { cluster: 'start' }),
  axis(40, { cluster: 'both' }),
];

/** The fastest growth, in the flow's time, of small changes to some unknowns that vary along x alone. */
function growthRate(source, speed, unknowns) {
  const equations = equationsOf({ fluid: { viscosity: 0 }, time: { end: 1 }, ...source });
  const { grid, given } = equations;
  const { count } = grid.axes[0];
  const [state, result] = [equations.vector(), equations.vector()];
  const fixed = new Set(given.places.flatMap((places) => [...places]));
  const places = unknowns
    .flatMap((unknown) => Array.from({ length: count }, (_, i) => unknown * grid.stride + i))
    .filter((place) => !fixed.has(place));
  const rates = (place, change) => {
    state.fill(0);
    grid.field(state, 1).fill(speed);
    for (let row = 0; row < grid.size; row += count) state[place + row] += change;
    equations.residual(state, result);
    return places.map((at) => -result[at]);
  };
  const columns = places.map((place) => {
    const behind = rates(place, -1e-6);
    return rates(place, 1e-6).map((ahead, k) => (ahead - behind[k]) / 2e-6);
  });
  return Math.max(...eigen(fromColumns(columns)).real);
}

describe.each(SCHEMES)('the closures of %s, without viscosity,', (convection) => {
  const numerics = { convection, beta: 1 };
  const through = (value) => ({
    left: { type: 'velocity', u: 1, ...value },
    right: { type: 'outflow' },
  });
  const cases = {
    'a scalar from an inlet': [{ boundaries: through({ c: 0 }) }, 1, [3]],
    'a scalar that the inlet gives no value': [{ boundaries: through({}) }, 1, [3]],
    'sound in a stream': [{ boundaries: through({}) }, 1, [0, 1]],
  };

  it.each(Object.keys(cases))('have no growing mode for %s', (name) => {
    const [more, speed, unknowns] = cases[name];
    for (const x of AXES) {
      const source = {
        grid: { x, y: ring(4) },
        scalars: { c: { diffusivity: 0 } },
        numerics,
        ...more,
      };
      expect(growthRate(source, speed, unknowns), JSON.stringify(x)).toBeLessThan(1e-5);
    }
  });

  // Sound exists in pseudo-time alone, where implicit steps damp it by far more than this.
  it('let sound between walls grow by under a tenth as it crosses', () => {
    for (const x of AXES) {
      expect(growthRate({ grid: { x, y: ring(4) }, numerics }, 0, [0, 1])).toBeLessThan(0.1);
    }
  });

  it('keep the energy of unresolved vortices in a box bounded', () => {
    const slip = { type: 'slip' };
    const { history } = simulate({
      grid: { x: axis(16), y: axis(19, { cluster: { at: 'start', ratio: 3 } }) },
      fluid: { viscosity: 0 },
      boundaries: { left: slip, right: slip, bottom: slip, top: slip },
      initial: {
        u: 'sin(pi*x)*cos(2*pi*y) + sin(3*pi*x)*cos(pi*y)/3',
        v: '-cos(pi*x)*sin(2*pi*y)/2 - cos(3*pi*x)*sin(pi*y)',
      },
      numerics: { convection },
      time: { end: 8, step: 0.04 },
    });
    const energies = history.map((row) => row.kineticEnergy / history[0].kineticEnergy);
    expect(Math.max(...energies)).toBeLessThan(1.01);
    expect(energies.at(-1)).toBeLessThan(1);
    expect(energies.at(-1)).toBeGreaterThan(0.2);
  });
});

it('diffusion between insulated walls has no growing mode', () => {
  for (const x of AXES) {
    const source = { grid: { x, y: ring(4) }, scalars: { c: { diffusivity: 1 } } };
    expect(growthRate(source, 0, [3]), JSON.stringify(x)).toBeLessThan(1e-5);
  }
});
