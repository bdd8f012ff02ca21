"""The benchmark of rule books runs, and its two ways agree."""

from experiments.bench import rule_books


def test_the_table():
    heading, rows = rule_books.measure(1, count=32, cells=[(6, 2)])
    assert [row[2] for row in rows] == ["verdicts", "loss and gradient", "margin and gradient"]
    assert all(len(row) == len(heading) and float(row[-1]) > 0 for row in rows)
