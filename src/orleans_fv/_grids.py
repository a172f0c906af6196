"""Arrays on a tensor mesh as UBC files. An array has the shape (x, y, z), or is flat with x changing fastest; all axes ascend."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from ._errors import InputError


class Grid:
    """A tensor mesh, from its nodes along x, y and z."""

    def __init__(self, nodes: Mapping[str, Any], place: str) -> None:
        if set(nodes) != set("xyz"):
            raise InputError(f"{place} has the keys {list(nodes)}. Give a mesh's nodes as 'x', 'y' and 'z', and nothing else.")
        self._nodes = [_numbers(nodes[axis], f"{place}[{axis!r}]") for axis in "xyz"]
        for axis, along in zip("xyz", self._nodes):
            if along.ndim != 1 or along.size < 2 or not np.all(np.isfinite(along)) or not np.all(np.diff(along) > 0):
                raise InputError(f"{place}[{axis!r}] is {along}. Give two or more nodes in ascending order; z is elevation.")
        self.shape = tuple(along.size - 1 for along in self._nodes)

    def mesh_file(self) -> bytes:
        x, y, z = self._nodes
        lines: list[Any] = [self.shape, (x[0], y[0], z[-1]), np.diff(x), np.diff(y), np.diff(z)[::-1]]
        return "".join(" ".join(map(str, line)) + "\n" for line in lines).encode()

    def model_file(self, given: Any, place: str) -> bytes:
        values, count = _numbers(given, place), int(np.prod(self.shape))
        if values.shape not in (self.shape, (count,)):
            raise InputError(
                f"{place} has the shape {values.shape}, but its mesh has {self.shape} cells along x, y and z. "
                f"Give that shape, or {count} values with x changing fastest. The mesh is given by nodes, and not by centres.")
        from_the_top = values.reshape(self.shape, order="F")[:, :, ::-1]
        return "".join(f"{value}\n" for value in from_the_top.transpose(1, 0, 2).ravel().tolist()).encode()

    def index_of_line(self, line: int) -> str:
        nx, ny, nz = self.shape
        j, i, down = np.unravel_index(line - 1, (ny, nx, nz))
        return f"[{i}, {j}, {nz - 1 - down}]"


def _numbers(given: Any, place: str) -> Any:
    # A labelled array says which axis is which.
    if set(getattr(given, "dims", ())) == set("xyz"):
        given = given.transpose(*"xyz").sortby([axis for axis in "xyz" if axis in given.coords])
    try:
        values = np.asarray(given).astype(float, casting="same_kind")
    except (TypeError, ValueError) as error:
        raise InputError(f"{place} is no array of real numbers: {error}") from error
    return np.where(given.mask, np.nan, values) if isinstance(given, np.ma.MaskedArray) else values
