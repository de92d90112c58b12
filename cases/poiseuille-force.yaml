title: Periodic channel flow driven by a body force
parameters: { Re: 100, n: 16 }
grid:
  x: { range: [0, 2], cells: n, periodic: true }
  y: { range: [0, 1], cells: n }
fluid: { viscosity: 1/Re }
force: [8/Re, 0] # gives a peak speed of 1
exact: { u: 4*y*(1 - y), v: 0, p: 0 }

# The schemes are exact for this flow, so only the solver's tolerance is left.
checks:
  uError: { quantity: errors.u.max, atMost: 1e-8, citation: Exact solution }
  vError: { quantity: errors.v.max, atMost: 1e-8, citation: Exact solution }
  pError: { quantity: errors.p.max, atMost: 1e-8, citation: Exact solution }
