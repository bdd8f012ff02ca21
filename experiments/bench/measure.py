"""Times and peak memory. Measuring needs Linux and glibc."""

import ctypes
import multiprocessing
import os
import re
import signal
import statistics
import time
import timeit
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from typing import NamedTuple

import torch

Call = Callable[[], object]
TURN_SECONDS, SLOW_SECONDS = 0.02, 0.25


@contextmanager
def on_cores(count: int) -> Iterator[None]:
    """Keep this thread and its new ones to so many cores, and torch to as many threads."""
    cores, threads = os.sched_getaffinity(0), torch.get_num_threads()
    os.sched_setaffinity(0, sorted(cores)[-count:])
    torch.set_num_threads(count)
    try:
        yield
    finally:
        os.sched_setaffinity(0, cores)
        torch.set_num_threads(threads)


def keep_freed_memory() -> None:
    """Stop glibc from giving memory back, or a contender would pay for the faults of another's."""
    trim_threshold, mmap_max, arena_max = -1, -4, -8
    for option, value in ((trim_threshold, 2**31 - 1), (mmap_max, 0), (arena_max, 1)):
        if not ctypes.CDLL(None).mallopt(option, value):
            raise RuntimeError("the C library refused an option of mallopt")


def take_turns(calls: Mapping[str, Call], rounds: int) -> dict[str, float]:
    """The median seconds of each call, over rounds in which each has one turn.

    A turn is an untimed call, to pay for what the last contender left behind, and then calls for
    `TURN_SECONDS`, or one. A call that takes over `SLOW_SECONDS` is timed twice, and gets no turns.
    """
    times: dict[str, list[float]] = {name: [] for name in calls}
    slow = set()
    for name, call in calls.items():
        if (first := timeit.timeit(call, number=1)) > SLOW_SECONDS and (
            second := timeit.timeit(call, number=1)
        ) > SLOW_SECONDS:
            slow.add(name)
            times[name].append(min(first, second))
    for _ in range(rounds):
        for name in (name for name in calls if name not in slow):
            calls[name]()
            turn: list[float] = []
            stop = time.perf_counter() + TURN_SECONDS
            while (start := time.perf_counter()) < stop or not turn:
                calls[name]()
                turn.append(time.perf_counter() - start)
            times[name].append(statistics.median(turn))
    return {name: statistics.median(turns) for name, turns in times.items()}


def fastest(calls: Iterable[Call]) -> Call:
    """The call that wins a short trial."""
    named = {str(index): call for index, call in enumerate(calls)}
    if len(named) == 1:
        return named["0"]
    times = take_turns(named, 3)
    return named[min(times, key=times.__getitem__)]


def finishes(call: Call, seconds: float) -> bool:
    """Whether `call` returns in time. It is interrupted between two operations if it does not."""

    def interrupt(*_: object) -> None:
        raise TimeoutError

    handler = signal.signal(signal.SIGALRM, interrupt)
    try:
        signal.setitimer(signal.ITIMER_REAL, seconds)
        call()
        signal.setitimer(signal.ITIMER_REAL, 0)
    except TimeoutError:
        return False
    finally:
        signal.setitimer(signal.ITIMER_REAL, 0)
        signal.signal(signal.SIGALRM, handler)
    return True


def _status(field: str) -> int:
    found = re.search(rf"{field}:\s+(\d+) kB", Path("/proc/self/status").read_text())
    assert found
    return 1024 * int(found[1])


class Cost(NamedTuple):
    """How long a call took, and the bytes by which it raised the peak of resident memory."""

    seconds: float
    memory: int


def _cost(warm_up: Callable[[], Call], make: Callable[[], Call]) -> Cost:
    torch.set_num_threads(1)
    warm_up()()
    call = make()
    ctypes.CDLL(None).malloc_trim(0)  # Or the call would reuse freed pages, and seem to need none.
    Path("/proc/self/clear_refs").write_text("5")
    before, start = _status("VmRSS"), time.perf_counter()
    result = call()
    # The kernel updates its high-water mark lazily, so the result is held while it is read.
    cost = Cost(time.perf_counter() - start, _status("VmHWM") - before)
    del result
    return cost


def first_call(warm_up: Callable[[], Call], make: Callable[[], Call]) -> Cost:
    """The cost of the call that `make` returns, in a new process that has made one other."""
    with multiprocessing.get_context("spawn").Pool(1) as pool:
        return pool.apply(_cost, (warm_up, make))
