// The first rising bubble of Hysing et al. (2009) by interFoam, on half the domain.
import { type Attempt, largestError } from '../accuracy.ts';
import { blockMesh, control, field, runOpenFoam, type Written } from './folder.ts';

const SCHEMES = `
  ddtSchemes { default Euler; }
  gradSchemes { default Gauss linear; }
  divSchemes {
    div(rhoPhi,U) Gauss linear;
    div(phi,alpha) Gauss vanLeer;
    div(phirb,alpha) Gauss linear;
    div(((rho*nuEff)*dev2(T(grad(U))))) Gauss linear;
  }
  laplacianSchemes { default Gauss linear orthogonal; }
  interpolationSchemes { default linear; }
  snGradSchemes { default orthogonal; }`;

const SOLUTION = `
  solvers {
    "alpha.*" { nAlphaCorr 1; nAlphaSubCycles 1; cAlpha 1; }
    "pcorr.*" { solver PCG; preconditioner DIC; tolerance 1e-7; relTol 0; }
    p_rgh { solver GAMG; smoother DIC; tolerance 1e-7; relTol 0.05; }
    p_rghFinal { $p_rgh; relTol 0; }
    "U.*" { solver PBiCGStab; preconditioner DILU; tolerance 1e-7; relTol 0; }
  }
  PIMPLE { momentumPredictor yes; nOuterCorrectors 1; nCorrectors 2; pRefCell 0; pRefValue 0; }`;

const FLUIDS = `
  phases (bubble liquid);
  bubble { transportModel Newtonian; nu 0.01; rho 100; }
  liquid { transportModel Newtonian; nu 0.01; rho 1000; }
  sigma 24.5;`;

/** The part of a cell that the bubble covers, summed over thin upright strips. */
function coveredPart(column: number, row: number, n: number): number {
  const strips = 200;
  let sum = 0;
  for (let strip = 0; strip < strips; strip++) {
    const x = (column + (strip + 0.5) / strips) / n;
    const reach = Math.sqrt(Math.max(0, 0.25 ** 2 - x ** 2));
    sum += Math.max(0, Math.min(row + 1, n * (0.5 + reach)) - Math.max(row, n * (0.5 - reach)));
  }
  return sum / strips;
}

function caseFiles(n: number): Record<string, string> {
  const fractions = Array.from({ length: n * n }, (_, cell) =>
    coveredPart(cell % (n / 2), Math.floor(cell / (n / 2)), n),
  );
  const sides = 'left { type slip; } right { type slip; } wall { type noSlip; }';
  return {
    'system/blockMeshDict': blockMesh([0.5, 2], [n / 2, 2 * n]),
    'system/controlDict': `${control(3, 0.4 / n, n / 4)} adjustTimeStep no; maxCo 1; maxAlphaCo 1;`,
    'system/fvSchemes': SCHEMES,
    'system/fvSolution': SOLUTION,
    'constant/transportProperties': FLUIDS,
    'constant/turbulenceProperties': 'simulationType laminar;',
    'constant/g': 'dimensions [0 1 -2 0 0 0 0]; value (0 -0.98 0);',
    '0/U': field('0 1 -1', 'uniform (0 0 0)', sides),
    '0/p_rgh': field('1 -1 -2', 'uniform 0', 'wall { type fixedFluxPressure; value uniform 0; }'),
    '0/alpha.bubble': field(
      '0 0 0',
      `nonuniform List<scalar> ${fractions.length} (${fractions.join(' ')})`,
      'wall { type zeroGradient; }',
    ),
  };
}

/** The bubble's mean of a value that is given cell by cell. */
function bubbleMean({ read }: Written, value: (cell: number) => number): number {
  const fractions = read('alpha.bubble');
  const volume = fractions.reduce((sum, fraction) => sum + fraction, 0);
  return fractions.reduce((sum, fraction, cell) => sum + fraction * value(cell), 0) / volume;
}

/** `n` is the number of cells in unit length, a multiple of 4. */
export function interFoamBubble(n: number): Attempt {
  return runOpenFoam('interFoam', caseFiles(n), (written) => {
    const last = written[written.length - 1];
    const speeds = written.map((fields) => {
      const velocity = fields.read('U');
      return bubbleMean(fields, (cell) => velocity[3 * cell + 1]);
    });
    const error = largestError('rising-bubble', {
      peakVelocity: Math.max(...speeds),
      finalCentroid: bubbleMean(last, (cell) => (Math.floor(cell / (n / 2)) + 0.5) / n),
    });
    return { cells: [n / 2, 2 * n], error, seconds: last.seconds };
  });
}
