import os
import signal
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import yieldgrid as yg

pytestmark = pytest.mark.filterwarnings("ignore::yieldgrid.GridWarning")


def no_change(window, horizons):
    return window.iloc[-1]


def curves(window, horizons):
    return {horizon: window.iloc[-1] + horizon / 30 for horizon in horizons}


def test_a_run_answers_as_the_command_does(yields, command, same):
    run = yg.run(yields, model={"NS": {"vary": {"decay": [0.03, 0.06]}, "like": "DNS"}})
    for query in "table", "tests", "weights", "forecasts", "sweep":
        same(getattr(run, query)(horizon=6), command(query, run.name, "--horizon", "6"))
    assert "<svg" in run.report().read_text(encoding="utf-8")
    run.remove()
    assert len(command("runs")) == 0


def test_a_run_never_answers_for_another(yields):
    first, second = yg.run(yields, models="RW"), yg.run(2 * yields, models="RW")
    assert second.table().rmspe.tolist() == pytest.approx((2 * first.table().rmspe).tolist())
    assert yg.run(yields, models="RW").name == first.name

    yg.run(2 * yields, models="RW", name=first.name)
    for query in first.table, first.report, first.status, first.cancel, first.remove:
        with pytest.raises(yg.RefusedError, match="taken the name"):
            query()
    assert yg.Run(first.name).table().equals(second.table())


def test_a_function_sees_its_window_alone(yields):
    seen, memory = {}, []

    def spy(window, horizons):
        seen[str(window.index[-1])] = window.copy()
        memory.extend(array if array.base is None else array.base for array in (window.values, window.index.asi8))
        today = window.iloc[-1].copy()
        window.iloc[:] = 0
        horizons.clear()
        return today

    run = yg.run(yields, models="RW", add={"SPY": spy}, first_origin=pd.Period("2014-11"), window=36)
    assert list(seen) == [str(month) for month in pd.period_range("2014-11", "2018-04", freq="M")]
    assert {len(window) for window in seen.values()} == {36}
    assert max(array.size for array in memory) == 36 * 5
    assert [12 in seen[origin] for origin in ("2014-12", "2015-01")] == [False, True]
    assert set(run.table(models="SPY").ratio) == {1}


def test_every_form_of_answer_gives_the_same_forecasts(yields):
    def rows(window, horizons):
        return pd.DataFrame(curves(window, horizons)).T

    forms = {
        "DICT": curves,
        "ROWS": lambda *given: rows(*given).iloc[::-1, ::-1],
        "COLUMNS": lambda *given: rows(*given).T,
        "UNNAMED": lambda *given: rows(*given).T.rename_axis(None),
        "LIST": lambda *given: list(rows(*given).to_numpy()),
        "PLACES": lambda *given: rows(*given).reset_index(drop=True),
        "MONTHS": lambda *given: pd.DataFrame(list(curves(*given).values())),
        "LONG": lambda *given: rows(*given).rename_axis("horizon").stack().reset_index(name="forecast"),
    }
    # As many maturities as horizons, and one number among both.
    forecasts = yg.run(yields, models="RW", add=forms, maturities=[3, 24, 60], horizons=[1, 3, 6]).forecasts()
    walk = forecasts[forecasts.model == "RW"]
    expected = (walk.forecast + walk.horizon / 30).tolist()
    assert {name: forecasts.forecast[forecasts.model == name].tolist() for name in forms} == dict.fromkeys(forms, expected)


@pytest.mark.parametrize(
    "maturities, function",
    [
        ([3, 60], lambda window, horizons: window.tail(1)),
        ([3, 60], lambda window, horizons: np.tile(window.iloc[-1], (3, 1))),
        ([60], lambda window, horizons: [window.iloc[-1, 0]] * 3),
        ([60], lambda window, horizons: window.iloc[-1, 0]),
    ],
)
def test_a_short_form_of_answer_is_understood(yields, maturities, function):
    assert set(yg.run(yields, models="RW", add={"MINE": function}, maturities=maturities).table().ratio) == {1}


