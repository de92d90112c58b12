# A cylinder spins inside a still one. Both are immersed in a plain square grid.
title: Taylor-Couette flow
parameters:
  n: 64
  inner: 0.4
  outer: 0.9
  mu: 0.05
  B: 1/(1/inner^2 - 1/outer^2) # the angular velocity is B (1/r^2 - 1/outer^2)
grid:
  x: { range: [-1, 1], cells: n }
  y: { range: [-1, 1], cells: n }
fluid: { viscosity: mu }
bodies:
  rotor: { region: "hypot(x, y) - inner", u: -y, v: x }
  stator: { region: "outer - hypot(x, y)" }
exact:
  u: -y*B*(1/max(x^2 + y^2, inner^2) - 1/outer^2)
  v: x*B*(1/max(x^2 + y^2, inner^2) - 1/outer^2)

checks:
  torque:
    {
      quantity: rotor.torqueZ,
      expected: -4*pi*mu*B,
      tolerance: 1%,
      when: n >= 64,
      citation: Exact solution,
    }
  reaction:
    {
      quantity: stator.torqueZ,
      expected: 4*pi*mu*B,
      tolerance: 1%,
      when: n >= 64,
      citation: Exact solution,
    }

verify:
  orders:
    - vary: n
      values: [40, 160]
      atLeast: { errors.u.max: 1.8, errors.v.max: 1.8, errors.u.l2: 1.8 }
