title: Lid-driven cube
parameters: { Re: 1000, n: 32 }
grid:
  x: { range: [0, 1], cells: n, cluster: both }
  y: { range: [0, 1], cells: n, cluster: both }
  z: { range: [0, 1], cells: n, cluster: both }
fluid: { viscosity: 1/Re }
boundaries:
  top: { type: wall, u: 1 }

# The extrema of velocity on two centrelines, against a spectral solution.
checks:
  uMin:
    field: u
    from: [0.5, 0, 0.5]
    to: [0.5, 1, 0.5]
    take: min
    expected: -0.2803833
    <<: &reference
      tolerance: 0.5%
      when: Re == 1000 && n >= 32
      citation: Albensoeder and Kuhlmann (2005)
  vMax:
    {
      field: v,
      from: [0, 0.5, 0.5],
      to: [1, 0.5, 0.5],
      take: max,
      expected: 0.2466511,
      <<: *reference,
    }
  vMin:
    {
      field: v,
      from: [0, 0.5, 0.5],
      to: [1, 0.5, 0.5],
      take: min,
      expected: -0.4350186,
      <<: *reference,
    }
