title: Channel flow driven by a pressure difference
parameters: { Re: 100, n: 16 }
grid:
  x: { range: [0, 4], cells: 2*n }
  y: { range: [0, 1], cells: n }
fluid: { viscosity: 1/Re }
boundaries:
  left: { type: pressure, p: 32/Re } # gives a peak speed of 1
  right: { type: pressure, p: 0 }
exact: { u: 4*y*(1 - y), v: 0, p: 8*(4 - x)/Re }

# The schemes are exact for this flow, so only the solver's tolerance is left.
checks:
  uError: { quantity: errors.u.max, atMost: 1e-8, citation: Exact solution }
  vError: { quantity: errors.v.max, atMost: 1e-8, citation: Exact solution }
  pError: { quantity: errors.p.max, atMost: 1e-8, citation: Exact solution }
