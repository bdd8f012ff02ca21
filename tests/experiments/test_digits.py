"""A short run of the experiment on digits has the outcome that the full run reports."""

import pytest

from experiments.beyond import digits


def test_the_probability_learns_digits_from_labels_of_sequences(tables, monkeypatch):
    pytest.importorskip("sklearn", reason="the images need: pip install scikit-learn")
    name = "response and until"
    monkeypatch.setattr(digits, "FORMULAS", {name: digits.FORMULAS[name]})
    monkeypatch.setattr(digits, "SEEDS", 1)
    monkeypatch.setattr(digits, "SMOOTHINGS", [1])
    probability, loss, _ = tables(digits, epochs=8)["digits"]
    assert probability["accuracy"] > 0.95 and loss["accuracy"] < 0.85
