# A plate swings in its own plane, and viscosity carries a damped wave into the fluid (Stokes 1851).
title: Oscillating plate
parameters:
  nu: 0.01
  omega: 2*pi
  n: 32
  k: sqrt(omega/(2*nu)) # the wave's number, and its rate of decay
grid:
  x: { range: [0, 4/k], cells: 4, periodic: true }
  y: { range: [0, 14/k], cells: n, cluster: start }
fluid: { viscosity: nu }
boundaries:
  bottom: { type: wall, u: cos(omega*t) }
  top: { type: slip }
initial: { u: exp(-k*y)*cos(k*y) }
time: { end: 4*pi/omega, step: 2*pi/omega/320 }
output: { every: pi/(4*omega) }
probes: { layer: [0, 1/k] }
exact: { u: exp(-k*y)*cos(omega*t - k*y), v: 0 }

checks:
  uError: { quantity: errors.u.max, atMost: 1e-4, when: n >= 32, citation: Stokes (1851) }
  probeError:
    history: abs(layer.u - exp(-1)*cos(omega*t - 1))
    take: max
    atMost: 1e-4
    when: n >= 32
    citation: Stokes (1851)
