"""Tables as xarray datasets."""

import importlib
import math
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from ._tables import Columns

# Rows that would fill less of a grid than this do not lie on one, as with soundings that each have their own receiver.
_LEAST_FILL = 0.05


def to_dataset(columns: Columns, dimensions: Mapping[str, Sequence[str]], flat_name: str) -> Any:
    """The columns along dimensions, each of which is told by some key columns; or along the rows, if they form no such grid."""
    xarray = importlib.import_module("xarray")
    coordinates: dict[str, Any] = {}
    places, sizes = {}, []
    for dimension, candidates in dimensions.items():
        if keys := [key for key in candidates if key in columns]:
            # As codes, since NaN equals nothing and the keys may be of different types.
            codes = np.column_stack([np.unique(columns[key], return_inverse=True)[1] for key in keys])
            _, first, place = np.unique(codes, axis=0, return_index=True, return_inverse=True)
            places[dimension] = place.ravel()
            sizes.append(first.size)
            coordinates.update({key: (dimension, columns[key][first]) for key in keys})

    count = len(next(iter(columns.values())))
    where = tuple(places.values())
    if not places or count < _LEAST_FILL * math.prod(sizes) or np.unique(np.ravel_multi_index(where, sizes)).size < count:
        keys = [key for key in columns if key in coordinates or key in ("x", "y", "z")]
        return xarray.Dataset({name: (flat_name, values) for name, values in columns.items()}).set_coords(keys)

    variables = {}
    for name, values in columns.items():
        if name not in coordinates:
            grid = np.full(sizes, np.nan if values.dtype.kind == "f" else "", values.dtype)
            grid[where] = values
            variables[name] = (tuple(places), grid)
    return xarray.Dataset(variables, coordinates)
