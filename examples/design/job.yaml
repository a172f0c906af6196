# Which 135 measurements on a line of 30 electrodes tell the most about the ground below it?
# Run it:  fv design job.yaml, and then open results/report.html
# The chosen rows, results/survey.csv, are the 'data' of a job for fv forward.
# yaml-language-server: $schema=job.schema.json

model:                         # what the ground is expected to be like
  layers:
    - {top: 0, resistivity: 100}

survey:                        # the candidates: any survey, with or without a table
  method: dc
  electrodes:
    - line: {from: [0, 0, 0], to: [145, 0, 0], count: 30}
  array: all                   # every four-electrode array, less reciprocals and the faintest or least stable
  errors: {relative: 0.02, floor: 1e-3}   # the noise to expect, in V/A

design:
  budget: 135                  # data; or with costs, what may be spent
  # costs: {datum: 1, source: 2, station: 0}
  region: {x: [0, 145], z: [-30, 0]}      # what to learn about; it is not divided along y
  # scenarios:                 # further models, as likely as the one above
  #   - layers: [{top: 0, resistivity: 20}, {top: -8, resistivity: 300}]
