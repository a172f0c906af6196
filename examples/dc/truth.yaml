# The ground that observed.csv was made from, before 3 % of noise was added.
# Predict its data:  fv forward truth.yaml -o predicted
model:
  layers:
    - {top: 0, resistivity: 100}
  bodies:
    - {box: {x: [-15, 15], y: [-15, 15], z: [-25, -5]}, resistivity: 10}

survey:
  method: dc
  electrodes:                  # each row of a grid is one line of electrodes
    - grid: {from: [-50, -20, 0], to: [50, 20, 0], count: [11, 3]}
  array: dipole-dipole         # or pole-dipole, pole-pole, wenner, schlumberger
  levels: 5
  errors: {relative: 0.03}     # gives the predicted table a std column
