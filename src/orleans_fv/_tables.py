"""Tables to and from the CSV that fv reads and writes."""

import csv
import importlib
import io
import re
from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._errors import InputError

Table = Any
"""A pandas DataFrame, or without pandas a structured array."""

Columns = dict[str, NDArray[Any]]

# These hold names, even where all of them look like numbers.
_NAME_COLUMNS = {"station", "source", "receiver", "component", "line", "name", "label"}

_NUMBER = re.compile(r"\s*[-+]?(\d+\.?\d*|\.\d+)([eEdD][-+]?\d+)?\s*")

# A leading zero, or more digits than a float holds, shows that a whole number is a name.
_CODE = re.compile(r"0\d+|[1-9]\d{15,}")
_FORMULA = re.compile(r"'*\s*[-+=@]")
_NEEDS_QUOTES = re.compile(r'^#|[,;|\t"\r\n]')


def is_frame(value: object) -> bool:
    """Tells a pandas DataFrame without importing pandas."""
    return all(hasattr(value, name) for name in ("columns", "index", "reset_index"))


def write_table(table: Any, place: str) -> bytes:
    """The CSV of a data frame, a structured array or a dict of columns. In the last, one value stands for a whole column."""
    columns = _columns_of(table, place)
    lengths = {name: len(values) for name, values in columns if _is_column(values)}
    if len(set(lengths.values())) > 1:
        raise InputError(f"{place} has columns of different lengths: {lengths}. Give each a value for every row, or one for all.")
    count = next(iter(lengths.values()), 1)
    fields = [[_field(value, place) for value in (values if _is_column(values) else [values] * count)] for _, values in columns]
    lines = [",".join(_field(name, place) for name, _ in columns), *map(",".join, zip(*fields))]
    return ("\n".join(lines) + "\n").encode()


def number_text(value: Any) -> str:
    """The shortest text that reads back as the number. A whole one has no point, since it may be an electrode's label."""
    return str(value).removesuffix(".0")


def read_columns(content: bytes) -> Columns:
    header, *rows = csv.reader(io.StringIO(content.decode("utf-8-sig"), newline=""))
    return {_unguarded(name): _parse(name, [row[i] for row in rows]) for i, name in enumerate(header)}


def as_table(columns: Columns) -> Table:
    try:
        pandas = importlib.import_module("pandas")
    except ImportError:
        table = np.empty(len(next(iter(columns.values()))), [(name or "unnamed", values.dtype) for name, values in columns.items()])
        for name, values in columns.items():
            table[name or "unnamed"] = values
        return table
    return pandas.DataFrame(columns).replace("", np.nan)


def _is_column(values: object) -> bool:
    return isinstance(values, Iterable) and not isinstance(values, (str, bytes, Mapping)) and getattr(values, "ndim", 1) > 0


def _columns_of(table: Any, place: str) -> list[tuple[str, Any]]:
    if is_frame(table):
        # An index with a name was a column once, and may be a key.
        named = [level for level in table.index.names if level is not None and level not in table.columns]
        table = table.reset_index(named) if named else table
    items = table.items() if hasattr(table, "items") else [(name, table[name]) for name in table.dtype.names]
    columns: list[tuple[str, Any]] = []
    for name, values in items:
        values = values.to_numpy() if hasattr(values, "to_numpy") else values
        if name == "value" and np.iscomplexobj(values):
            columns += [("real", np.real(values)), ("imag", np.imag(values))]
        elif isinstance(values, Mapping):
            raise InputError(f"{place}[{name!r}] is a dict. Give the column as a list or an array.")
        else:
            columns.append((str(name), values))
    return columns


def _field(value: Any, place: str) -> str:
    if isinstance(value, (float, np.floating)):
        return "" if value != value else number_text(value)
    if isinstance(value, (bool, np.bool_)):
        return "true" if value else "false"
    if isinstance(value, (complex, np.complexfloating)):
        raise InputError(f"{place} holds the complex number {value}. Give complex data as the column 'value', or as 'real' and 'imag'.")
    if value is None or value is np.ma.masked or type(value).__name__ in ("NAType", "NaTType"):
        return ""
    if _is_column(value):
        # Such as the direction of a source.
        return " ".join(_field(part, place) for part in value)
    text = value.decode() if isinstance(value, bytes) else str(value)
    text = "'" + text if _is_formula(text) else text
    return '"' + text.replace('"', '""') + '"' if _NEEDS_QUOTES.search(text) else text


def _is_formula(text: str) -> bool:
    return _FORMULA.match(text) is not None and _NUMBER.fullmatch(text) is None


def _unguarded(text: str) -> str:
    return text[1:] if text.startswith("'") and _is_formula(text) else text


def _parse(name: str, fields: list[str]) -> NDArray[Any]:
    distinct = set(fields) - {""}
    if name.lower() in _NAME_COLUMNS or not all(_NUMBER.fullmatch(text) and not _CODE.fullmatch(text) for text in distinct):
        return np.array([_unguarded(text) for text in fields], dtype=str)
    numbers = {text: float(text.lower().replace("d", "e")) for text in distinct}
    return np.array([numbers.get(text, np.nan) for text in fields])
