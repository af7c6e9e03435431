"""Reads what a model's function returns, in any form whose meaning is beyond doubt."""

import math
from collections.abc import Iterator, Mapping
from typing import Any, Optional

import pandas as pd

Row = dict[str, Any]


def rows_of(answer: Any, horizons: list[int], maturities: list[float]) -> Iterator[Row]:
    """As a file of forecasts has them, but for the origin."""
    if answer is None:
        return
    if isinstance(answer, pd.DataFrame) and "forecast" in answer.columns:
        yield from answer.astype(object).where(answer.notna(), None).to_dict("records")
        return
    if getattr(answer, "ndim", None) == 2:
        answer = _split(pd.DataFrame(answer), horizons, maturities)
    for horizon, curve in _by_horizon(answer, horizons, maturities).items():
        for maturity, forecast in _by_maturity(curve, maturities).items():
            yield {"horizon": horizon, "maturity": maturity, "forecast": _number(forecast)}


def _split(table: pd.DataFrame, horizons: list[int], maturities: list[float]) -> Any:
    """A table's curves: by horizon, in a list, or its only one."""
    if _has_maturities_down(table, horizons, maturities):
        table = table.T
    curves = [row for _, row in table.iterrows()]

    # Curves that were made from the window's last row all bear its month.
    has_one_month = isinstance(table.index, pd.PeriodIndex) and table.index.nunique() == 1
    if not (has_one_month or _counts_places(table.index)):
        return dict(zip(table.index, curves))
    if _counts_places(table.columns) and len(horizons) == len(maturities) == len(curves) > 1:
        raise ValueError("its rows could be horizons or maturities, as they are equally many. Return a dict of curves by horizon")
    return curves[0] if len(curves) == 1 and (has_one_month or len(horizons) == 1) else curves


def _has_maturities_down(table: pd.DataFrame, horizons: list[int], maturities: list[float]) -> bool:
    """As a DataFrame made from a dict of curves has. The numbers alone may not tell, since 1, 6 and 12 are maturities too."""
    if "maturity" in (table.index.name, table.columns.name):
        return bool(table.index.name == "maturity")
    return list(table.columns) == horizons != list(table.index) and set(table.index) <= set(maturities)


def _by_horizon(answer: Any, horizons: list[int], maturities: list[float]) -> Mapping[Any, Any]:
    if isinstance(answer, Mapping):
        counts_from_zero = 0 in answer and not set(horizons) <= set(answer)
        if counts_from_zero or not set(answer) & set(horizons):
            raise ValueError(f"it must return its curves by the horizons {horizons}, and not by {list(answer)[:3]}")
        return {horizon: answer[horizon] for horizon in horizons if horizon in answer}
    if pd.api.types.is_scalar(answer):
        return dict.fromkeys(horizons, answer)
    is_one_curve = all(map(pd.api.types.is_scalar, answer)) and not (len(maturities) == 1 and len(answer) == len(horizons))
    if not is_one_curve and len(answer) != len(horizons):
        raise ValueError(f"it returned {len(answer)} curves for the horizons {horizons}")
    return dict.fromkeys(horizons, answer) if is_one_curve else dict(zip(horizons, answer))


def _by_maturity(curve: Any, maturities: list[float]) -> Any:
    if isinstance(curve, Mapping) or (isinstance(curve, pd.Series) and not _counts_places(curve.index)):
        return curve
    values = [] if curve is None else [curve] if pd.api.types.is_scalar(curve) else list(curve)
    if len(values) not in (0, len(maturities)):
        raise ValueError(f"it returned a curve of length {len(values)} without labels, for {len(maturities)} maturities")
    return dict(zip(maturities, values))


def _number(forecast: Any) -> Optional[float]:
    if pd.isna(forecast):
        return None
    if math.isinf(forecast):
        raise ValueError("it returned an infinite yield. NaN stands for no forecast")
    return float(forecast)


def _counts_places(index: pd.Index) -> bool:
    """Whether it is the index that pandas makes up for rows without labels."""
    return isinstance(index, pd.RangeIndex) and bool(index.start == 0 and index.step == 1)
