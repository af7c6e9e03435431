import datetime
import warnings
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import yieldgrid as yg

pytestmark = pytest.mark.filterwarnings("ignore::yieldgrid.GridWarning")

BONDS = pd.DataFrame({"maturity": ["2Y", "7Y"], "coupon": [1 / 3, 4], "amount": [100, -50]}, index=[4, 9])
PATH = pd.DataFrame({"horizon": [1, 6], "3M": [4.0, 3.5]})


@pytest.mark.parametrize(
    "verb, options, line",
    [
        (yg.read, {}, "data show yields.csv"),
        (yg.forecast, {}, "forecast study.toml"),
        (yg.forecast, {"of": "10Y-2Y", "below": -1, "horizons": range(1, 3)}, "forecast study.toml --of 10Y-2Y --below -1 --horizon 1,2"),
        (yg.forecast, {"on": datetime.date(2018, 12, 31), "from_": pd.Timestamp("2010-01-01")}, "forecast study.toml --on 2018-12-31"),
        (yg.forecast, {"given": PATH, "levels": np.array([68])}, "forecast study.toml --given path.csv --levels 68"),
        (yg.simulate, {"paths": 700, "seed": np.int64(5)}, "simulate study.toml --paths 700 --set seed=5"),
        (yg.risk, {"holdings": BONDS}, "risk study.toml --holdings bonds.csv"),
        (yg.premia, {"models": "AFNS", "daily": True, "at": 120}, "premia yields.csv --models AFNS --daily --at 120"),
    ],
)
def test_a_frame_gets_the_digits_of_the_command_on_the_study_that_init_writes(yields, command, same, verb, options, line):
    yields.to_csv("yields.csv")
    BONDS.to_csv("bonds.csv", index=False)
    PATH.to_csv("path.csv", index=False)
    command("init", "yields.csv")
    result = verb(yields, **options)
    same(result, command(*line.split()))
    for name in {"origin", "date", "as_of", "target_date"} & set(result.columns):
        assert result[name].dt.year.min() >= 2010


def test_a_fit_has_numbers_for_values_and_its_words_apart(command, same):
    fit = yg.fit("demo", "DNS", to=pd.Period("2009-12"), settings={"model": {"DNS": {"decay": 0.1 / 3}}})
    assert fit.value.dtype == float
    joined = fit.assign(value=fit.word.where(fit.word.notna(), fit.value)).drop(columns="word")
    same(joined, command("fit", "demo", "--model", "DNS", "--to", "2009-12", "--set", f"model.DNS.decay={0.1 / 3}"))


@pytest.mark.parametrize(
    "form",
    [
        lambda frame: frame.rename_axis("Day").reset_index(),
        lambda frame: frame.tz_localize("Asia/Tokyo"),
        lambda frame: frame.set_axis(frame.index + pd.Timedelta(hours=17)),
        lambda frame: frame.set_axis(frame.index.date),
        lambda frame: frame.to_period("D"),
        lambda frame: frame.astype("Float64"),
        lambda frame: frame.iloc[::-1, ::-1],
        lambda frame: frame.rename_axis(index="date", columns="maturity").stack().to_frame("yield"),
        lambda frame: pd.concat({"yield": frame}, axis=1),
        lambda frame: [frame[[3, 12]].add_suffix("M"), frame[[24, 60, 120]].add_suffix("M")],
        yg.read,
    ],
)
def test_every_form_of_frame_is_read_alike(yields, form):
    expected = yg.read(yields)
    pd.testing.assert_frame_equal(yg.read(form(yields)), expected)
    assert expected.as_of.max() == pd.Timestamp("2018-06-13")


def test_a_bundled_study_takes_other_yields_as_a_frame_or_a_path(yields, command, same, monkeypatch):
    yields.to_csv("-my 利回り.csv")
    monkeypatch.setenv("HOME", str(Path.cwd()))
    expected = command("forecast", "demo", "--yields", "./-my 利回り.csv", "--models", "DNS")
    for given in yields, "-my 利回り.csv", Path("-my 利回り.csv"), "~/-my 利回り.csv":
        same(yg.forecast("demo", yields=given, models="DNS", figure=False), expected)


def test_a_forecast_shows_its_figure_and_a_part_of_it_does_not(yields):
    forecast = yg.forecast(yields, horizon=12)
    assert forecast.figure.startswith("<svg") and "ADAPTIVE" in forecast.figure
    assert forecast._repr_html_().startswith("<img") and "<table" in forecast._repr_html_()
    assert "<img" not in forecast[forecast.maturity == 120]._repr_html_()
    assert "<img" not in yg.forecast(yields, horizon=12, figure=False)._repr_html_()


def test_a_doubt_is_a_warning_at_the_callers_line(yields):
    yields.loc["2016-03-31", 60] = 52.0
    with pytest.warns(yg.GridWarning, match="2016-03") as caught:
        result = yg.read(yields, to="2018-05")
    assert caught[0].filename == __file__
    assert result.attrs["warnings"] == [str(warning.message) for warning in caught]


def test_clean_data_draw_notes_but_no_warning(yields):
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        assert any("percent" in note for note in yg.forecast(yields, to="2018-05").attrs["notes"])
        yg.risk(yields, BONDS, to="2018-05")
        run = yg.run(yields, to="2018-05", add={"MINE": lambda window, horizons: window.iloc[-1]}, maturities=[3, 24, 60, 120])
        for query in run.table, run.tests, run.weights, run.forecasts, run.report:
            query()


@pytest.mark.parametrize(
    "options, error, words",
    [
        ({"modles": "DNS"}, yg.RefusedError, "Did you mean 'models'"),
        ({"models": "DSN"}, yg.RefusedError, "Did you mean 'DNS'"),
        ({"window": 3}, yg.RefusedError, "'window' must be a number from 24"),
        ({"add": {"dns": len}}, yg.RefusedError, "has a model of that name"),
        ({"given": {"horizon": [3], "3M": [4]}}, yg.RefusedError, "a path or a data frame"),
        ({"models": [len]}, TypeError, "goes under add="),
        ({"add": len}, TypeError, "by name"),
    ],
)
def test_bad_input_is_an_exception_that_says_why(options, error, words):
    with pytest.raises(error, match=words):
        yg.forecast("demo", **options)


@pytest.mark.parametrize("program, words", [("missing", "cannot be started"), ("false", "ended without an answer")])
def test_a_command_that_is_absent_or_dies_is_an_exception(yields, monkeypatch, program, words):
    monkeypatch.setenv("GRID_PROGRAM", program)
    with pytest.raises(yg.GridError, match=words):
        yg.read(yields)
