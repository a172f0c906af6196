"""What the commands give back."""

import html
import itertools
import json
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from ._errors import InputError
from ._labelled import to_dataset
from ._tables import Table, as_table, read_columns

_DATA_DIMENSIONS = {
    "station": ["station", "east", "north", "elevation"],
    "source": ["source"],
    "place": ["x", "y", "z", "receiver"],
    "frequency": ["frequency"],
    "time": ["time"],
    "component": ["component"],
}


class Result:
    """The results of a run, as they were when it ended. Tables are data frames, or without pandas structured arrays."""

    folder: Path
    """Where the result files are."""
    summary: dict[str, Any]
    """The content of summary.json."""
    warnings: list[str]
    """Those that the run gave."""
    text: str
    """The lines with which the command ends."""
    report: str
    """The page report.html."""

    def __init__(self, folder: Path, text: str, warnings: list[str]) -> None:
        self.folder, self.text, self.warnings = folder, text, warnings

        # A later run may write to the same folder, so all is read now. Parsing can wait.
        self.summary = json.loads((folder / "summary.json").read_bytes())
        self.report = (folder / "report.html").read_text(encoding="utf-8")
        names: list[str] = self.summary["files"]
        self._files = {name.removesuffix(".csv"): (folder / name).read_bytes() for name in names if name.endswith(".csv")}
        self._tables: dict[str, Table] = {}

    @property
    def rms(self) -> float | None:
        """The misfit after an inversion, or after a forward run of measured data. Otherwise None."""
        value = self.summary.get("rms")
        return None if value is None else float(value)

    @property
    def data(self) -> Table:
        """The predicted data of all surveys; after a design the chosen rows, and after a study the detectability."""
        return self.table(self._data_name)

    @property
    def surveys(self) -> list[Table]:
        """The predicted data of each survey, under its own columns."""
        names = itertools.takewhile(self._files.__contains__, (f"data-{number}" for number in itertools.count(1)))
        return [self.table(name) for name in names] or [self.data]

    @property
    def model(self) -> Table:
        """After an inversion, a row for each cell that was free to change. Otherwise None."""
        return self._table_if_any("model")

    @property
    def survey(self) -> Table:
        """After a design, the chosen rows, which another job takes as its data. Otherwise None."""
        return self._table_if_any("survey")

    @property
    def detectability(self) -> Table:
        """After a study, a row for each case and datum. Otherwise None."""
        return self._table_if_any("detectability")

    def table(self, name: str) -> Table:
        """Any table of the results, such as "misfit" or "gain"."""
        name = name.removesuffix(".csv")
        if name not in self._tables:
            self._tables[name] = as_table(read_columns(self._file(name)))
        return self._tables[name]

    def to_xarray(self, name: str | None = None) -> Any:
        """A table as an xarray Dataset, on a grid if its rows form one. The default is the model, or without one the data."""
        name = name or ("model" if "model" in self._files else self._data_name)
        columns = read_columns(self._file(name))
        if name == "model":
            dimensions = (
                {"line": ["line"], "distance": ["distance"], "depth": ["depth"]} if "distance" in columns
                else {"sounding": ["x", "y"], "depth": ["depth"]} if "depth" in columns
                else {axis: [axis] for axis in "xyz"} if "model.vtr" in self.summary["files"]
                else {})
            return to_dataset(columns, dimensions, "cell")

        # A study's parameters come before the key columns, which begin with one of these.
        parameters = itertools.takewhile(lambda key: key not in ("source", "station", "ax"), columns) if name == "detectability" else ()
        return to_dataset(columns, {} if "ax" in columns else {**{key: [key] for key in parameters}, **_DATA_DIMENSIONS}, "row")

    def __repr__(self) -> str:
        return self.text

    def _repr_html_(self) -> str:
        # The report runs only scripts of the right hash, so it must arrive intact in a page of any encoding.
        page = html.escape(self.report).encode("ascii", "xmlcharrefreplace").decode()

        # Without allow-same-origin the report's scripts cannot reach the notebook.
        return (
            '<iframe title="Report" sandbox="allow-scripts allow-downloads" style="width: 100%; height: 800px; border: 0" '
            f'srcdoc="{page}"></iframe>')

    @property
    def _data_name(self) -> str:
        return {"design": "survey", "study": "detectability"}.get(self.summary["command"], "data")

    def _table_if_any(self, name: str) -> Table:
        return self.table(name) if name in self._files else None

    def _file(self, name: str) -> bytes:
        if name not in self._files:
            raise InputError(f"These results have no table {name!r}. They have {', '.join(self._files)}.")
        return self._files[name]


@dataclass(frozen=True, repr=False)
class Plan:
    """What a run would do and take. It prints as `fv plan` does."""

    command: str
    """What it is for: "forward", "invert", "design" or "study"."""
    meshes: list[dict[str, Any]]
    """The type and the cells of each mesh."""
    units: list[dict[str, Any]]
    """For each work unit: its name, the index of its mesh, its solver, its solves, and its bytes and seconds on one core."""
    free_cells: int | None
    """Those of an inversion's model."""
    bytes: int
    """The forecast of the process's memory."""
    seconds: float
    """The forecast of the time, for an inversion with a typical count of iterations."""
    warnings: list[str]
    text: str

    def __repr__(self) -> str:
        return self.text
