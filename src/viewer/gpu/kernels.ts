// gpu.js compiles these functions from their text. So they keep to the JavaScript that it knows,
// and reach nothing outside themselves but `bilinear`.
import type { IKernelFunctionThis } from 'gpu.js';

type Rows = number[][];

/** A value between the pixels of an image, whose centres lie at whole coordinates. */
export function bilinear(image: Rows, x: number, y: number, width: number, height: number): number {
  const heldX = Math.min(Math.max(x, 0), width - 1);
  const heldY = Math.min(Math.max(y, 0), height - 1);
  const i = Math.min(Math.floor(heldX), width - 2);
  const j = Math.min(Math.floor(heldY), height - 2);
  const s = heldX - i;
  const t = heldY - j;
  const upper = (1 - s) * image[j][i] + s * image[j][i + 1];
  const lower = (1 - s) * image[j + 1][i] + s * image[j + 1][i + 1];
  return (1 - t) * upper + t * lower;
}

/**
 * Line integral convolution (Cabral and Leedom, 1993): noise summed along the streamline through a
 * pixel, twelve steps of a pixel each way with weights that fall linearly. The sum is scaled to
 * keep the noise's variance, and is 0 where the fluid rests.
 */
export function convolve(
  this: IKernelFunctionThis,
  across: Rows,
  down: Rows,
  noise: Rows,
  width: number,
  height: number,
): number {
  let sum = noise[this.thread.y][this.thread.x];
  let squares = 1;
  let moving = 0;
  for (let half = 0; half < 2; half++) {
    let x = this.thread.x;
    let y = this.thread.y;
    for (let step = 1; step < 13; step++) {
      const u = bilinear(across, x, y, width, height);
      const v = bilinear(down, x, y, width, height);
      const speed = Math.sqrt(u * u + v * v);
      if (speed < 0.000001) break;
      x += ((1 - 2 * half) * u) / speed;
      y += ((1 - 2 * half) * v) / speed;
      if (x < -0.5 || y < -0.5 || x > width - 0.5 || y > height - 0.5) break;
      const weight = (13 - step) / 13;
      sum += weight * bilinear(noise, x, y, width, height);
      squares += weight * weight;
      moving = 1;
    }
  }
  return (moving * sum) / Math.sqrt(squares);
}

/** Where the flow carries a tracer in a time, by the midpoint rule. */
export function carry(
  this: IKernelFunctionThis,
  across: Rows,
  down: Rows,
  places: number[],
  width: number,
  height: number,
  time: number,
): [number, number] {
  const x = places[2 * this.thread.x];
  const y = places[2 * this.thread.x + 1];
  const middleX = x + 0.5 * time * bilinear(across, x, y, width, height);
  const middleY = y + 0.5 * time * bilinear(down, x, y, width, height);
  return [
    x + time * bilinear(across, middleX, middleY, width, height),
    y + time * bilinear(down, middleX, middleY, width, height),
  ];
}
