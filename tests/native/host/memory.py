"""Scenarios that measure or cap memory."""

import numpy as np
import pytest
from raw import MB, Job, cap_memory, main, memory

from veriltl._call import native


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
    """The same for the queue of a program that is ready."""
    large = Job(atoms=5000, steps=2)
    for room in [1, 20]:
        large.run()
        exhaust(large, [room])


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
