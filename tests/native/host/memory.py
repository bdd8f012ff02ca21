"""Scenarios that measure or cap memory."""

import os
import sys

import numpy as np
import pytest
from raw import LARGE, MB, Job, cap_memory, main, memory

from veriltl._call import native
from veriltl._call.native import Op


def batch_takes_no_memory():
    Job(steps=1000, batch=1000).run()
    peak = memory("VmHWM")
    Job(steps=1000, batch=20_000).run()  # one row for each trace would take 160 MB
    assert memory("VmHWM") - peak < 16 * MB


def huge_call_gives_memory_back():
    job = Job(atoms=40, steps=1_000_000)
    before = memory("VmRSS")
    job.run()
    assert memory("VmHWM") - before > 200 * MB
    assert memory("VmRSS") - before < 40 * MB


def full_caches_stop_growing():
    job, nodes = Job(steps=4), [(Op.LE, 0, ~0), *((Op.AND, k, 0) for k in range(1000))]

    def growth(limits):
        before = memory("VmRSS")
        for limit in limits:
            job.program = native.Program(nodes, [limit], 1)
            job.run()
        return memory("VmRSS") - before

    filling = growth(range(600))
    assert filling < 500 * MB
    assert growth(range(600, 900)) < filling / 20


def refusal_under_a_cap():
    job = Job(atoms=1000)
    job.run()
    job.x = np.zeros(1_000_000)
    cap_memory(4 * MB)
    with pytest.raises(native.TooLargeError):
        job.run()


def exhaust(large, rooms):
    small = Job()
    expected = small.run()
    # Or malloc could serve the library from what the interpreter has freed, whatever the cap.
    large.ballast = [np.empty(MB, np.uint8) for _ in range(64)]
    for room in rooms:
        cap_memory(int(room * MB))
        with pytest.raises(MemoryError, match="out of memory"):
            large.run()
        assert small.run() == expected
        cap_memory(None)


def long_rows_under_a_cap():
    exhaust(Job(atoms=40, steps=1_000_000), [1, 10, 50, 150])


def large_formula_under_a_cap():
    """OCaml would abort if memory ran out while it collected the parts of the program."""
    exhaust(Job(atoms=30_000, steps=250), [0.25, 1, 5, 20, 60])


def long_queue_under_a_cap():
    """The same for the queue of a program that is ready, at a length that has no script yet."""
    large = Job(atoms=5000, steps=2)
    for room in [1, 20]:
        large.x = large.by_x = np.zeros(2)
        large.run()
        large.x = large.by_x = np.zeros(3)
        exhaust(large, [room])


def no_cap_aborts():
    """Raises the cap by small steps, each in a child, until the script of a large formula is made.

    Wherever the library expects to need less than it does, OCaml aborts. The longest traces come
    in a batch of none, which spares their working memory.
    """
    program, steps = LARGE[sys.argv[2]]()
    x, by_x, out = np.arange(float(steps)), np.empty(steps), np.empty(steps)
    row, gradient, target = ((each.ctypes.data, native.FLOAT64, 0, 1) for each in (x, by_x, out))
    extent = int(steps < 10_000), steps, 0, 0, True, 1, row
    Job().run()
    refusals, room = 0, 8 * MB
    while True:
        if (child := os.fork()) == 0:
            cap_memory(room)
            try:
                native.loss_and_gradient(program, [row], extent, 0, 1.0, 0.1, target, [gradient])
            except MemoryError:
                os._exit(3)
            os._exit(0)
        status = os.waitstatus_to_exitcode(os.waitpid(child, 0)[1])
        assert status in (0, 3), f"status {status} with room for {room // MB} MB"
        if status == 0:
            break
        refusals, room = refusals + 1, room * 5 // 4
    assert refusals > 0


def no_room_for_a_thread():
    expected = Job(batch=2000).run()
    job = Job(batch=2000, threads=4)
    cap_memory(MB // 4)
    assert job.run() == expected


def first_call_under_a_cap():
    job = Job()
    for room in [1, 20]:
        cap_memory(room * MB)
        with pytest.raises(MemoryError, match="out of memory"):
            job.run()
    cap_memory(None)
    assert job.run() > 0


if __name__ == "__main__":
    main(globals())
