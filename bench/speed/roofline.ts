// The residual's rate of arithmetic, beside the most that f64x2 WebAssembly can do on this core.
import { readCase } from '../../src/case/load.ts';
import { createFlowArena } from '../../src/kernels/flow.ts';
import { Equations } from '../../src/physics/equations.ts';
import { estimateScales } from '../../src/physics/scales.ts';
import { loadState } from '../../src/simulation/frames.ts';
import { estimateBytes } from '../../src/simulation/memory.ts';
import { type Findings, figure } from './row.ts';
import { leastSeconds } from './timing.ts';

const CASE = `
grid:
  x: &side { range: [0, 2*pi], cells: 64, periodic: true }
  y: *side
  z: *side
fluid: { viscosity: 1/1600 }
initial: { u: sin(x)*cos(y)*cos(z), v: -cos(x)*sin(y)*cos(z) }
time: { end: 1 }`;

/** Operations on a node along one axis of that case, counted in the kernels, for its four unknowns. */
const FLOPS_ON_AXIS = {
  split: 47,
  upwind: 2 * 7 * 4,
  diffusion: 9 * 3,
  seams: 2 * 2 * 4 + 2 * 3,
  sum: 8 * 4,
};
const FLOPS = 3 * Object.values(FLOPS_ON_AXIS).reduce((sum, count) => sum + count) + 3 * 4;

/** It must read the state, the earlier state and the forces, and write itself. */
const BYTES = 4 * 4 * 8;

/** Independent chains of a product and a sum, enough to fill the core's pipelines. */
const CHAINS = 12;
const TURNS = 2e7;
const UNROLLED = 4;

const RUNS = 12;

async function compilePeak(): Promise<(turns: number) => number> {
  const { default: compiler } = await import('assemblyscript/asc');
  const chains = Array.from({ length: CHAINS }, (_, chain) => `x${chain}`);
  const source = `export function peak(turns: i32): f64 {
    const k = f64x2.splat(1 / <f64>turns);
    ${chains.map((x, chain) => `let ${x} = f64x2.splat(${chain});`).join('\n')}
    for (let turn = 0; turn < turns; turn += ${UNROLLED}) {
      ${chains
        .map((x) => `${x} = f64x2.add(f64x2.mul(${x}, k), k);`)
        .join('\n')
        .repeat(UNROLLED)}
    }
    return ${chains.map((x) => `f64x2.extract_lane(${x}, 1)`).join(' + ')};
  }`;
  const { binary, stderr } = await compiler.compileString(source, {
    enable: ['simd'],
    optimizeLevel: 3,
  });
  if (!binary) throw new Error(String(stderr));
  const { exports } = new WebAssembly.Instance(new WebAssembly.Module(binary.slice()));
  return exports.peak as (turns: number) => number;
}

export async function roofline(): Promise<Findings> {
  const { problem } = readCase(CASE);
  const arena = createFlowArena(estimateBytes(problem));
  const equations = new Equations(problem, estimateScales(problem), arena);
  const [state, result, other] = [equations.vector(), equations.vector(), equations.vector()];
  loadState(equations, state);
  equations.setTime(0, state);
  other.set(state);

  const peak = await compilePeak();
  const arithmetic = (4 * CHAINS * TURNS) / leastSeconds(() => peak(TURNS), RUNS);
  const stream = (): void =>
    arena.kernels.blend(result.byteOffset, 1, state.byteOffset, 1, other.byteOffset, state.length);
  const bandwidth = (3 * state.byteLength) / leastSeconds(stream, RUNS);
  const roof = Math.min(arithmetic, (bandwidth * FLOPS) / BYTES);
  const seconds = leastSeconds(() => equations.residual(state, result), RUNS) / equations.grid.size;
  const share = FLOPS / seconds / roof;

  const work = 'The residual, 64^3';
  return {
    rows: [
      {
        work,
        run: `${FLOPS} operations a node`,
        result: `${figure(1e9 * seconds)} ns a node, ${figure(FLOPS / seconds / 1e9)} Gflop/s`,
      },
      {
        work,
        run: `the roof, from ${figure(arithmetic / 1e9)} Gflop/s and ${figure(bandwidth / 1e9)} GB/s`,
        result: `${figure(share)} of the roof`,
        target: 'at least 0.5',
        met: share >= 0.5,
      },
    ],
  };
}
