# The frequencies and offsets that best measure a reservoir of 100 m, 1 km below the seafloor, whether it is rich or lean.
# Run it:  fv design job.yaml, and then open results/report.html

mesh: {accuracy: coarse}

model:
  layers: &layers
    - {top: 0, resistivity: 0.3}
    - {top: -1000, resistivity: 1}
  bodies:
    - {box: &reservoir {x: [0, 6000], y: [-2500, 2500], z: [-2100, -2000]}, resistivity: 80}

survey:
  method: fdem
  sources: [{name: tx, type: electric-dipole, at: [0, 0, -950], direction: x, moment: 1e5}]
  receivers: [line: {from: [2000, 0, -1000], to: [10000, 0, -1000], count: 9}]
  frequencies: [0.02, 0.06, 0.2, 0.6, 1.5]
  components: [ex]
  errors: {relative: 0.03, floor: 1e-10}

design:
  budget: 16
  costs: {station: 3, frequency: 2}
  region: *reservoir
  blocks: [3, 1, 1]
  scenarios:
    - {layers: *layers, bodies: [{box: *reservoir, resistivity: 20}]}
