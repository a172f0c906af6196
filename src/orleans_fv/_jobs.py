"""A job as fv takes it. A dict becomes a job file, and its tables and arrays become files beside it, all in memory."""

import hashlib
import json
import math
import os
import re
from collections.abc import Callable, Iterable, Mapping
from typing import Any

import numpy as np

from ._errors import InputError
from ._grids import Grid
from ._options import PathLike
from ._tables import is_frame, number_text, write_table

JobLike = PathLike | Mapping[str, Any]
Keys = tuple[str | int, ...]

_NAME = "job"
_SURFACE_KEYS = {"topography", "surface", "top", "bottom"}
_TABLE_KEYS = {"data", "sources", "electrodes", *_SURFACE_KEYS}
_CELL_KEYS = ("file", "vertical", "chargeability", "time-constant", "exponent")


class Job:
    """The job file's path, and any files that stand in for those on the disk."""

    def __init__(self, job: JobLike) -> None:
        self.files: dict[str, bytes] = {}
        self._places: dict[str, tuple[str, Callable[[int], str]]] = {}
        if isinstance(job, Mapping):
            self.path = _NAME
            lines = list(self._lines(self._with_grids(job), (), ""))
            self.files[_NAME] = "".join(f"{text}\n" for text, _ in lines).removesuffix(",\n").encode()
            self._places[_NAME] = (_NAME, lambda line: _place(lines[min(line, len(lines)) - 1][1]))
        elif isinstance(job, (str, os.PathLike)):
            path = os.path.expanduser(job)
            self.path = os.path.join(os.curdir, path) if path.startswith("-") else path
        else:
            raise InputError(f"The job is a {type(job).__name__}. Give the path of a job file, or a dict with its keys.")

    def default_output(self, command: str) -> str | None:
        """A dict has no folder of its own, so it gets one by its content: the same dict resumes, and another is not refused."""
        if not self.files:
            return None
        digest = hashlib.sha256()
        for name in sorted(self.files):
            digest.update(self.files[name])
        return os.path.join("results", f"{command}-{digest.hexdigest()[:12]}")

    def explain(self, message: str) -> str:
        """Names the dict's keys, rows and cells where a message has the lines of the files that were made of it."""
        def place(found: re.Match[str]) -> str:
            whole, of_line = self._places[found[1]]
            return of_line(int(found[2])) if found[2] else whole

        names = "|".join(map(re.escape, self._places))
        return re.sub(rf"(?<![\w./\\-])({names})(?: line (\d+)|(?![\w-]|\.\w))", place, message) if names else message

    def _attach(self, keys: Keys, extension: str, content: bytes, of_line: Callable[[int], str] = lambda _: "") -> str:
        name = "".join(f"[{key}]" if isinstance(key, int) else f".{key}" for key in keys)[1:] + extension
        self.files[name] = content
        self._places[name] = (_place(keys), lambda line: _place(keys) + of_line(line))
        return name

    def _with_grids(self, given: Mapping[str, Any]) -> dict[str, Any]:
        """The job with files in place of its meshes and the arrays on them."""
        job = dict(given)
        solved_on = None
        if isinstance(job.get("mesh"), Mapping):
            mesh = job["mesh"] = dict(job["mesh"])
            if nodes := {axis: mesh.pop(axis) for axis in "xyz" if axis in mesh}:
                if mesh.get("file") is not None:
                    raise InputError("job['mesh'] has both nodes and a 'file'. Keep one.")
                solved_on = Grid(nodes, _place(("mesh",)))
                mesh["file"] = self._attach(("mesh",), ".msh", solved_on.mesh_file())

        job["model"], of_model = self._model(job.get("model"), ("model",), solved_on)
        if isinstance(job.get("inversion"), Mapping):
            inversion = job["inversion"] = dict(job["inversion"])
            inversion["reference"], _ = self._model(inversion.get("reference"), ("inversion", "reference"), solved_on)
            if _is_list(inversion.get("mask")):
                inversion["mask"] = self._cells(inversion["mask"], ("inversion", "mask"), solved_on or of_model)
        if isinstance(job.get("design"), Mapping) and _is_list(scenarios := job["design"].get("scenarios")):
            models = [self._model(one, ("design", "scenarios", i), solved_on)[0] for i, one in enumerate(scenarios)]
            job["design"] = {**job["design"], "scenarios": models}
        return job

    def _model(self, given: Any, keys: Keys, grid: Grid | None) -> tuple[Any, Grid | None]:
        if not isinstance(given, Mapping):
            return given, None
        model = dict(given)
        if isinstance(model.get("mesh"), Mapping):
            grid = Grid(model["mesh"], _place((*keys, "mesh")))
            model["mesh"] = self._attach((*keys, "mesh"), ".msh", grid.mesh_file())
        elif model.get("mesh") is not None:
            grid = None

        for key in _CELL_KEYS:
            if _is_list(model.get(key)):
                model[key] = self._cells(model[key], (*keys, key), grid)
        for quantity in ("resistivity", "conductivity"):
            if _is_list(model.get(quantity)):
                if other := next((key for key in ("layers", "file", "values") if model.get(key) is not None), None):
                    raise InputError(f"{_place(keys)} has an array as its {quantity!r}, which leaves no room for {other!r}. Keep one.")
                model.update(file=self._cells(model.pop(quantity), (*keys, quantity), grid), values=quantity)
        return model, grid

    def _cells(self, values: Any, keys: Keys, grid: Grid | None) -> str:
        if grid is None:
            raise InputError(f"{_place(keys)} is an array, which needs its mesh's nodes. Add 'mesh': {{'x': ..., 'y': ..., 'z': ...}}.")
        return self._attach(keys, ".mod", grid.model_file(values, _place(keys)), grid.index_of_line)

    def _lines(self, value: Any, keys: Keys, lead: str) -> Iterable[tuple[str, Keys]]:
        """YAML with each value on a line of its own, so that a line's number tells its keys."""
        if (table := _as_table(value, keys)) is not None:
            value = self._attach(keys, ".csv", write_table(table, _place(keys)), lambda line: f" at index {line - 2}" if line > 1 else "")
        if isinstance(value, Mapping):
            yield lead + "{", keys
            for key, item in value.items():
                if item is not None:
                    yield from self._lines(item, (*keys, str(key)), _quoted(str(key)) + ": ")
            yield "},", keys
        elif _is_list(value):
            yield lead + "[", keys
            for index, item in enumerate(value):
                yield from self._lines(item, (*keys, index), "")
            yield "],", keys
        else:
            yield f"{lead}{_scalar(value, keys)},", keys


