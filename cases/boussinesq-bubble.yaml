# The third example of Rizwan, Shah and Yuan (2015): a slightly light bubble leaves the floor.
title: Boussinesq bubble (Allen-Cahn)
parameters:
  n: 96 # 320 gives the paper's grid, width and step
  eta: 6.4/n
  sigma: 2*sqrt(2)*0.1/(3*0.02) # from the paper's lambda and eta
grid:
  x: { range: [0, 2*pi], cells: n }
  y: { range: [0, 2*pi], cells: n }
fluid: { viscosity: 0.1 }
phase:
  model: allen-cahn
  width: eta
  mobility: 0.1
  surfaceTension: sigma
  density: 0.9
  region: hypot(x - pi, y - 1.2) - 1
gravity: [0, -10]
numerics: { convection: central8 }
time: { end: 5, step: 0.64/n }
output: { every: 0.5 }

checks:
  symmetry: { history: abs(centroidX - pi), take: max, atMost: 1e-4 }
  sinking: { history: -centroidY, take: rise, atMost: 1e-6, when: n >= 96 }
  height: { quantity: centroidY }
  bulk: # how far phi is from -1 or 1, over ten widths from the interface
    {
      field: "abs(x - pi) > 1.1 + 10*eta ? 2*min(phase, 1 - phase) : 0",
      take: max,
      atMost: 1e-4,
      when: n >= 96,
      citation: "Rizwan, Shah and Yuan (2015)",
    }
  volumeDrift: { history: volume, take: drift, atMost: 1e-10 }
verify: { slow: true }
