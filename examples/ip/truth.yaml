# The ground that observed-dc.csv and observed-ip.csv were made from, before noise was added.
# Predict its data:  fv forward truth.yaml -o predicted
model:
  layers:
    - {top: 0, resistivity: 100, chargeability: 0.005}
  bodies:                      # without a range of y, each runs on to the north and the south
    - {box: {x: [-55, -25], z: [-25, -6]}, resistivity: 20, chargeability: 0.005}   # conducts well, but is barren
    - {box: {x: [20, 50], z: [-25, -6]}, resistivity: 100, chargeability: 0.15}     # shows only in the ip data

survey:
  - method: dc
    electrodes: &line
      - line: {from: [-100, 0, 0], to: [100, 0, 0], count: 21}
    array: dipole-dipole
    levels: 6
    errors: {relative: 0.03}
  - method: ip
    electrodes: *line
    array: dipole-dipole
    levels: 6
    errors: {relative: 0.03, floor: 0.5}   # the floor is in mV/V
