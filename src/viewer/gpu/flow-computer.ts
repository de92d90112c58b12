import { GPU, type IKernelRunShortcut } from 'gpu.js';
import { bilinear, carry, convolve } from './kernels.ts';

/** A velocity in pixels, row by row from the top, scaled so that the greatest speed is about 1. */
export interface ScreenFlow {
  width: number;
  height: number;
  across: Float32Array;
  down: Float32Array;
}

/** Not gpu.js's own `Input`, whose size a kernel on the processor would keep from its first call. */
function rowsOf(values: Float32Array, width: number): Float32Array[] {
  return Array.from({ length: values.length / width }, (_, j) =>
    values.subarray(j * width, (j + 1) * width),
  );
}

/** Runs the kernels on WebGL 2, or without it as plain JavaScript. */
export class FlowComputer {
  readonly mode: 'webgl2' | 'cpu';
  private readonly convolution: IKernelRunShortcut;
  private readonly carriage: IKernelRunShortcut;

  constructor(useGpu: boolean) {
    this.mode =
      useGpu && GPU.isWebGL2Supported && GPU.isSinglePrecisionSupported ? 'webgl2' : 'cpu';
    // Left to itself, gpu.js would take a coordinate that starts on a pixel for an integer.
    const gpu = new GPU({ mode: this.mode }).addFunction(bilinear, {
      argumentTypes: ['Array', 'Float', 'Float', 'Float', 'Float'],
    });
    const compile = (kernel: unknown): IKernelRunShortcut =>
      gpu.createKernel(String(kernel), {
        output: [2, 2],
        dynamicOutput: true,
        dynamicArguments: true,
        precision: 'single',
        tactic: 'precision',
      });
    this.convolution = compile(convolve);
    this.carriage = compile(carry);
  }

  /** Noise smeared along the streamlines, with a value for each pixel of the flow. */
  convolve({ width, height, across, down }: ScreenFlow, noise: Float32Array): Float32Array {
    this.convolution.setOutput([width, height]);
    const [u, v, grain] = [across, down, noise].map((values) => rowsOf(values, width));
    return flatten(this.convolution(u, v, grain, width, height) as Float32Array[]);
  }

  /** Moves tracers, given as x0, y0, x1, y1, ..., for a time. */
  carry(
    { width, height, across, down }: ScreenFlow,
    places: Float32Array,
    time: number,
  ): Float32Array {
    this.carriage.setOutput([places.length / 2]);
    const [u, v] = [across, down].map((values) => rowsOf(values, width));
    return flatten(this.carriage(u, v, places, width, height, time) as Float32Array[]);
  }
}

function flatten(rows: Float32Array[]): Float32Array {
  const values = new Float32Array(rows.length * rows[0].length);
  for (const [j, row] of rows.entries()) values.set(row, j * row.length);
  return values;
}
