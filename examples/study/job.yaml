# At which frequencies and offsets does a thin reservoir under the sea show, and how deep may it lie?
# Run it:  fv study job.yaml, and then open results/report.html
# yaml-language-server: $schema=job.schema.json

mesh: {accuracy: coarse}

model:
  layers:
    - {top: 0, resistivity: 0.3}
    - {top: -1000, resistivity: 1}
  bodies:                      # a body that uses a parameter is the target
    - {box: {x: [0, 6000], y: [-2500, 2500], z: [$top - 100, $top]}, resistivity: $resistivity}

survey:
  method: fdem
  sources: [{name: tx, type: electric-dipole, at: [0, 0, -950], direction: x, moment: 1e5}]
  receivers: [line: {from: [2000, 0, -1000], to: [10000, 0, -1000], count: 9}]
  frequencies: [0.05, 0.15, 0.5]
  components: [ex]
  errors: {relative: 0.03, floor: 1e-10}   # V/m for this source's moment

study:
  parameters:                  # every combination is a case
    top: [-2000, -3000]
    resistivity: [50]
