import { axisNodes } from '../../src/grid/axis.ts';

/** A frame on the given axes, with each field a function of x, y and z. */
export function frameOn(axes, fields, time = 0) {
  const coordinates = axes.map(axisNodes);
  const [xs, ys, zs = [0]] = coordinates.map((nodes) => [...nodes]);
  const tabulate = (f) =>
    Float64Array.from(zs.flatMap((z) => ys.flatMap((y) => xs.map((x) => f(x, y, z)))));
  return {
    time,
    coordinates,
    periodic: axes.map((axis) => axis.periodic ?? false),
    fields: Object.fromEntries(Object.entries(fields).map(([name, f]) => [name, tabulate(f)])),
  };
}
