# Air between a hot and a cold wall. The unit of speed is the diffusivity over the width.
title: Heated cavity
parameters: { Ra: 1e6, Pr: 0.71, n: 64 }
grid:
  x: { range: [0, 1], cells: n, cluster: both }
  y: { range: [0, 1], cells: n, cluster: both }
fluid: { viscosity: Pr }
scalars:
  T: { diffusivity: 1, buoyancy: [0, Ra*Pr] }
boundaries:
  left: { T: 0.5 }
  right: { T: -0.5 }
output: { field: T }

checks:
  nusselt:
    quantity: left.T.nusselt
    when: Pr == 0.71 && n >= 48
    tolerance: 0.2%
    citation: de Vahl Davis (1983)
    references:
      - { when: Ra == 1e3, expected: 1.118 }
      - { when: Ra == 1e4, expected: 2.243 }
      - { when: Ra == 1e5, expected: 4.519 }
      - { when: Ra == 1e6, expected: 8.825, citation: Le Quéré (1991) }
  vMax:
    field: v
    from: [0, 0.5]
    to: [1, 0.5]
    take: max
    when: Pr == 0.71 && n >= 48
    tolerance: 0.3%
    citation: de Vahl Davis (1983)
    references:
      - { when: Ra == 1e3, expected: 3.697 }
      - { when: Ra == 1e4, expected: 19.617 }
      - { when: Ra == 1e5, expected: 68.59 }
      - { when: Ra == 1e6, expected: 220.6, citation: Le Quéré (1991) }

verify:
  also:
    - set: { parameters.Ra: 1e3 }
    - set: { parameters.Ra: 1e4 }
    - set: { parameters.Ra: 1e5 }
