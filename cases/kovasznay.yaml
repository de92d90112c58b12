# The wake behind a row of bars: an exact solution of the full equations (Kovasznay 1948).
title: Kovasznay flow
parameters:
  Re: 40
  n: 64
  k: Re/2 - sqrt(Re^2/4 + 4*pi^2) # the wake decays as exp(k x)
grid:
  x: { range: [-0.5, 1], cells: n }
  y: { range: [-0.5, 1.5], cells: round(1.5*n) }
fluid: { viscosity: 1/Re }
boundaries:
  left: &wake
    type: velocity
    u: 1 - exp(k*x)*cos(2*pi*y)
    v: k/(2*pi)*exp(k*x)*sin(2*pi*y)
  right: *wake
  bottom: *wake
  top: *wake
exact:
  u: 1 - exp(k*x)*cos(2*pi*y)
  v: k/(2*pi)*exp(k*x)*sin(2*pi*y)
  p: (1 - exp(2*k*x))/2

checks:
  uError:
    { quantity: errors.u.max, atMost: 1e-4, when: Re == 40 && n >= 64, citation: Kovasznay (1948) }
  vError:
    { quantity: errors.v.max, atMost: 1e-4, when: Re == 40 && n >= 64, citation: Kovasznay (1948) }

verify:
  orders:
    - vary: n
      values: [32, 64]
      atLeast: { errors.u.max: 3.7, errors.v.max: 3.7 }
      report: [errors.p.max]
    - vary: n
      values: [32, 64]
      set: { grid.x.cluster: both, grid.y.cluster: both }
      atLeast: { errors.u.max: 3.7, errors.v.max: 3.7 }
      report: [errors.p.max]
