# A square loop and three coils over a conductive block; truth.yaml describes the ground.
# Check it:  fv plan job.yaml
# Run it:    fv invert job.yaml
# Units are SI: x east, y north, z up, in metres.

mesh:
  accuracy: coarse             # coarse, normal or fine; or give a UBC mesh as 'file'

model:                         # the start and the reference
  layers:                      # from the top down; air lies above the first
    - {top: 0, resistivity: 60}

survey:
  method: tdem
  sources:                     # a closed wire is a loop
    - {name: loop, type: wire, path: [[-80, -80, 0], [80, -80, 0], [80, 80, 0], [-80, 80, 0], [-80, -80, 0]], current: 5}
  waveform: {time: [-1e-5, 0], current: [1, 0]}   # without it the current stops at once at time 0
  data: observed.csv           # one row for each datum, in T/s

inversion:
  target: 1                    # the RMS misfit at which to stop
  iterations: 30
