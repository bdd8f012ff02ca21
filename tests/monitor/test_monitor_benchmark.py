"""The benchmark of the monitor compares equal values, and notices if they are not."""

import pytest

from experiments.bench import monitor


@pytest.mark.parametrize(("peer", "batch"), [("rtamt", 1), ("reelay", 8), ("sentil", 8)])
def test_a_peer_agrees_on_each_rule_and_on_no_other(peer, batch):
    pytest.importorskip(peer)
    makers = {"ours": monitor.with_numpy, peer: getattr(monitor, f"with_{peer}")}
    for rule in monitor.RULES:
        assert list(monitor.race(rule, makers, batch, 1, 1)) == ["ours", peer]
    with pytest.raises(AssertionError, match=f"{peer} differs"):
        monitor.race(monitor.RULES[0]._replace(veriltl="H[0,3](x > 0.5)"), makers, batch, 1, 1)


def test_the_table_has_its_rows():
    pytest.importorskip("rtamt")
    heading, rows = monitor.measure(1, batch=4, ages=(100, 400))
    assert {len(row) for row in rows} == {len(heading)}
    assert {row[0].strip("`") for row in rows} == {
        *monitor.LONG_RUNS,
        *(rule.veriltl for rule in monitor.RULES),
    }
