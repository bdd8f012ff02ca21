"""Neither cache has a cliff: a loop that outgrows it a little misses only a little."""

import subprocess

import pytest

from targets import OCAML_SOURCES, ROOT, ocaml_program
from veriltl._formulas.cache import Cache

ROOM, ROUNDS = 1000, 20


def cycle_in_ocaml(keys):
    program = ocaml_program(ROOT / "ocaml" / "cache.ml", OCAML_SOURCES / "cycle.ml")
    return map(int, subprocess.check_output([program, str(keys)]).split())


def cycle_in_python(keys):
    cache, kept, most = Cache(3 * ROOM), 0, 0
    for key in [*range(keys)] * (1 + ROUNDS):
        if key not in cache:
            cache.keep(key, -key, 3)
            kept, most = kept + 1, max(most, len(cache))
        assert cache[key] == -key
    return kept - keys, most


@pytest.mark.parametrize("cycle", [cycle_in_ocaml, cycle_in_python])
@pytest.mark.parametrize("keys", [ROOM, ROOM + 1, ROOM + 10, ROOM + 100, ROOM + 500])
def test_misses_grow_with_the_excess(cycle, keys):
    """No cache misses less than the excess in a round. One that forgets the oldest misses all."""
    misses, most = cycle(keys)
    assert most == ROOM
    assert keys - ROOM <= misses / ROUNDS <= 3 * (keys - ROOM)


def test_the_newest_two_stay_whatever_their_weight():
    cache = Cache(10)
    for key in "abcd":
        cache.keep(key, None, 100)
    assert set(cache) == {"c", "d"}
