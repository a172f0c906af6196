# The ground that observed.csv was made from, with 3 % of noise.
# Predict its data:  fv forward truth.yaml -o predicted
mesh: {accuracy: coarse}
model:
  layers:
    - {top: 0, resistivity: 60}
  bodies:
    - {box: {x: [0, 60], y: [-30, 30], z: [-80, -20]}, resistivity: 10}

survey:
  method: tdem
  sources:
    - {name: loop, type: wire, path: [[-80, -80, 0], [80, -80, 0], [80, 80, 0], [-80, 80, 0], [-80, -80, 0]], current: 5}
  waveform: {time: [-1e-5, 0], current: [1, 0]}
  receivers: [[-30, 0, 0], [30, 0, 0], [0, 30, 0]]
  times: {from: 5e-5, to: 5e-4, count: 6}
  components: [dbzdt]
  errors: {relative: 0.03}     # gives the predicted table a std column
