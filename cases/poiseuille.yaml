title: Channel flow from a parabolic inlet
parameters: { Re: 100, n: 16 }
grid:
  x: { range: [0, 4], cells: 2*n }
  y: { range: [0, 1], cells: n }
fluid: { viscosity: 1/Re }
boundaries:
  left: { type: velocity, u: 4*y*(1 - y) }
  right: { type: outflow }
exact: { u: 4*y*(1 - y), v: 0, p: 8*(4 - x)/Re }

# The schemes are exact for this flow, so only the solver's tolerance is left.
checks:
  uError: { quantity: errors.u.max, atMost: 1e-8, citation: Exact solution }
  vError: { quantity: errors.v.max, atMost: 1e-8, citation: Exact solution }
  pError: { quantity: errors.p.max, atMost: 1e-8, citation: Exact solution }
