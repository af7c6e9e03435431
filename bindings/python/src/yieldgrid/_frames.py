"""Makes data frames of the command's typed columns."""

import base64
from typing import Any, Optional

import pandas as pd


class Forecast(pd.DataFrame):
    """The forecasts, with the briefing's figures above them in a notebook. Whatever is made from it is a plain DataFrame."""

    _metadata = ["figure"]

    figure: Optional[str] = None
    """The answer in words, the curve and its fans, as SVG text."""

    def _repr_html_(self) -> str:
        table = str(super()._repr_html_() or "")
        if self.figure is None:
            return table
        picture = base64.b64encode(self.figure.encode()).decode()
        return f'<img alt="The forecast and its bands" style="max-width:100%" src="data:image/svg+xml;base64,{picture}">{table}'


def to_frame(names: list[str], types: list[str], chunks: list[list[list[Any]]]) -> pd.DataFrame:
    """Each chunk holds some rows of every column."""
    columns = ([cell for chunk in chunks for cell in chunk[place]] for place in range(len(names)))
    frame = pd.DataFrame({place: _series(kind, cells) for place, (kind, cells) in enumerate(zip(types, columns))})
    frame.columns = names
    return frame


def _series(kind: str, cells: list[Any]) -> pd.Series:
    if kind == "integer" and None not in cells:
        return pd.Series(cells, dtype="int64")
    if kind in ("integer", "number"):
        return pd.Series(cells, dtype="float64")
    if kind == "month":
        return pd.to_datetime(pd.Series(cells, dtype=object), format="%Y-%m").dt.to_period("M")
    if kind == "date":
        return pd.to_datetime(pd.Series(cells, dtype=object), format="%Y-%m-%d")
    return pd.Series(cells, dtype=object)
