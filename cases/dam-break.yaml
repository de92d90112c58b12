# A column of water, twice as tall as it is wide, collapses in air and strikes the far wall. SI units.
title: Dam break
parameters: { n: 20, a: 0.05715, g: 9.81 } # cells across the column, and its width
grid:
  x: { range: [0, 5*a], cells: 5*n }
  y: { range: [0, 3*a], cells: 3*n }
fluid: { density: 1.2, viscosity: 1.8e-5 }
phase: { density: 998, viscosity: 1e-3, surfaceTension: 0.072, region: "max(x - a, y - 2*a)" }
gravity: [0, -g]
boundaries:
  bottom: { type: slip } # the true boundary layer is far thinner than a cell
  top: { type: outflow }
time: { end: 0.3 }
output: { every: 0.02 }

checks:
  front: # it stops at the far wall
    {
      field: "x < 4.95*a ? phase : 0",
      from: [0, 0],
      to: [5*a, 0],
      take: crossing,
      level: 0.5,
      nth: -1,
      track: true,
    }
  advance:
    history: front/a
    curve:
      [
        [0.41, 1.11],
        [0.84, 1.22],
        [1.19, 1.44],
        [1.43, 1.67],
        [1.63, 1.89],
        [1.83, 2.11],
        [1.98, 2.33],
        [2.20, 2.56],
        [2.32, 2.78],
        [2.51, 3.00],
        [2.65, 3.22],
        [2.83, 3.44],
        [2.98, 3.67],
        [3.11, 3.89],
        [3.33, 4.11],
      ]
    curveScale: sqrt(a/(2*g))
    curveShift: -0.175*sqrt(a/(2*g)) # the experiment's release took time; this one does not
    tolerance: 10%
    when: n >= 20
    citation: Martin and Moyce (1952)
  overshoot: { field: "max(phase - 1, -phase)", take: max, track: true }
  worstOvershoot: { history: overshoot, take: max, atMost: 1e-6 }
