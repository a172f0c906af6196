# The ground that observed.csv was made from, before 3 % of noise was added.
# Predict its data:  fv forward truth.yaml -o predicted
model:
  layers:
    - {top: 0, resistivity: 100}
  bodies:
    - {box: {x: [-700, 700], y: [-700, 700], z: [-1000, -250]}, resistivity: 5}

survey:
  method: mt
  stations:
    - grid: {from: [-1000, -1000, 0], to: [1000, 1000, 0], count: [3, 3]}
  frequencies: [2, 10, 50]
  components: [zxy, zyx]
  errors: {relative: 0.03}     # gives the predicted table a std column
