# Steady flow past a sphere. The wake is axisymmetric up to Re 210, so two slip sides mirror a quarter.
title: Flow past a sphere
parameters: { Re: 100, n: 16 } # about n cells across the sphere
grid:
  x: { range: [-6, 12], cells: round(4.25*n), cluster: { at: [-0.6, 0.8], ratio: 14 } }
  y: { range: [0, 6], cells: round(1.5*n), cluster: { at: [0, 0.65], ratio: 12 } }
  z: { range: [0, 6], cells: round(1.5*n), cluster: { at: [0, 0.65], ratio: 12 } }
fluid: { viscosity: 1/Re }
boundaries:
  left: { type: velocity, u: 1 }
  right: { type: outflow }
  bottom: { type: slip }
  top: { type: slip }
  back: { type: slip }
  front: { type: slip }
bodies:
  sphere: { region: "sphere(0, 0, 0, 0.5)" }

checks:
  drag:
    quantity: sphere.dragCoefficient
    expected: 1.09
    tolerance: 5%
    when: Re == 100 && n >= 16
    citation: Johnson and Patel (1999)

verify: { slow: true }