def test_a_function_keeps_its_bands_and_joins_combinations_and_the_report(yields, command, same):
    def banded(window, horizons):
        today = window.iloc[-1].reset_index(name="forecast").merge(pd.Series(horizons, name="horizon"), how="cross")
        return today.assign(lower_90=today.forecast - 1, upper_90=today.forecast + 2) if window.index[-1].month != 7 else None

    run = yg.run(yields, models="BOTH", add={"MINE": banded}, combination={"BOTH": {"members": ["MINE", "ADAPTIVE"]}})
    mine = run.forecasts(models="MINE").dropna(subset="forecast")
    assert np.allclose(mine.upper_90 - mine.lower_90, 3) and set(mine.origin.dt.month) == set(range(1, 13)) - {7}
    assert set(run.weights().model) == {"MINE", "ADAPTIVE"}
    same(run.table(), command("run", str(run.report("paper") / "rerun" / "study.toml")))


@pytest.mark.parametrize(
    "verb, options",
    [
        (yg.forecast, {"on": "year-end", "since": "2018-05-04"}),
        (yg.forecast, {"horizon": 30, "of": "mean(3M)", "above": 4}),
        (yg.simulate, {"paths": 20}),
        (yg.risk, {"holdings": pd.DataFrame({"maturity": ["5Y"], "amount": [100]})}),
    ],
)
def test_a_function_forecasts_today_like_the_model_that_it_copies(yields, verb, options):
    choice = "models" if verb is yg.forecast else "model"
    mine = verb(yields, add={"MINE": no_change}, **{choice: "MINE"}, **options).select_dtypes("number")
    pd.testing.assert_frame_equal(mine, verb(yields, **{choice: "RW"}, **options).select_dtypes("number"), check_exact=True)


@pytest.mark.parametrize(
    "function, words",
    [
        (lambda window, horizons: 1 / 0, "MINE failed on the window that ends in 2016-03. ZeroDivisionError"),
        (lambda window, horizons: [1, 2], "length 2 without labels, for 5 maturities"),
        (lambda window, horizons: np.ones((12, 5)), r"12 curves for the horizons \[1, 2, 3, 6, 12\]"),
        (lambda window, horizons: window.tail(3), "by the horizons"),
        (lambda window, horizons: dict(enumerate(curves(window, horizons).values())), "by the horizons"),
        (lambda window, horizons: window.iloc[-1] / 100, "function MINE: .* in percent"),
        (lambda window, horizons: window.iloc[-1] * np.inf, "ends in 2016-03.*infinite"),
        (lambda window, horizons: None, "no forecast from any window"),
        (lambda window, horizons: np.ones((5, 5)), "horizons or maturities"),
    ],
)
def test_a_function_that_fails_or_answers_amiss_is_named(yields, function, words):
    with pytest.raises(yg.GridError, match=words):
        yg.run(yields, add={"MINE": function}, first_origin="2016-03", horizons=[1, 2, 3, 6, 12])


@pytest.mark.parametrize("name", ["--help", "-a \"b\" 'c' $(touch x); `y`", "=利回り.λ*", "@file\\", "~/x", "120"])
def test_odd_names_stay_text_and_no_file_is_left_but_the_store(yields, name, monkeypatch):
    os.mkdir("scratch")
    monkeypatch.setenv("TMPDIR", os.path.abspath("scratch"))
    run = yg.run(yields, name=name, store="-my store", models="RW", add={name: no_change}, benchmark=name, title=name)
    os.chdir("scratch")
    assert run.status().run.tolist() == [name]
    assert set(run.forecasts(models=name).model) == {name}
    assert sorted(path.name for path in Path("..").rglob("*")) == ["-my store", "scratch"]


def test_an_interrupt_stops_the_work_and_keeps_what_is_stored(request):
    request.addfinalizer(lambda before=signal.signal(signal.SIGINT, signal.default_int_handler): signal.signal(signal.SIGINT, before))

    def interrupt_once_begun(share, text):
        if "%  0/" not in text:
            signal.raise_signal(signal.SIGINT)

    with pytest.raises(KeyboardInterrupt):
        yg.run("demo", name="long", bootstrap=1000, progress=interrupt_once_begun)
    status = yg.Run("long").status().iloc[0]
    assert status.state == "interrupted" and status.fits_done > 0


def test_progress_shows_unless_it_is_turned_off(yields, capsys, monkeypatch):
    monkeypatch.setattr("yieldgrid._functions.SECONDS_BETWEEN_LINES", -1)
    for shown in True, False:
        yg.forecast(yields, add={"MINE": no_change}, horizon=1, figure=False, progress=shown)
        assert ("windows of MINE" in capsys.readouterr().err) == shown
