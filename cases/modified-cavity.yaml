# The lid's speed falls to zero at the corners, and a body force makes the flow a polynomial, with
# the stream function 8 f(x) g(y), f = x^2 (1 - x)^2 and g = y^4 - y^2 (Bai, Ran and Yuan 2013).
title: Modified cavity with an exact solution
parameters: { Re: 100, n: 64 }
grid:
  x: { range: [0, 1], cells: n }
  y: { range: [0, 1], cells: n }
fluid: { viscosity: 1/Re }
boundaries:
  top: { type: wall, u: 16*x^2*(1 - x)^2 }
force:
  - 0
  - 8/Re*(24*(x^5/5 - x^4/2 + x^3/3) + 2*(4*x^3 - 6*x^2 + 2*x)*(12*y^2 - 2) + (24*x - 12)*(y^4 - y^2))
    + 32*x^4*(1 - x)^4*(-24*y^5 + 8*y^3 - 4*y)
    + 128*x^2*(1 - x)^2*(2*x^2 - 2*x + 1)*(y^4 - y^2)*(4*y^3 - 2*y)
exact:
  u: 8*x^2*(1 - x)^2*(4*y^3 - 2*y)
  v: -8*(4*x^3 - 6*x^2 + 2*x)*(y^4 - y^2)
  p: 8/Re*(24*y*(x^5/5 - x^4/2 + x^3/3) + (4*x^3 - 6*x^2 + 2*x)*(4*y^3 - 2*y))
    + 32*x^4*(1 - x)^4*(-4*y^6 + 2*y^4 - 2*y^2)

checks:
  uError:
    { quantity: errors.u.max, atMost: 1e-4, when: Re == 100 && n >= 64, citation: Exact solution }
  vError:
    { quantity: errors.v.max, atMost: 1e-4, when: Re == 100 && n >= 64, citation: Exact solution }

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
