title: Couette flow under a sliding wall
parameters:
  Re: 100
  n: 16
  P: 0 # a force along the channel, which adds a parabola: below -1 the flow reverses
grid:
  x: { range: [0, 2], cells: n, periodic: true }
  y: { range: [0, 1], cells: n }
fluid: { viscosity: 1/Re }
boundaries:
  top: { type: wall, u: 1 }
force: [2*P/Re, 0]
exact: { u: y + P*y*(1 - y), v: 0, p: 0 }

# The schemes are exact for this flow, so only the solver's tolerance is left.
checks:
  uError: { quantity: errors.u.max, atMost: 1e-8, citation: Exact solution }
  vError: { quantity: errors.v.max, atMost: 1e-8, citation: Exact solution }
  pError: { quantity: errors.p.max, atMost: 1e-8, citation: Exact solution }

verify:
  also:
    - set: { parameters.P: -3 }
