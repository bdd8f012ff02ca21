"""A short run of each experiment of the paper has the outcome that the full run reports."""

from experiments.paper import avoid, double_loop, sweep, table1, velocities


def test_without_limits_the_path_jumps_across_the_disk(tables):
    start, free, limited = tables(avoid)["avoid"]
    assert not start["verdict"]
    assert free["verdict"] and not free["clear between steps"] and free["top speed"] > 0.2
    assert limited["verdict"] and limited["clear between steps"]
    assert limited["top speed"] <= 0.15 and limited["top acceleration"] <= 0.02


def test_velocity_bounds_straighten_a_random_trajectory(tables):
    start, free, bounded = tables(velocities, epochs=1000)["velocities"]
    assert start["dynamical loss"] > 1
    assert free["dynamical loss"] < 0.05 and free["path length"] > 5
    assert bounded["dynamical loss"] < 0.05 and bounded["path length"] < 2
    assert bounded["violation"] < 0.05 < free["violation"]


def test_each_constraint_of_table_1_is_learnt(tables):
    result = tables(table1, epochs=120)
    free, *constrained = result["losses"]
    assert free["mean distance"] < 0.02
    assert [row["test"] for row in constrained] == ["Avoid", "Patrol", "Until", "Compound", "Loop"]
    for losses, violations in zip(constrained, result["violations"], strict=True):
        assert losses["L"] <= losses["paper's L"] and losses["L_d"] > free["L_d"]
        assert violations["constrained: mean violation"] < 0.02
        assert violations["unconstrained: mean violation"] > 0.05


def test_only_the_nested_formula_always_orders_the_double_loop(tables, monkeypatch):
    monkeypatch.setattr(double_loop, "SEEDS", 1)
    result = tables(double_loop, epochs=80)
    rows = {(row["model"], row["formula"], row["imitation"]): row for row in result["orders"]}
    assert len(rows) == 6
    assert rows["DMP", "nested", True]["reaches 1234"] > 0.9
    assert rows["points", "nested", False]["commonest orders"] == "1234 (100%)"
    assert rows["points", "conjoined", False]["reaches 1234"] < 0.5
    assert rows["DMP", "conjoined", True]["violation"] < 0.05
    assert [row["model"] for row in result["timing"]] == ["points", "DMP"]


def test_a_tiny_gamma_trains_and_a_large_one_does_not(tables, monkeypatch):
    monkeypatch.setattr(sweep, "GAMMAS", (0.5,))
    large, tiny = tables(sweep, epochs=120)["sweep"]
    assert (large["gamma"], tiny["gamma"]) == (0.5, 1e-5)
    assert tiny["mean violation"] < 0.03 < large["mean violation"]
