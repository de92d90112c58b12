# The first example of Rizwan, Shah and Yuan (2015): tension rounds a cross into a circle of its area.
title: Cross to circle (Allen-Cahn)
parameters:
  n: 64 # 320 gives the paper's grid, width and step
  eta: 6.4/n
  sigma: 2*sqrt(2)*0.1/(3*0.02) # from the paper's lambda and eta
  long: 1.8 # half an arm's length and half its width, which the paper does not give
  thin: 0.6
  R: sqrt((8*long*thin - 4*thin^2)/pi)
grid:
  x: { range: [0, 2*pi], cells: n }
  y: { range: [0, 2*pi], cells: n }
fluid: { viscosity: 0.1 }
phase:
  model: allen-cahn
  width: eta
  mobility: 0.1
  surfaceTension: sigma
  region: max(max(abs(x - pi), abs(y - pi)) - long, min(abs(x - pi), abs(y - pi)) - thin)
numerics: { convection: central8 }
time: { end: 4, step: 0.64/n }
output: { every: 0.2 }

checks:
  area: { quantity: volume, expected: pi*R^2, tolerance: 0.5%, when: n >= 64 }
  round: { quantity: circularity, expected: 1, tolerance: 0.5%, when: n >= 64 }
  pressureJump:
    {
      field: p,
      at: [pi, pi],
      minus: [0.5, 0.5],
      expected: sigma/R,
      tolerance: 2%,
      when: n >= 64,
      citation: Laplace's law,
    }
  volumeDrift: { history: volume, take: drift, atMost: 1e-10 }
