# Steady flow past a cylinder set slightly off the middle of a channel: case 2D-1, at Re 20.
title: Cylinder in a channel
parameters: { n: 32, U: 0.2, D: 0.1 } # about n cells across the cylinder; U is the mean inflow
grid:
  x: { range: [0, 2.2], cells: round(5.05*n), cluster: { at: [0.13, 0.29], ratio: 10 } }
  y: { range: [0, 0.41], cells: round(2.7*n), cluster: { at: [0.135, 0.265], ratio: 3 } }
fluid: { viscosity: 0.001 }
boundaries:
  left: { type: velocity, u: 6*U*y*(0.41 - y)/0.41^2 }
  right: { type: outflow }
bodies:
  cylinder: { region: "circle(0.2, 0.2, D/2)" }

checks:
  drag:
    {
      quantity: 2*cylinder.forceX/(U^2*D),
      expected: 5.579535,
      tolerance: 1%,
      when: n >= 32,
      citation: Schaefer and Turek (1996),
    }
  pressureDifference:
    {
      field: p,
      at: [0.15, 0.2],
      minus: [0.25, 0.2],
      expected: 0.1175202,
      tolerance: 1%,
      when: n >= 32,
      citation: Schaefer and Turek (1996),
    }
  lift:
    { quantity: 2*cylinder.forceY/(U^2*D), expected: 0.010619, citation: Schaefer and Turek (1996) }
