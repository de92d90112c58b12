# A cylinder in an open stream. The case is symmetric and nothing disturbs it: the wake's own
# instability starts the street of vortices.
title: Vortex street behind a cylinder
parameters: { Re: 100, n: 16, outlet: 25, end: 150 } # about n cells across the cylinder
grid:
  x: { range: [-15, outlet], cells: round(9.5*n), cluster: { at: [-0.7, 2], ratio: 14 } }
  y: { range: [-20, 20], cells: round(5.5*n), cluster: { at: [-0.8, 0.8], ratio: 25 } }
fluid: { viscosity: 1/Re }
boundaries:
  left: { type: velocity, u: 1 }
  right: { type: outflow }
  bottom: { type: slip }
  top: { type: slip }
bodies:
  cylinder: { region: "circle(0, 0, 0.5)" }
time: { end: end }
output: { every: 1, field: vorticity }

checks:
  strouhal:
    quantity: cylinder.strouhal
    expected: 0.165
    tolerance: 0.005
    when: Re == 100 && n >= 16
    citation: Williamson (1989)
  # The street has grown to its full strength, for which published amplitudes are 0.32 to 0.34.
  lift: { quantity: cylinder.liftCoefficient.amplitude, atLeast: 0.25, when: Re == 100 && n >= 16 }
  bounded: { history: maxSpeed, from: 1, take: max, atMost: 2 }
  drag: { quantity: cylinder.dragCoefficient.mean }

verify:
  slow: true
  also:
    # Strong vortices leave through an outlet five diameters behind.
    - set: { parameters.Re: 200, parameters.n: 12, parameters.outlet: 5, parameters.end: 200 }
    # The boundary layer is thinner than a cell.
    - set: { parameters.Re: 1000, parameters.end: 50 }
