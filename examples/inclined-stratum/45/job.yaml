# The stratum of Davydycheva and Druskin (1995), at 45° to the grid: 1 km thick, 7.07 km along the axis of a dipole.
# The paper's resistivities are not known. Here the host has 1 Ωm; the stratum has 2 Ωm along it and 8 Ωm across.
solver: {scheme: lebedev}
mesh: {file: ../mesh.msh}
model:
  layers: [{resistivity: 1}]
  bodies:
    - slab: {centre: [-4999.2, 0, -4999.2], width: 1e6, length: 1e6, thickness: 1000, dip: 45, azimuth: 90}
      resistivity: {values: [2, 2, 8], dip: 45, azimuth: 90}
survey:
  - method: fdem
    sources: &dipole [{name: dipole, type: electric-dipole, at: [0, 0, 0], direction: [-1, 0, -1]}]
    receivers: &axis [{line: {from: [-2121.3, 0, -2121.3], to: [-8485.3, 0, -8485.3], count: 4}}]
    frequencies: [0]
    components: [ex, ez]
  - {method: tdem, sources: *dipole, receivers: *axis, times: [100], components: [ex, ez]}
