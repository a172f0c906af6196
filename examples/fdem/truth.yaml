# The ground that observed.csv was made from, before 3 % of noise was added.
# Predict its data:  fv forward truth.yaml -o predicted
model:
  layers:
    - {top: 0, resistivity: 100}
  bodies:
    - {box: {x: [-100, 100], y: [-100, 100], z: [-200, -50]}, resistivity: 10}

survey:
  method: fdem
  sources:
    - {name: west, type: wire, path: [[-700, 0, 0], [-500, 0, 0]], current: 10}
    - {name: east, type: wire, path: [[500, 0, 0], [700, 0, 0]], current: 10}
  frequencies: [8, 64]
  receivers:
    - grid: {from: [-200, -100, 0], to: [200, 100, 0], count: [5, 3]}
  components: [ex]
  errors: {relative: 0.03}     # gives the predicted table a std column
