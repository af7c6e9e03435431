"""The tests need a built command, on the path or in GRID_PROGRAM."""

import io
import subprocess

import numpy as np
import pandas as pd
import pytest

from yieldgrid._call import _program


@pytest.fixture(autouse=True)
def new_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("GRID_OFFLINE", "1")
    for name in "GRID_STORE", "GRID_CLUSTER":
        monkeypatch.delenv(name, raising=False)


@pytest.fixture
def yields():
    """Made-up daily yields with every digit, which end in mid-month. The one-year yield starts late."""
    days = pd.bdate_range("2010-01-01", "2018-06-13")
    draw = np.random.default_rng(1).normal
    level, slope = 5 + draw(0, 0.02, len(days)).cumsum(), draw(0, 0.02, len(days)).cumsum() - 1
    loadings = {months: (1 - np.exp(-0.06 * months)) / (0.06 * months) for months in (3, 12, 24, 60, 120)}
    frame = pd.DataFrame({months: level + slope * loading + draw(0, 0.01, len(days)) for months, loading in loadings.items()}, index=days)
    frame.loc[:"2014-12", 12] = np.nan
    return frame


@pytest.fixture
def command():
    """Gives the command's own CSV as a frame of text."""

    def answer(*arguments):
        output = subprocess.run([_program(), *arguments, "--format", "csv"], capture_output=True, check=True).stdout
        return pd.read_csv(io.BytesIO(output), dtype=str, keep_default_na=False) if output else None

    return answer


@pytest.fixture
def same():
    """Holds every cell of a frame to the command's CSV, and every number to the last bit."""

    def equals(cell, text):
        if pd.isna(cell):
            return text == ""
        if isinstance(cell, (int, float)):
            return cell == float(text)
        return text == (f"{cell:%Y-%m-%d}" if isinstance(cell, pd.Timestamp) else str(cell))

    def check(frame, csv):
        assert list(frame.columns) == list(csv.columns)
        assert len(frame) == len(csv) > 0
        assert [name for name in csv if not all(map(equals, frame[name], csv[name]))] == []

    return check
