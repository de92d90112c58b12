# A periodic array of vortices that decays in place, or is carried along by the mean flow (U, V).
title: Taylor-Green vortex
parameters:
  nu: 0.01
  n: 48
  U: 0
  V: 0
  steps: 20 # for the studies of order in time
grid:
  x: { range: [0, 2*pi], cells: n, periodic: true }
  y: { range: [0, 2*pi], cells: n, periodic: true }
fluid: { viscosity: nu }
initial:
  u: U + sin(x)*cos(y)
  v: V - cos(x)*sin(y)
time: { end: 2 }
exact:
  u: U + sin(x - U*t)*cos(y - V*t)*exp(-2*nu*t)
  v: V - cos(x - U*t)*sin(y - V*t)*exp(-2*nu*t)
  p: (cos(2*(x - U*t)) + cos(2*(y - V*t)))/4*exp(-4*nu*t)

checks:
  uError:
    quantity: errors.u.max
    citation: Taylor (1923)
    when: n >= 48 && nu == 0.01
    references:
      - { when: U == 0 && V == 0, atMost: 2e-5 }
      - { when: "hypot(U, V) < 1.2", atMost: 1e-3 }
  energy:
    quantity: kineticEnergy/(2*pi)^2 - (U^2 + V^2)/2
    expected: exp(-8*nu)/4
    tolerance: 0.01%
    when: n >= 48
    citation: Taylor (1923)

verify:
  also:
    - set: { parameters.U: 1, parameters.V: 0.5 }
  orders:
    # In time. The vortex at rest needs a quick decay to have an error to measure.
    - vary: steps
      values: [20, 40]
      set: { time.step: 2/steps, parameters.nu: 0.5 }
      atLeast: { errors.u.max: 1.9, errors.p.max: 1.9 }
    - vary: steps
      values: [40, 80]
      set: { time.step: 2/steps, parameters.U: 1, parameters.V: 0.5 }
      atLeast: { errors.u.max: 1.9, errors.p.max: 1.9 }
    # In space, with steps short enough to leave only that error.
    - vary: n
      values: [24, 48]
      set: { time.step: 0.02 }
      atLeast: { errors.u.max: 4.7 }
      report: [errors.p.max]
    - vary: n
      values: [12, 24]
      set: { time.step: 0.0002, time.end: 0.1, parameters.U: 1, parameters.V: 0.5 }
      atLeast: { errors.u.max: 4.7 }
      report: [errors.p.max]
    - vary: n
      values: [16, 32]
      set: { numerics.convection: central8, time.step: 0.02 }
      atLeast: { errors.u.max: 5.7 }
      report: [errors.p.max]
    - vary: n
      values: [12, 24]
      set:
        {
          numerics.convection: central8,
          time.step: 0.0005,
          time.end: 0.1,
          parameters.U: 1,
          parameters.V: 0.5,
        }
      atLeast: { errors.u.max: 5.7 }
      report: [errors.p.max]
