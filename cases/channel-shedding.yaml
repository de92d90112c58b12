# Flow past a cylinder in a channel at Re 100, where the wake sheds vortices: case 2D-2.
title: Vortex shedding in a channel
parameters: { n: 40, D: 0.1 } # about n cells across the cylinder
grid:
  x: { range: [0, 2.2], cells: round(6*n), cluster: { at: [0.14, 0.28], ratio: 9 } }
  y: { range: [0, 0.41], cells: round(2.4*n), cluster: { at: [0.14, 0.26], ratio: 4 } }
fluid: { viscosity: 0.001 }
boundaries:
  left: { type: velocity, u: 6*y*(0.41 - y)/0.41^2 }
  right: { type: outflow }
bodies:
  cylinder: { region: "circle(0.2, 0.2, D/2)" }
time: { end: 5.5, step: 0.1/n }
output: { every: 0.05, field: vorticity }

# The references are the values to which this benchmark has since been refined.
checks:
  strouhal:
    quantity: cylinder.strouhal
    expected: 0.30184
    tolerance: 1%
    when: n >= 40 && D == 0.1
    citation: Schaefer and Turek (1996)
  peakDrag:
    history: 2*cylinder.forceX/D
    from: 5
    take: max
    expected: 3.2274
    tolerance: 2%
    when: n >= 40 && D == 0.1
    citation: Schaefer and Turek (1996)
  peakLift:
    history: 2*cylinder.forceY/D
    from: 5
    take: max
    expected: 0.98657
    tolerance: 5%
    when: n >= 40 && D == 0.1
    citation: Schaefer and Turek (1996)

verify: { slow: true }
