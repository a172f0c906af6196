"""Jobs that solve in a moment, and what the tests need to watch fv's processes."""

import os
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any

import numpy as np

# Uneven, of three different lengths and far from the origin, so that no mix-up of axes or of their directions can pass.
EAST, NORTH = 512_000.0, 6_100_000.0
NODES = {
    "x": EAST + np.array([-200, -80, -30, -10, 0, 10, 20, 30, 40, 50, 60, 90, 150, 300.0]),
    "y": NORTH + np.array([-220, -70, -20, -8, 0, 10, 25, 80, 200.0]),
    "z": np.array([-250, -100, -45, -20, -10, -4, 0.0]),
}
BOX = {"x": [EAST + 10, EAST + 30], "y": [NORTH - 8, NORTH + 25], "z": [-20.0, -4.0]}


def in_box(x: Any, y: Any, z: Any) -> Any:
    inside = [(BOX[axis][0] < along) & (along < BOX[axis][1]) for axis, along in zip("xyz", (x, y, z))]
    return inside[0] & inside[1] & inside[2]


def arrays() -> dict[str, Any]:
    """Pole-dipole arrays along a line."""
    a, m = np.array([(a, m) for a in range(0, 40, 10) for m in range(a + 10, 50, 10)]).T + EAST
    places = {"ax": a, "bx": np.nan, "by": None, "bz": None, "mx": m, "nx": m + 10}
    return {**places, **{f"{name}y": NORTH for name in "amn"}, **{f"{name}z": 0 for name in "amn"}}


def dc_job(data: Any, **sections: Any) -> dict[str, Any]:
    return {"mesh": NODES, "model": {"layers": [{"top": 0, "resistivity": 100}]}, "survey": {"method": "dc", "data": data}, **sections}


def wait_until(holds: Callable[[], object], what: str) -> None:
    deadline = time.monotonic() + 60
    while not holds():
        assert time.monotonic() < deadline, f"It never happened that {what}."
        time.sleep(0.02)


class Launcher:
    """A stand-in for fv that notes its process id, and then runs a command in its place."""

    def __init__(self, folder: Path, command: str = 'fv "$@"') -> None:
        self.path, self._ids = folder / "launcher", folder / "ids"
        self._ids.touch()
        self.path.write_text(f"#!/bin/sh\necho $$ >>'{self._ids}'\nexec {command}\n")
        self.path.chmod(0o755)

    @property
    def started(self) -> list[int]:
        return [int(word) for word in self._ids.read_text().split()]

    @property
    def running(self) -> list[int]:
        return [one for one in self.started if _is_running(one)]


def _is_running(process: int) -> bool:
    try:
        os.kill(process, 0)

        # In a container nobody may collect an orphan that has ended.
        return not Path("/proc").exists() or ") Z " not in Path(f"/proc/{process}/stat").read_text()
    except (ProcessLookupError, FileNotFoundError):
        return False
