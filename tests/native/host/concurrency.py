"""Scenarios with threads, forks and signals."""

import faulthandler
import functools
import os
import resource
import signal
import sys
import threading
from concurrent.futures import ThreadPoolExecutor

import numpy as np
from raw import Job, chain, helper_threads, main

from veriltl._call.native import Function


def long_job():
    return Job(atoms=10, steps=2000, batch=12_000, threads=2)


def start(job):
    thread = threading.Thread(target=job.run, daemon=True)
    thread.start()
    job.wait_until_inside()
    return thread


def eight_threads():
    jobs = [
        Job(atoms=1 + k, steps=100 + 150 * k, batch=1 + 9 * k, seed=k, threads=3) for k in range(8)
    ]
    barrier = threading.Barrier(8)

    def repeat(job):
        barrier.wait()  # so that they also race to start the runtime
        return {job.run() for _ in range(100)}

    with ThreadPoolExecutor(8) as pool:
        results = list(pool.map(repeat, jobs))
    assert results == [{job.run()} for job in jobs]


def first_caller_exits():
    job = Job(batch=500)
    with ThreadPoolExecutor(1) as pool:
        first = pool.submit(job.run).result()
    assert job.run() == first


def only_large_calls_start_threads():
    Job(steps=100, batch=32, threads=4).run()
    Job(batch=2000).run()
    assert helper_threads() == 0
    for _ in range(20):
        Job(batch=2000, threads=4).run()
    assert 1 <= helper_threads() <= 3


def small_call_passes_a_large_one():
    busy = long_job()
    thread = start(busy)
    Job().run()
    assert np.isnan(busy.losses[-1])
    thread.join()


def gil_is_released():
    start(long_job()).join()


def fork_during_a_call():
    job, busy = Job(batch=20_000, threads=2), long_job()
    expected = job.run()
    thread = start(busy)
    if (child := os.fork()) == 0:
        signal.alarm(60)  # so that a deadlocked child does not outlive the test
        os._exit(0 if job.run() == expected and helper_threads() == 1 else 1)
    thread.join()
    assert os.waitpid(child, 0)[1] == 0
    assert (busy.losses == busy.losses[0]).all()
    assert job.run() == expected


def exit_during_a_call():
    start(long_job())


def ctrl_c():
    signal.signal(signal.SIGINT, signal.default_int_handler)  # a background job inherits SIG_IGN
    job, busy = Job(), long_job()

    def interrupt():
        busy.wait_until_inside()
        os.kill(os.getpid(), signal.SIGINT)

    threading.Thread(target=interrupt).start()
    try:
        busy.run()
    except KeyboardInterrupt:
        assert job.run() > 0
    else:
        raise AssertionError("no KeyboardInterrupt")


def many_terms_on_a_small_stack():
    job = Job(steps=3)
    job.program, job.x = chain(Function.NEG, 30_000, 0), np.array([0.0, 9.0, 0.0])
    threading.stack_size(512 * 1024)
    with ThreadPoolExecutor(1) as pool:
        assert abs(pool.submit(job.run).result() - 8.5) < 1e-9
    assert job.by_x.round(9).tolist() == [0, 1, 0]


def overflow_the_stack():
    resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
    resource.setrlimit(resource.RLIMIT_STACK, (2**21, 2**21))
    faulthandler.enable()
    Job().run()
    sys.setrecursionlimit(10**8)
    # Each map asks the one inside it for an item, in C and with no check on the depth.
    next(functools.reduce(lambda inner, _: map(abs, inner), range(10**6), iter([1])))


if __name__ == "__main__":
    main(globals())
