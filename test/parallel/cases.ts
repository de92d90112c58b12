// Small flows whose last axis three workers split unevenly.

/** Steady, stretched and heated, with coarse grids too thin for three workers. */
export const HEATED = `grid:
  x: { range: [0, 1], cells: 26, cluster: both }
  y: { range: [0, 1], cells: 33, cluster: both }
fluid: { viscosity: 0.02 }
scalars: { T: { diffusivity: 0.03, buoyancy: [0, 1] } }
boundaries: { left: { T: 1 }, right: { T: 0 }, top: { u: 0.3 } }
probes: { seam: [0.4, 0.19] }
`;

/** Steady and 3D, flowing through the slabs from an inlet to an outlet. */
export const DUCT = `grid:
  x: { range: [0, 1], cells: 8 }
  y: { range: [0, 1], cells: 5, periodic: true }
  z: { range: [0, 3], cells: 25 }
fluid: { viscosity: 0.05 }
boundaries:
  back: { type: velocity, w: x*(1 - x)*(4 + sin(2*pi*y)) }
  front: { type: outflow }
`;

/** A heated, spinning body across the seam between two workers, and a step on a wall. */
export const BODIES = `grid:
  x: { range: [0, 2], cells: 40 }
  y: { range: [0, 1], cells: 25 }
fluid: { viscosity: 0.05 }
scalars: { T: { diffusivity: 0.05 } }
boundaries: { left: { type: velocity, u: 4*y*(1 - y), T: 0 }, right: { type: outflow } }
bodies:
  roller: { region: "circle(0.6, 0.55, 0.18)", u: 0.55 - y, v: x - 0.6, T: 1 }
  step: { region: "box(1.3, 0, 0.3, 0.66)" }
`;

/** Unsteady and periodic, with an exact solution that drifts across the slabs. */
export const VORTICES = `grid:
  x: { range: [0, 2*pi], cells: 12, periodic: true }
  y: { range: [0, 2*pi], cells: 25, periodic: true }
fluid: { viscosity: 0.05 }
initial: { u: sin(x)*cos(y), v: 1 - cos(x)*sin(y) }
exact:
  u: sin(x)*cos(y - t)*exp(-0.1*t)
  p: (cos(2*x) + cos(2*(y - t)))/4*exp(-0.2*t)
time: { end: 0.2, step: 0.05 }
output: { every: 0.1, checkpointEvery: 0.1 }
numerics: { tolerance: 1e-7 }
`;

export const BUBBLE = `grid:
  x: { range: [0.5, 1], cells: 12 }
  y: { range: [0, 1.2], cells: 28 }
fluid: { density: 1000, viscosity: 10 }
phase: { density: 100, viscosity: 1, surfaceTension: 24.5, region: "hypot(x - 0.5, y - 0.55) - 0.25" }
gravity: [0, -0.98]
boundaries: { left: { type: slip }, right: { type: slip } }
time: { end: 0.04, step: 0.01 }
output: { every: 0.02 }
numerics: { tolerance: 1e-7 }
`;

/** A body that lies across both seams of three slabs. */
export const POST = `grid:
  x: { range: [0, 2], cells: 36 }
  y: { range: [0, 1], cells: 27 }
fluid: { viscosity: 0.05 }
boundaries: { left: { type: velocity, u: 4*y*(1 - y) }, right: { type: outflow } }
bodies: { post: { region: "hypot(x - 0.6, y - 0.47) - 0.19" } }
`;

/** Two fluids, and a plate one node thick whose recurrences' tails cross both seams of three slabs. */
export const SHELF = `grid:
  x: { range: [0, 1], cells: 14 }
  y: { range: [0, 1], cells: 24 }
fluid: { density: 100, viscosity: 1 }
phase: { density: 1000, viscosity: 10, region: "y - 0.3 - 0.4*x" }
gravity: [0, -1]
bodies: { shelf: { region: "box(0.5, 0.335, 0.5, 0.05)" } }
time: { end: 0.12, step: 0.02 }
numerics: { tolerance: 1e-7 }
`;
