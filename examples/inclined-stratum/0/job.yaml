# The stratum of Davydycheva and Druskin (1995), at 0° to the grid: 1 km thick, 7.07 km along the axis of a dipole.
# The paper's resistivities are not known. Here the host has 1 Ωm; the stratum has 2 Ωm along it and 8 Ωm across.
solver: {scheme: lebedev}
mesh: {file: ../mesh.msh}
model:
  layers: [{resistivity: 1}]
  bodies:
    - slab: {centre: [0, 0, -7070], width: 1e6, length: 1e6, thickness: 1000, dip: 0, azimuth: 90}
      resistivity: {values: [2, 2, 8], dip: 0, azimuth: 90}
survey:
  - method: fdem
    sources: &dipole [{name: dipole, type: electric-dipole, at: [0, 0, 0], direction: [0, 0, -1]}]
    receivers: &axis [{line: {from: [0, 0, -3000], to: [0, 0, -12000], count: 4}}]
    frequencies: [0]
    components: [ex, ez]
  - {method: tdem, sources: *dipole, receivers: *axis, times: [100], components: [ex, ez]}
