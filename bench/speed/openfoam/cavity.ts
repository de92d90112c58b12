// The cavity at Re 1000 by simpleFoam: SIMPLEC with central differences, on a graded grid.
import type { Frame } from '../../../src/grid/frame.ts';
import { type Attempt, cavityError } from '../accuracy.ts';
import { blockMesh, control, field, runOpenFoam, type Written } from './folder.ts';

export interface CavityGrid {
  cells: number[];
  /** Of the velocity. The best value rises with the number of cells. */
  relaxation: number;
  /** Enough to show the error that the grid converges to. */
  iterations: number;
}

/** The middle cell over the one at a wall. */
const GRADING = 6;

const SCHEMES = `
  ddtSchemes { default steadyState; }
  gradSchemes { default Gauss linear; }
  divSchemes {
    default none;
    div(phi,U) bounded Gauss linear;
    div((nuEff*dev2(T(grad(U))))) Gauss linear;
  }
  laplacianSchemes { default Gauss linear orthogonal; }
  interpolationSchemes { default linear; }
  snGradSchemes { default orthogonal; }`;

function caseFiles({ cells, relaxation, iterations }: CavityGrid): Record<string, string> {
  const grading = `((1 1 ${GRADING}) (1 1 ${1 / GRADING}))`;
  const lid = 'top { type fixedValue; value uniform (1 0 0); }';
  return {
    'system/blockMeshDict': blockMesh(
      cells.map(() => 1),
      cells,
      grading,
    ),
    'system/controlDict': control(iterations, 1, 20),
    'system/fvSchemes': SCHEMES,
    'system/fvSolution': `
      solvers {
        p { solver GAMG; smoother GaussSeidel; tolerance 1e-12; relTol 0.1; }
        U { solver PBiCGStab; preconditioner DILU; tolerance 1e-12; relTol 0.1; }
      }
      SIMPLE { consistent yes; pRefCell 0; pRefValue 0; }
      relaxationFactors { equations { U ${relaxation}; } }`,
    'constant/transportProperties': 'transportModel Newtonian; nu 0.001;',
    'constant/turbulenceProperties': 'simulationType laminar;',
    '0/U': field('0 1 -1', 'uniform (0 0 0)', `${lid} wall { type noSlip; }`),
    '0/p': field('0 2 -2', 'uniform 0', 'wall { type zeroGradient; }'),
  };
}

/** Cells grow in geometric progression from each wall to the middle. */
function cellCentres(cells: number): Float64Array {
  const half = cells / 2;
  const growth = GRADING ** (1 / (half - 1));
  const face = (k: number): number =>
    k > half ? 1 - face(cells - k) : (growth ** k - 1) / (growth ** half - 1) / 2;
  return Float64Array.from({ length: cells }, (_, k) => (face(k) + face(k + 1)) / 2);
}

/** The cells' values, with those of the walls around them. */
function frameOf(velocity: Float64Array, cells: number[]): Frame {
  const coordinates = cells.map((count) => Float64Array.of(0, ...cellCentres(count), 1));
  const [nx, ny, nz = 1] = coordinates.map(({ length }) => length);
  const [u, v] = [0, 1].map(() => new Float64Array(nx * ny * nz));
  const margin = cells.length - 2;
  let cell = 0;
  for (let k = margin; k < nz - margin; k++) {
    for (let j = 1; j < ny - 1; j++) {
      for (let i = 1; i < nx - 1; i++, cell++) {
        u[i + nx * (j + ny * k)] = velocity[3 * cell];
        v[i + nx * (j + ny * k)] = velocity[3 * cell + 1];
      }
    }
    u.fill(1, nx * (ny * (k + 1) - 1) + 1, nx * ny * (k + 1) - 1);
  }
  return { time: 0, coordinates, periodic: cells.map(() => false), fields: { u, v } };
}

/**
 * Stops the solver with hindsight: from when its error stays within the target or, on a grid too
 * coarse for that, within 10% of where it ends.
 */
export function simpleFoamCavity(grid: CavityGrid, target: number, limit?: number): Attempt {
  const { cells } = grid;
  const stop = (written: Written[]): Attempt => {
    const path = written.map(({ read, seconds }) => ({
      cells,
      seconds,
      error: cavityError(frameOf(read('U'), cells)),
    }));
    const last = path.at(-1);
    if (!last) return { cells, seconds: limit ?? 0, error: Number.NaN };
    const enough = last.error <= target ? target : 1.1 * last.error;
    return path[path.findLastIndex(({ error }) => !(error <= enough)) + 1] ?? last;
  };
  return runOpenFoam('simpleFoam', caseFiles(grid), stop, limit);
}
