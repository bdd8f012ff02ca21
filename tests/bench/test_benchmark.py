"""The benchmark's peers compute what veriltl does, and its tables land where they should."""

import time
from pathlib import Path

import pytest

for module in ("jax", "stlcgpp", "stljax"):
    pytest.importorskip(module, reason="needs the extra bench")

from experiments.bench import (  # noqa: E402
    batches,
    coordinates,
    from_coordinates,
    measure,
    peers,
    workloads,
)
from experiments.bench.__main__ import PARTS, replace_part  # noqa: E402


@pytest.mark.parametrize("name", ["COMPOUND", "UNTIL", "DOUBLE_LOOP", "DRIVING", "RESPONSE"])
def test_the_hand_written_losses_pass_their_checks(name):
    cell = peers.measure_cell(getattr(workloads, name), 23, 3, 1, ["PyTorch", "JAX"])
    assert set(cell.times) == {"veriltl", "veriltl.jax", "limit", "PyTorch", "JAX"}


@pytest.mark.parametrize("name", ["REACH", "FOREST", "SWARM", "SPEED"])
def test_both_spellings_and_the_peers_agree_on_coordinates(name):
    times = from_coordinates.measure_cell(getattr(coordinates, name), 7, 3, 1)
    assert set(times) >= {"columns", "subscripts", "veriltl.jax, columns", "PyTorch", "JAX"}


def test_a_peer_with_another_loss_is_refused(monkeypatch):
    other = workloads.verified(workloads.UNTIL.formula, gamma=0.006)
    monkeypatch.setattr(peers.by_hand, "in_torch", lambda name: [other])
    with pytest.raises(AssertionError):
        peers.measure_cell(workloads.UNTIL, 23, 3, 1, [])


def test_a_slow_call_is_given_up():
    assert not measure.finishes(lambda: time.sleep(600), 0.01)
    assert measure.finishes(lambda: None, 600)


def test_each_part_has_its_place_on_the_page():
    page = (Path(__file__).resolve().parents[2] / "docs" / "speed.md").read_text()
    for part in ["machine", *PARTS]:
        once = replace_part(page, part, ["first table"])
        assert "first table" in once
        assert replace_part(once, part, ["second"]) == replace_part(page, part, ["second"])
    with pytest.raises(ValueError, match="no place"):
        replace_part(page, "other", [])


def test_both_ways_of_solving_a_batch_find_every_plan():
    _, rows = batches.table(2, iterations=100, starts=8)
    assert [row[3] for row in rows] == ["2", "2"]
