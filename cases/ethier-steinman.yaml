# A Beltrami flow that passes through all six sides of a cube (Ethier and Steinman 1994).
title: Beltrami flow with given boundary values
parameters: { nu: 0.1, n: 16, a: pi/4, d: pi/2 }
grid:
  x: { range: [-1, 1], cells: n }
  y: { range: [-1, 1], cells: n }
  z: { range: [-1, 1], cells: n }
fluid: { viscosity: nu }
initial: &flow
  u: -a*(exp(a*x)*sin(a*y + d*z) + exp(a*z)*cos(a*x + d*y))*exp(-nu*d^2*t)
  v: -a*(exp(a*y)*sin(a*z + d*x) + exp(a*x)*cos(a*y + d*z))*exp(-nu*d^2*t)
  w: -a*(exp(a*z)*sin(a*x + d*y) + exp(a*y)*cos(a*z + d*x))*exp(-nu*d^2*t)
boundaries:
  left: &side { type: velocity, <<: *flow }
  right: *side
  bottom: *side
  top: *side
  back: *side
  front: *side
time: { end: 0.1 }
exact:
  <<: *flow
  p: -a^2/2*exp(-2*nu*d^2*t)*(exp(2*a*x) + exp(2*a*y) + exp(2*a*z)
    + 2*sin(a*x + d*y)*cos(a*z + d*x)*exp(a*(y + z))
    + 2*sin(a*y + d*z)*cos(a*x + d*y)*exp(a*(z + x))
    + 2*sin(a*z + d*x)*cos(a*y + d*z)*exp(a*(x + y)))

checks:
  uError:
    quantity: errors.u.max
    atMost: 1e-3
    when: nu == 0.1 && n >= 16
    citation: Ethier and Steinman (1994)

verify:
  orders:
    - vary: n
      values: [16, 32]
      atLeast: { errors.u.l2: 3.7, errors.v.l2: 3.7, errors.w.l2: 3.7 }
      report: [errors.u.max, errors.p.l2, errors.p.max] # the largest errors lie in a corner
