title: Lid-driven cavity
parameters: { Re: 1000, n: 64 }
grid:
  x: { range: [0, 1], cells: n, cluster: both }
  y: { range: [0, 1], cells: n, cluster: both }
fluid: { viscosity: 1/Re }
boundaries:
  top: { type: wall, u: 1 }

# The extrema of velocity on the two centrelines, against a spectral solution. Botella and Peyret's
# lid moves the other way, so their values are mirrored. Remove the checks if you change the flow.
checks:
  uMin:
    field: u
    from: [0.5, 0]
    to: [0.5, 1]
    take: min
    when: n >= 64
    tolerance: 0.05%
    citation: Botella and Peyret (1998)
    references:
      - { when: Re == 1000, expected: -0.3885698 }
      - { when: Re == 100, expected: -0.2140424 }
  vMax:
    field: v
    from: [0, 0.5]
    to: [1, 0.5]
    take: max
    when: n >= 64
    tolerance: 0.05%
    citation: Botella and Peyret (1998)
    references:
      - { when: Re == 1000, expected: 0.3769447 }
      - { when: Re == 100, expected: 0.1795728 }
  vMin:
    field: v
    from: [0, 0.5]
    to: [1, 0.5]
    take: min
    when: n >= 64
    tolerance: 0.05%
    citation: Botella and Peyret (1998)
    references:
      - { when: Re == 1000, expected: -0.5270771 }
      - { when: Re == 100, expected: -0.2538030 }
  uProfile:
    field: u
    from: [0.5, 0]
    to: [0.5, 1]
    when: Re == 1000 && n >= 64
    curve:
      [
        [0.0547, -0.1812881],
        [0.1016, -0.3004561],
        [0.1719, -0.3885691],
        [0.2813, -0.2803696],
        [0.4531, -0.1081999],
        [0.6172, 0.0570178],
        [0.7344, 0.1886747],
        [0.8516, 0.3372212],
        [0.9531, 0.4723329],
        [0.9766, 0.6644227],
      ]
    tolerance: 5e-4 # 0.05% of the lid's speed
    citation: Botella and Peyret (1998)

verify:
  also:
    - set: { parameters.Re: 100 }
