# A dipole-dipole line over a barren conductor and a chargeable body; truth.yaml describes the ground.
# Check it:  fv plan job.yaml
# Run it:    fv invert job.yaml, and then open results/report.html
# Units are SI: x east, y north, z up, in metres. Data are in mV/V, but a model's chargeability is a part from 0 to 1.
# yaml-language-server: $schema=job.schema.json

model:                         # the ground to start from; it stays where the data say nothing
  layers:                      # from the top down; air lies above the first
    - {top: 0, resistivity: 100}

survey:                        # the resistivity is found first, and then the chargeability
  - method: dc
    data: observed-dc.csv      # one row for each datum, in V/A
  - method: ip                 # alone, it takes the resistivity of the model above
    data: observed-ip.csv      # the apparent chargeability in mV/V; it may be negative
    # errors: {relative: 0.05, floor: 1}   # in place of the table's std column

inversion:
  dimensions: 2                # a section under the line; 3 for a volume
  target: 1                    # the RMS misfit at which each stage stops
  iterations: 30
