# The same cylinder and channel at Re 100, where the wake sheds vortices: case 2D-2.
title: Vortex shedding in a channel
parameters: { n: 32, U: 1, D: 0.1 } # about n cells across the cylinder; U is the mean inflow
grid:
  x: { range: [0, 2.2], cells: round(5.05*n), cluster: { at: [0.13, 0.29], ratio: 10 } }
  y: { range: [0, 0.41], cells: round(2.7*n), cluster: { at: [0.135, 0.265], ratio: 3 } }
fluid: { viscosity: 0.001 }
boundaries:
  left: { type: velocity, u: 6*U*y*(0.41 - y)/0.41^2 }
  right: { type: outflow }
bodies:
  cylinder: { region: "hypot(x - 0.2, y - 0.2) - D/2" }
time: { end: 6 }
output: { every: 0.05 }

checks:
  strouhal:
    {
      history: cylinder.forceY,
      from: 5,
      take: frequency,
      expected: 0.30184*U/D,
      tolerance: 1%,
      when: n >= 32,
      citation: Schaefer and Turek (1996),
    }
  peakDrag:
    {
      history: 2*cylinder.forceX/(U^2*D),
      from: 5,
      take: max,
      expected: 3.2274,
      tolerance: 2%,
      when: n >= 32,
      citation: Schaefer and Turek (1996),
    }
  peakLift:
    {
      history: 2*cylinder.forceY/(U^2*D),
      from: 5,
      take: max,
      expected: 0.98657,
      tolerance: 5%,
      when: n >= 32,
      citation: Schaefer and Turek (1996),
    }
