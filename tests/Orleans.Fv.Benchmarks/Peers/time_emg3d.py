"""Times emg3d on a job of grounded wires over a given tensor mesh.

Usage: time_emg3d.py JOB DATA, where DATA is the data.csv that fv wrote for it. The first line of the output says how far the two
differ, and the last has the seconds of emg3d's solves, without its start and its compilation.
"""
import csv
import os
import sys
import time
import warnings
from collections import defaultdict
from concurrent.futures import ProcessPoolExecutor
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import emg3d
import numpy as np
import yaml

AIR_RESISTIVITY = 1e8
AZIMUTHS = {"ex": 0, "ey": 90}

# The residual at which fv stops too.
TOLERANCE = 1e-6


@dataclass
class Shot:
    """One source at one frequency, and the rows of fv's table that it gives."""

    model: Any
    wire: dict[str, Any]
    frequency: float
    rows: list[dict[str, str]]
    uses_krylov: bool

    def solve(self) -> list[complex]:
        source = emg3d.TxElectricWire(np.asarray(self.wire["path"], dtype=float), strength=self.wire["current"])
        field = emg3d.solve_source(self.model, source, self.frequency, sslsolver=self.uses_krylov, tol=TOLERANCE, maxit=100, verb=-1)
        x, y, z = (np.array([float(row[axis]) for row in self.rows]) for axis in "xyz")
        azimuths = np.array([AZIMUTHS[row["component"]] for row in self.rows])
        return list(field.get_receiver((x, y, z, azimuths, np.zeros_like(x))))


def load_mesh(file: Path) -> Any:
    """A UBC mesh lists its levels from the top down."""
    corner, *widths = ([float(word) for word in line.split()] for line in file.read_text().splitlines()[1:5])
    widths[2].reverse()
    return emg3d.TensorMesh(widths, origin=(corner[0], corner[1], corner[2] - sum(widths[2])))


def load_model(section: dict[str, Any], mesh: Any, folder: Path) -> Any:
    if "file" in section:
        east, north, levels = mesh.shape_cells
        from_the_top = np.loadtxt(folder / section["file"]).reshape((levels, east, north), order="F")
        return emg3d.Model(mesh, np.ascontiguousarray(np.moveaxis(from_the_top[::-1], 0, 2)))

    horizontal, vertical = (np.full(mesh.shape_cells, AIR_RESISTIVITY) for _ in range(2))
    slabs = [{**layer, "box": {"z": [-np.inf, layer["top"]]}} for layer in section["layers"]]
    for part in slabs + section.get("bodies", []):
        ranges = [part["box"].get(axis, [-np.inf, np.inf]) for axis in "xyz"]
        centres = [mesh.cell_centers_x, mesh.cell_centers_y, mesh.cell_centers_z]
        cells = tuple(slice(*np.searchsorted(along, ends)) for along, ends in zip(centres, ranges))
        horizontal[cells], _, vertical[cells] = np.broadcast_to(part["resistivity"], 3)
    return emg3d.Model(mesh, horizontal, property_z=None if np.array_equal(horizontal, vertical) else vertical)


def compile_kernels() -> None:
    tiny = emg3d.TensorMesh([[1.0] * 8] * 3, origin=(-4, -4, -4))
    emg3d.solve_source(emg3d.Model(tiny, 1.0), emg3d.TxElectricDipole((0, 0, 0, 0, 0)), 1.0, verb=-1)


def main(job_file: Path, data_file: Path) -> None:
    warnings.simplefilter("ignore")
    job = yaml.safe_load(job_file.read_text())
    model = load_model(job["model"], load_mesh(job_file.parent / job["mesh"]["file"]), job_file.parent)
    wires = {wire["name"]: wire for wire in job["survey"]["sources"]}
    rows_of = defaultdict(list)
    with data_file.open() as table:
        for row in csv.DictReader(table):
            rows_of[row["source"], float(row["frequency"])].append(row)

    # Under a sea, emg3d is fastest with its cycles alone. On land they need its Krylov method around them.
    is_marine = job["model"].get("layers", [{}])[0].get("resistivity", 1) < 1
    shots = [Shot(model, wires[name], frequency, rows, not is_marine) for (name, frequency), rows in rows_of.items()]
    compile_kernels()
    start = time.perf_counter()
    with ProcessPoolExecutor(os.cpu_count()) as pool:
        theirs = np.concatenate(list(pool.map(Shot.solve, shots)))
    seconds = time.perf_counter() - start

    ours = np.array([complex(float(row["real"]), float(row["imag"])) for shot in shots for row in shot.rows])
    print(f"{np.nanmedian(abs(theirs / ours - 1)):.2%} from fv in the median")
    print(f"{seconds:.1f}")


if __name__ == "__main__":
    main(Path(sys.argv[1]), Path(sys.argv[2]))
