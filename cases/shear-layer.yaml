# Two thin shear layers roll up, on a grid that barely resolves them (Minion and Brown 1997).
title: Double shear layer
parameters: { Re: 10000, n: 128, steepness: 80 }
grid:
  x: { range: [0, 1], cells: n, periodic: true }
  y: { range: [0, 1], cells: n, periodic: true }
fluid: { viscosity: 1/Re }
initial:
  u: tanh(steepness*(0.25 - abs(y - 0.5)))
  v: 0.05*sin(2*pi*(x + 0.25))
time: { end: 1 }
output: { every: 0.1, field: vorticity }

checks:
  energyRise: { history: kineticEnergy, take: rise, atMost: 0, citation: The energy equation }

verify:
  also:
    - set: { numerics.convection: central8 }
