# One large vortex breaks down into turbulence. 64^3 cells do not resolve its smallest eddies, so the
# distances from a spectral solution on 512^3 are reported, and only stability is judged.
title: Taylor-Green vortex in 3D
parameters: { Re: 1600, n: 64 }
grid:
  x: { range: [0, 2*pi], cells: n, periodic: true }
  y: { range: [0, 2*pi], cells: n, periodic: true }
  z: { range: [0, 2*pi], cells: n, periodic: true }
fluid: { viscosity: 1/Re }
initial:
  u: sin(x)*cos(y)*cos(z)
  v: -cos(x)*sin(y)*cos(z)
time: { end: 12 }
output: { every: 2, field: Q }

checks:
  energyRise: { history: kineticEnergy, take: rise, atMost: 0, citation: The energy equation }
  energy:
    history: kineticEnergy/(2*pi)^3
    curve:
      [
        [1, 0.12452],
        [2, 0.12392],
        [3, 0.12302],
        [4, 0.12151],
        [5, 0.11844],
        [6, 0.11358],
        [7, 0.10702],
        [8, 0.09829],
        [9, 0.08640],
        [10, 0.07448],
        [11, 0.06366],
        [12, 0.05444],
      ]
    <<: &spectral { when: Re == 1600, citation: Wang et al. (2013) }
  dissipation:
    history: &loss -kineticEnergy/(2*pi)^3
    rate: true
    curve:
      [
        [1, 0.00052],
        [2, 0.00071],
        [3, 0.00113],
        [4, 0.00207],
        [5, 0.00413],
        [6, 0.00553],
        [7, 0.00736],
        [8, 0.01037],
        [9, 0.01285],
        [10, 0.01127],
        [11, 0.01010],
        [12, 0.00836],
      ]
    <<: *spectral
  peakDissipation: { history: *loss, rate: true, take: max, expected: 0.0128575, <<: *spectral }
  peakTime: { history: *loss, rate: true, take: whereMax, expected: 8.97, <<: *spectral }

verify: { slow: true }
