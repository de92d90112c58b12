# Heavy fluid falls into light, at a density ratio of 3 and Re 1000. The box is half a wavelength.
title: Rayleigh-Taylor instability
parameters: { n: 64 } # cells in a wavelength
grid:
  x: { range: [0, 0.5], cells: round(n/2) }
  y: { range: [-2, 2], cells: 4*n }
fluid: { density: 1, viscosity: 0.001 }
phase: { density: 3, viscosity: 0.001, region: -0.1*cos(2*pi*x) - y }
gravity: [0, -1]
boundaries:
  left: { type: slip }
  right: { type: slip }
time: { end: 3.54 }
output: { every: 0.295 }

checks:
  spike: { field: phase, from: [0, -2], to: [0, 2], take: crossing, level: 0.5, track: true }
  bubble:
    {
      field: phase,
      from: [0.5, -2],
      to: [0.5, 2],
      take: crossing,
      level: 0.5,
      nth: -1,
      track: true,
    }
  spikeTip:
    history: spike
    curve: [[1, -0.360], [1.5, -0.607], [1.75, -0.734], [2, -0.849], [2.25, -0.969], [2.5, -1.092]]
    curveScale: sqrt(2) # the paper's time is multiplied by the root of the Atwood number
    tolerance: 0.04
    when: n >= 64
    citation: Guermond and Salgado (2009)
  bubbleTip:
    history: bubble
    curve: [[1, 0.303], [1.5, 0.449], [1.75, 0.499], [2, 0.581], [2.25, 0.633], [2.5, 0.711]]
    curveScale: sqrt(2)
    tolerance: 0.04
    when: n >= 64
    citation: Guermond and Salgado (2009)
  volumeDrift: { history: volume, take: drift, atMost: 1e-10 }
  overshoot: { field: "max(phase - 1, -phase)", take: max, track: true }
  worstOvershoot: { history: overshoot, take: max, atMost: 1e-6 }
