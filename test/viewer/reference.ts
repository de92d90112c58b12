/** A rigid rotation about (10.3, 8.2) at 1/20 of a radian in unit time, with noise to smear. */
export function rotation(width, height) {
  const image = (value) =>
    Array.from({ length: width * height }, (_, n) => value(n % width, Math.floor(n / width)));
  return {
    width,
    height,
    across: image((_, y) => (8.2 - y) / 20),
    down: image((x) => (x - 10.3) / 20),
    noise: image((x, y) => Math.sin(12.9 * x + 78.2 * y * y)),
  };
}

/** Line integral convolution in float64, written from its definition. */
export function convolveByHand({ width, height, across, down, noise }) {
  const tent = (x, node, count) =>
    Math.max(0, 1 - Math.abs(Math.min(count - 1, Math.max(0, x)) - node));
  const at = (image, x, y) => {
    let sum = 0;
    for (const j of [Math.floor(y), Math.floor(y) + 1].filter((row) => row >= 0 && row < height)) {
      for (const i of [Math.floor(x), Math.floor(x) + 1].filter(
        (column) => column >= 0 && column < width,
      )) {
        sum += tent(x, i, width) * tent(y, j, height) * image[i + width * j];
      }
    }
    return sum;
  };
  const samplesFrom = (n, sign) => {
    let [x, y] = [n % width, Math.floor(n / width)];
    const samples = [];
    for (let step = 1; step <= 12; step++) {
      const angle = Math.atan2(at(down, x, y), at(across, x, y));
      [x, y] = [x + sign * Math.cos(angle), y + sign * Math.sin(angle)];
      if (Math.min(x, y, width - 1 - x, height - 1 - y) < -0.5) break;
      samples.push([1 - step / 13, at(noise, x, y)]);
    }
    return samples;
  };
  return noise.map((own, n) => {
    const samples = [[1, own], ...samplesFrom(n, 1), ...samplesFrom(n, -1)];
    const sum = samples.reduce((total, [weight, value]) => total + weight * value, 0);
    return samples.length > 1 ? sum / Math.hypot(...samples.map(([weight]) => weight)) : 0;
  });
}
