"""Writes Python's values as those of a request."""

import datetime
import json
import os
from collections.abc import Iterable, Mapping
from typing import Any

import pandas as pd


def to_json(request: Mapping[str, Any]) -> bytes:
    return json.dumps(_plain(request), allow_nan=False).encode("ascii") + b"\n"


def _plain(value: Any) -> Any:
    if value is None or isinstance(value, (str, bool, int, float)):
        return value
    if isinstance(value, pd.DataFrame):
        return {"csv": _csv(value)}
    if isinstance(value, (pd.Period, datetime.date)):
        return _date(value)
    if isinstance(value, os.PathLike):
        return os.fsdecode(os.path.abspath(value))
    if isinstance(value, Mapping):
        return {str(key): _plain(item) for key, item in value.items()}
    if pd.api.types.is_scalar(value) and hasattr(value, "item"):
        return _date(pd.Timestamp(value)) if value.dtype.kind == "M" else value.item()
    if isinstance(value, Iterable):
        return [_plain(item) for item in value]
    hint = " A model as a function goes under add=, as in add={'MINE': function}." if callable(value) else ""
    raise TypeError(f"The command cannot be given a {type(value).__name__}.{hint}")


def _date(value: Any) -> str:
    """A moment stands for its day in its own time zone, and a period of another length than a month for its last day."""
    if isinstance(value, pd.Period):
        return str(value) if value.freqstr == "M" else _date(value.end_time)
    return f"{value:%Y-%m-%d}"


def _csv(frame: pd.DataFrame) -> str:
    """The frame as a file would hold it, for the command's own reader. pandas writes every digit."""
    numbers_rows = frame.index.names == [None] and pd.api.types.is_integer_dtype(frame.index)
    table = frame if numbers_rows else frame.reset_index(allow_duplicates=True)
    columns = [_cells(table.iloc[:, place]) for place in range(table.shape[1])]
    headings = [_heading(label) for label in table.columns]
    return str(pd.DataFrame(dict(enumerate(columns))).to_csv(header=headings, index=False, lineterminator="\n"))


def _cells(column: pd.Series) -> pd.Series:
    is_dated = pd.api.types.infer_dtype(column) in ("datetime64", "datetime", "date", "period")
    cells = pd.Series([None if pd.isna(date) else _date(date) for date in column], dtype=object) if is_dated else column
    return cells.reset_index(drop=True)


def _heading(label: Any) -> str:
    """The levels of a MultiIndex make one heading."""
    return " ".join(map(str, label)).strip() if isinstance(label, tuple) else str(label)
