# The first benchmark of Hysing et al. (2009): a light bubble that surface tension keeps compact.
# The flow is symmetric, so the box is the right half, and the left side is a mirror.
title: Rising bubble
parameters: { n: 80 } # cells in unit length
grid:
  x: { range: [0.5, 1], cells: round(n/2) }
  y: { range: [0, 2], cells: 2*n }
fluid: { density: 1000, viscosity: 10 }
phase:
  density: 100
  viscosity: 1
  surfaceTension: 24.5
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
      expected: 1.0813,
      tolerance: 0.5%,
      when: n >= 80,
      citation: Hysing et al. (2009),
    }
  peakVelocity:
    {
      history: velocityY,
      take: max,
      expected: 0.2417,
      tolerance: 0.5%,
      when: n >= 80,
      citation: Hysing et al. (2009),
    }
  leastCircularity:
    {
      history: circularity,
      take: min,
      expected: 0.9013,
      tolerance: 0.5%,
      when: n >= 80,
      citation: Hysing et al. (2009),
    }
  volumeDrift: { history: volume, take: drift, atMost: 1e-10 }
  overshoot: { field: "max(phase - 1, -phase)", take: max, track: true }
  worstOvershoot: { history: overshoot, take: max, atMost: 1e-6 }
