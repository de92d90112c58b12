# A drop, slightly stretched along z, rings in its lowest mode. Three mirrors leave one octant.
title: Oscillating drop in 3D
parameters:
  n: 24
  stretch: 0.04
  omega: sqrt(24/(3 + 2*0.01)) # Lamb's, for unit radius, tension and density
grid:
  x: { range: [0, 2], cells: n }
  y: { range: [0, 2], cells: n }
  z: { range: [0, 2], cells: n }
fluid: { density: 0.01, viscosity: 0.0002 }
phase:
  density: 1
  viscosity: 0.01
  surfaceTension: 1
  region: (x^2 + y^2)*(1 + stretch) + (z/(1 + stretch))^2 - 1
boundaries:
  left: { type: slip }
  bottom: { type: slip }
  back: { type: slip }
time: { end: 3 }
probes: { centre: [0, 0, 0], outside: [1.5, 1.5, 1.5] }

checks:
  pressureJump:
    {
      history: centre.p - outside.p,
      take: mean,
      expected: 2,
      tolerance: 3%,
      when: n >= 24,
      citation: Laplace's law,
    }
  frequency:
    {
      history: centroidZ,
      take: frequency,
      expected: omega/(2*pi),
      tolerance: 5%,
      when: n >= 24,
      citation: Lamb (1932),
    }
  volumeDrift: { history: volume, take: drift, atMost: 1e-10 }
  overshoot: { field: "max(phase - 1, -phase)", take: max, track: true }
  worstOvershoot: { history: overshoot, take: max, atMost: 1e-6 }
