# The second example of Rizwan, Shah and Yuan (2015): two overlapping circles become one.
title: Merging bubbles (Allen-Cahn)
parameters:
  n: 64 # 320 gives the paper's grid, width and step
  eta: 6.4/n
  sigma: 2*sqrt(2)*0.1/(3*0.02) # from the paper's lambda and eta
  R: sqrt(2 - 2*(acos(0.75) - 0.75*sqrt(1 - 0.75^2))/pi) # of a circle with their area
grid:
  x: { range: [0, 2*pi], cells: n }
  y: { range: [0, 2*pi], cells: n }
fluid: { viscosity: 0.1 }
phase:
  model: allen-cahn
  width: eta
  mobility: 0.1
  surfaceTension: sigma
  region: min(hypot(x - pi, y - 2), hypot(x - pi, y - 3.5)) - 1
numerics: { convection: central8 }
time: { end: 4, step: 0.64/n }
output: { every: 0.2 }

checks:
  count: { quantity: drops, expected: 1, tolerance: 0.1 }
  radius: { quantity: sqrt(volume/pi), expected: R, tolerance: 0.5%, when: n >= 64 }
  round: { quantity: circularity, expected: 1, tolerance: 0.5%, when: n >= 64 }
  height: { quantity: centroidY, expected: 2.75, tolerance: 1%, when: n >= 64 }
  volumeDrift: { history: volume, take: drift, atMost: 1e-10 }
