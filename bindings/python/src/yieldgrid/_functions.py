"""Calls a user's model on the windows that the command asks for."""

import csv
import io
import time
from collections.abc import Iterator, Mapping
from typing import Any, Callable

import pandas as pd

from ._errors import GridError
from ._progress import Progress

ModelFunction = Callable[[pd.DataFrame, list[int]], Any]
"""``function(window, horizons)`` forecasts from the last month of ``window``, which has a row for each month and a column for each
maturity. It returns yields in percent: a dict of curves by horizon, a DataFrame or array with a row for each horizon, one curve for
all horizons, or None. For bands of its own it returns a DataFrame with the columns ``horizon``, ``maturity``, ``forecast`` and such
pairs as ``lower_90`` and ``upper_90``."""

SECONDS_BETWEEN_LINES = 2

Row = dict[str, Any]


def forecasts_of(function: ModelFunction, order: Mapping[str, Any], progress: Progress) -> str:
    """As the CSV of a file of forecasts."""
    panel = pd.DataFrame(dict(enumerate(order["yields"])), index=pd.PeriodIndex(order["months"], freq="M", name="month"), dtype=float)
    panel.columns = pd.Index(order["maturities"], dtype=float, name="maturity")
    name, windows, horizons = order["model"], order["windows"], order["horizons"]
    rows: list[Row] = []
    shown = time.monotonic()
    for done, window in enumerate(windows):
        if time.monotonic() > shown + SECONDS_BETWEEN_LINES:
            progress.show(done / len(windows), f"{done / len(windows):4.0%}  {done:,}/{len(windows):,} windows of {name}")
            shown = time.monotonic()

        # A slice would share its memory with the months after it.
        seen = panel.iloc[window["first"]:window["last"] + 1, window["columns"]].copy()
        seen.index = pd.period_range(seen.index[0], seen.index[-1], name="month")
        origin, maturities = str(seen.index[-1]), list(seen.columns)
        try:
            rows.extend({**row, "origin": origin} for row in _rows(function(seen, list(horizons)), horizons, maturities))
        except Exception as error:
            raise GridError(f"{name} failed on the window that ends in {origin}. {type(error).__name__}: {error}") from error

    text = io.StringIO()
    headings = {"origin": 0, "horizon": 0, "maturity": 0, "forecast": 0, **{key: 0 for row in rows for key in row}}
    writer = csv.DictWriter(text, list(headings))
    writer.writeheader()
    writer.writerows(rows)
    return text.getvalue()


def _rows(answer: Any, horizons: list[int], maturities: list[float]) -> Iterator[Row]:
    if answer is None:
        return
    if isinstance(answer, pd.DataFrame) and "forecast" in answer.columns:
        yield from answer.astype(object).where(answer.notna(), None).to_dict("records")
        return
    if isinstance(answer, pd.DataFrame) and _has_maturities_down(answer, horizons, maturities):
        answer = answer.T
    for horizon, curve in _curves(answer, horizons).items():
        for maturity, forecast in _yields(curve, maturities).items():
            yield {"horizon": horizon, "maturity": maturity, "forecast": None if pd.isna(forecast) else float(forecast)}


def _has_maturities_down(table: pd.DataFrame, horizons: list[int], maturities: list[float]) -> bool:
    """As a DataFrame made from a dict of curves has. The numbers alone may not tell, since 1, 6 and 12 are maturities too."""
    if "maturity" in (table.index.name, table.columns.name):
        return bool(table.index.name == "maturity")
    return list(table.columns) == horizons != list(table.index) and set(table.index) <= set(maturities)


def _curves(answer: Any, horizons: list[int]) -> Mapping[Any, Any]:
    if isinstance(answer, pd.DataFrame):
        curves = [row for _, row in answer.iterrows()]
        answer = curves if _counts_places(answer.index) else dict(zip(answer.index, curves))
    if isinstance(answer, Mapping):
        if not set(answer) & set(horizons):
            raise ValueError(f"it must return its curves by the horizons {horizons}, and not by {list(answer)[:3]}")
        return {horizon: answer[horizon] for horizon in horizons if horizon in answer}
    if pd.api.types.is_scalar(answer):
        raise TypeError(f"it must return curves, and not one {type(answer).__name__}")
    if all(pd.api.types.is_scalar(item) for item in answer):
        return dict.fromkeys(horizons, answer)
    if len(answer) != len(horizons):
        raise ValueError(f"it returned {len(answer)} curves for the horizons {horizons}")
    return dict(zip(horizons, answer))


def _yields(curve: Any, maturities: list[float]) -> Any:
    if isinstance(curve, Mapping) or (isinstance(curve, pd.Series) and not _counts_places(curve.index)):
        return curve
    values = [curve] if pd.api.types.is_scalar(curve) else list(curve)
    if len(values) != len(maturities):
        raise ValueError(f"it returned a curve of {len(values)} yields without labels, for {len(maturities)} maturities")
    return dict(zip(maturities, values))


def _counts_places(index: pd.Index) -> bool:
    """Whether it is the index that pandas makes up for rows without labels."""
    return isinstance(index, pd.RangeIndex) and bool(index.start == 0 and index.step == 1)
