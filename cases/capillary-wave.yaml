# A small wave between two like fluids, released from rest and damped by viscosity.
title: Capillary wave
parameters: { n: 64, a: 0.01 } # cells in a wavelength, and the first amplitude
grid:
  x: { range: [0, 1], cells: n, periodic: true }
  y: { range: [-1, 1], cells: round(1.5*n), cluster: { at: [-0.2, 0.2], ratio: 2.5 } }
fluid: { viscosity: 0.0182571749236 }
phase: { surfaceTension: 1, region: y - a*cos(2*pi*x) }
boundaries:
  bottom: { type: slip }
  top: { type: slip }
time: { end: 2.24 }

checks:
  height: { field: phase, from: [0, -0.1], to: [0, 0.1], take: crossing, level: 0.5, track: true }
  amplitude:
    history: abs(height)
    take: rmsError
    when: n >= 64 && a == 0.01
    curve:
      [
        [0.0456, 0.00887],
        [0.1187, 0.00369],
        [0.1917, 0.00258],
        [0.2647, 0.00667],
        [0.3378, 0.00691],
        [0.4108, 0.00379],
        [0.4838, 0.00067],
        [0.5569, 0.00407],
        [0.6299, 0.00494],
        [0.7029, 0.00326],
        [0.7759, 0.00025],
        [0.8490, 0.00241],
        [0.9220, 0.00349],
        [0.9950, 0.00270],
        [1.0681, 0.00073],
        [1.1411, 0.00128],
        [1.2141, 0.00235],
        [1.2871, 0.00210],
        [1.3602, 0.00087],
        [1.4332, 0.00059],
        [1.5062, 0.00153],
        [1.5793, 0.00158],
        [1.6523, 0.00086],
        [1.7253, 0.00017],
        [1.7984, 0.00095],
        [1.8714, 0.00115],
        [1.9444, 0.00075],
        [2.0174, 0.00005],
        [2.0905, 0.00056],
        [2.1635, 0.00081],
        [2.2365, 0.00062],
      ]
    tolerance: 0.03*a
    citation: Prosperetti (1981)
  volumeDrift: { history: volume, take: drift, atMost: 1e-10 }
  overshoot: { field: "max(phase - 1, -phase)", take: max, track: true }
  worstOvershoot: { history: overshoot, take: max, atMost: 1e-6 }