def _place(keys: Keys) -> str:
    return _NAME + "".join(f"[{key!r}]" for key in keys)


def _is_list(value: object) -> bool:
    return isinstance(value, (list, tuple, range)) or (hasattr(value, "__array__") and getattr(value, "ndim", 0) > 0)


def _as_table(value: Any, keys: Keys) -> Any:
    """The table that a value stands for, or None."""
    if is_frame(value) or (isinstance(value, np.ndarray) and value.dtype.names):
        return value
    key = keys[-2] if len(keys) > 1 and keys[-1] == "file" else keys[-1] if keys else None
    if key in _SURFACE_KEYS and _is_list(value):
        if not all(_is_list(point) and len(point) == 3 for point in value):
            raise InputError(f"{_place(keys)} is no list of points. Give an array of the shape (n, 3), or the columns x, y and z.")
        return dict(zip("xyz", zip(*value)))
    if key not in _TABLE_KEYS or not isinstance(value, Mapping):
        return None

    # The job file has sets of keys there too: one source, a line of electrodes, or a file with the way to read it.
    has_columns = any(map(_is_list, value.values())) and not {"at", "path", "file"} & set(value)
    return value if key == "data" or has_columns else None


def _quoted(text: str) -> str:
    return re.sub("[\x7f-\x9f\u2028\u2029]", lambda found: f"\\u{ord(found[0]):04x}", json.dumps(text, ensure_ascii=False))


def _scalar(value: Any, keys: Keys) -> str:
    if hasattr(value, "__array__"):
        value = np.asarray(value)[()]
    if isinstance(value, (bool, np.bool_)):
        return "true" if value else "false"
    if isinstance(value, (int, float, np.integer, np.floating)):
        return number_text(value).replace("inf", ".inf") if math.isinf(value) else number_text(value)
    if isinstance(value, (str, os.PathLike)):
        return _quoted(str(os.fspath(value)))
    raise InputError(f"{_place(keys)} is {value!r}, which a job cannot hold. Give a real number, text, a path, a list, a dict or a table.")
