"""Calls a user's model on the windows that the command asks for."""

import csv
import io
import time
from collections.abc import Mapping
from typing import Any, Callable

import pandas as pd

from ._answers import Row, rows_of
from ._errors import GridError
from ._progress import Progress

ModelFunction = Callable[[pd.DataFrame, list[int]], Any]
"""``function(window, horizons)`` forecasts from the last month of ``window``, which has a row for each month and a column for each
maturity. It returns yields in percent: a dict of curves by horizon, a DataFrame or array with a row for each horizon, one curve for
all horizons, or None. For bands of its own it returns a DataFrame with the columns ``horizon``, ``maturity``, ``forecast`` and such
pairs as ``lower_90`` and ``upper_90``."""

SECONDS_BETWEEN_LINES = 2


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
            rows.extend({**row, "origin": origin} for row in rows_of(function(seen, list(horizons)), horizons, maturities))
        except Exception as error:
            raise GridError(f"{name} failed on the window that ends in {origin}. {type(error).__name__}: {error}") from error

    if not rows:
        raise GridError(f"{name} returned no forecast from any window. Does it lack a return?")
    text = io.StringIO()
    headings = dict.fromkeys(key for row in rows for key in row)
    writer = csv.DictWriter(text, list(headings))
    writer.writeheader()
    writer.writerows(rows)
    return text.getvalue()
