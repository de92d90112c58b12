# A drop at rest holds a pressure of sigma / R, and any motion is the scheme's own.
title: Resting drop
parameters: { n: 64, R: 0.25, sigma: 1, mu: 0.02 }
grid:
  x: { range: [0, 1], cells: n }
  y: { range: [0, 1], cells: n }
fluid: { viscosity: mu }
phase: { surfaceTension: sigma, region: "hypot(x - 0.5, y - 0.5) - R" }
time: { end: 1 }

checks:
  pressureJump:
    {
      field: p,
      at: [0.5, 0.5],
      minus: [0.05, 0.05],
      expected: sigma/R,
      tolerance: 1%,
      when: R*n >= 16,
      citation: Laplace's law,
    }
  capillaryNumber: { history: maxSpeed*mu/sigma, take: max, atMost: 1e-4, when: R*n >= 16 }
  area: { quantity: volume, expected: pi*R^2, tolerance: 0.01%, when: R*n >= 16 }
  volumeDrift: { history: volume, take: drift, atMost: 1e-10 }
  overshoot: { field: "max(phase - 1, -phase)", take: max, track: true }
  worstOvershoot: { history: overshoot, take: max, atMost: 1e-6 }
