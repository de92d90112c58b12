# The second benchmark of Hysing et al. (2009): a bubble 1000 times lighter, which grows a skirt.
# The flow is symmetric, so the box is the right half, and the left side is a mirror.
title: Rising bubble at a density ratio of 1000
parameters: { n: 80 } # cells in unit length
grid:
  x: { range: [0.5, 1], cells: round(n/2) }
  y: { range: [0, 2], cells: 2*n }
fluid: { density: 1000, viscosity: 10 }
phase:
  density: 1
  viscosity: 0.1
  surfaceTension: 1.96
  region: hypot(x - 0.5, y - 0.5) - 0.25
gravity: [0, -0.98]
boundaries:
  left: { type: slip }
  right: { type: slip }
time: { end: 3 }
output: { every: 0.25 }

checks:
  finalCentroid:
    {
      history: centroidY,
      take: final,
      expected: 1.1380,
      tolerance: 2%,
      when: n >= 80,
      citation: Hysing et al. (2009),
    }
  firstPeakVelocity:
    {
      history: velocityY,
      take: peak,
      expected: 0.2524,
      tolerance: 2%,
      when: n >= 80,
      citation: Hysing et al. (2009),
    }
  volumeDrift: { history: volume, take: drift, atMost: 1e-10 }
  overshoot: { field: "max(phase - 1, -phase)", take: max, track: true }
  worstOvershoot: { history: overshoot, take: max, atMost: 1e-6 }
