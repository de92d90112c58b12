# The Arnold-Beltrami-Childress flow. Its vorticity equals its velocity, so it decays without
# changing shape.
title: Periodic Beltrami flow
parameters: { nu: 0.05, n: 24, A: 1, B: sqrt(2/3), C: sqrt(1/3) }
grid:
  x: { range: [0, 2*pi], cells: n, periodic: true }
  y: { range: [0, 2*pi], cells: n, periodic: true }
  z: { range: [0, 2*pi], cells: n, periodic: true }
fluid: { viscosity: nu }
initial:
  u: A*sin(z) + C*cos(y)
  v: B*sin(x) + A*cos(z)
  w: C*sin(y) + B*cos(x)
time: { end: 0.5 }
exact:
  u: (A*sin(z) + C*cos(y))*exp(-nu*t)
  v: (B*sin(x) + A*cos(z))*exp(-nu*t)
  w: (C*sin(y) + B*cos(x))*exp(-nu*t)
  p: -(A*C*sin(z)*cos(y) + A*B*sin(x)*cos(z) + B*C*sin(y)*cos(x))*exp(-2*nu*t)

checks:
  uError:
    { quantity: errors.u.max, atMost: 1e-4, when: nu == 0.05 && n >= 24, citation: Exact solution }

verify:
  orders:
    - vary: n
      values: [12, 24]
      atLeast: { errors.u.max: 3.7, errors.v.max: 3.7, errors.w.max: 3.7 }
      report: [errors.p.max]
