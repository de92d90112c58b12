# Flow enters through the upper half of a channel, and the lower half of the inlet is the step.
# Re is on the mean inlet speed and the channel's height.
title: Backward-facing step
parameters: { Re: 800, n: 80 }
grid:
  x: { range: [0, 30], cells: 3*n, cluster: { at: start, ratio: 6 } }
  y: { range: [-0.5, 0.5], cells: n }
fluid: { viscosity: 1/Re }
boundaries:
  left: { type: velocity, u: "y > 0 ? 24*y*(0.5 - y) : 0" }
  right: { type: outflow }

# The flow leaves a wall, or comes back to it, where the wall shear changes sign.
checks:
  lowerReattachment:
    field: dudy
    from: [1, -0.5] # beyond the small eddy in the corner
    to: [30, -0.5]
    take: crossing
    when: Re == 800 && n >= 80
    expected: 6.10
    tolerance: 1%
    citation: Gartling (1990)
  upperSeparation:
    field: dudy
    from: [1, 0.5]
    to: [30, 0.5]
    take: crossing
    when: Re == 800 && n >= 80
    expected: 4.85
    tolerance: 1%
    citation: Gartling (1990)
  upperReattachment:
    field: dudy
    from: [1, 0.5]
    to: [30, 0.5]
    take: crossing
    nth: 2
    when: Re == 800 && n >= 80
    expected: 10.48
    tolerance: 1%
    citation: Gartling (1990)
  profile: # across the upper eddy
    field: u
    from: [7, -0.5]
    to: [7, 0.5]
    when: Re == 800 && n >= 80
    curve:
      [
        [-0.4, 0.428],
        [-0.3, 0.792],
        [-0.2, 1.062],
        [-0.1, 1.105],
        [0, 0.885],
        [0.1, 0.522],
        [0.2, 0.204],
        [0.3, 0.015],
        [0.4, -0.049],
      ]
    tolerance: 0.01
    citation: Gartling (1990)
