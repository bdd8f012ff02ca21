"""Scenarios through the public interface, with torch."""

import functools
import math
import operator
import pickle
import random
import signal
import threading
from concurrent.futures import ThreadPoolExecutor

import torch
from raw import MB, main, memory

import veriltl as tl

SPEC = "G(x <= 0.8) & (x <= 0.4 W x >= 0.6)"


def loss_and_gradient(spec, x, **options):
    x = x.clone().requires_grad_()
    loss = tl.loss(spec, {"x": x}, **options)
    return loss.detach(), torch.autograd.grad(loss, x)[0]


class Gradients(torch.utils.data.Dataset):
    def __len__(self):
        return 8

    def __getitem__(self, index):
        return loss_and_gradient(SPEC, torch.linspace(0, 1 + index, 400))[1]


def threads_and_workers():
    data = Gradients()
    expected = torch.stack([data[k] for k in range(8)])
    with ThreadPoolExecutor(8) as pool:
        results = list(pool.map(data.__getitem__, list(range(8)) * 50))
    assert torch.equal(torch.stack(results), expected.repeat(50, 1))

    stop, traces = threading.Event(), {"x": torch.zeros(2000).expand(500, -1)}

    def keep_calling():
        while not stop.is_set():
            tl.loss(SPEC, traces)

    with ThreadPoolExecutor(1) as pool:
        busy = pool.submit(keep_calling)
        try:
            for method, workers in [("fork", 2), ("spawn", 1)]:
                loader = torch.utils.data.DataLoader(
                    data, 2, num_workers=workers, multiprocessing_context=method, timeout=300
                )
                assert torch.equal(torch.cat(list(loader)), expected)
        finally:
            stop.set()
        busy.result()


def check_large(spec, steps, worst_step):
    """``spec`` must need x <= 0 at ``worst_step``, and hold where x is -1 throughout."""
    assert tl.parse(str(spec)) == spec
    assert hash(pickle.loads(pickle.dumps(spec))) == hash(spec)
    x = torch.full((steps,), -1.0, dtype=torch.float64)
    assert tl.holds(spec, {"x": x})
    x[worst_step] = 0.5
    assert not tl.holds(spec, {"x": x})
    loss, gradient = loss_and_gradient(spec, x, gamma=1e-4)
    assert math.isclose(loss, 0.5, abs_tol=1e-6)
    assert math.isclose(gradient[worst_step], 1, abs_tol=1e-6)


def large_inputs():
    def check_all():
        x = tl.signal("x")
        check_large(tl.parse("G(x <= 0) & F(x <= 1) & (x <= 2 U[0,50] x <= 3)"), 10**6, 999_990)
        atoms = functools.reduce(operator.and_, (x <= k for k in range(10_000)))
        check_large(tl.always(atoms), 1000, 700)
        nested = x <= 0
        for _ in range(500):
            nested = ~tl.strong_next(~(nested & (x <= 1)))
        check_large(nested, 600, 500)

    threading.stack_size(512 * 1024)
    with ThreadPoolExecutor(1) as pool:
        pool.submit(check_all).result()


def ctrl_c_in_training():
    """An exception that is raised inside a finaliser is lost, and the loop would then run on."""
    x, chance, fired = torch.zeros(128, 1000, requires_grad=True), random.Random(0), []

    def interrupt(number, frame):
        fired.append(number)
        raise KeyboardInterrupt

    def step():
        x.grad = None
        tl.loss("G(x * x <= 0.8)", {"x": x}).sum().backward()

    step()
    signal.signal(signal.SIGALRM, interrupt)
    swallowed = 0
    for _ in range(300):
        fired.clear()
        try:
            signal.setitimer(signal.ITIMER_REAL, chance.uniform(1e-4, 4e-3))
            while not fired:
                step()
            swallowed += 1
        except KeyboardInterrupt:
            continue
    assert swallowed == 0


def flat_memory():
    x = torch.linspace(0, 1, 300, requires_grad=True)

    def train(calls):
        for call in range(calls):
            # Every tenth gamma is new, as when it is annealed, and needs a new script.
            gamma = 0.005 if call % 10 else 1 / (call + 1 / calls)
            tl.loss(SPEC, {"x": x}, gamma=gamma).backward()
        return memory("VmRSS")

    before = train(10_000)
    assert train(60_000) - before < 5 * MB


if __name__ == "__main__":
    main(globals())
