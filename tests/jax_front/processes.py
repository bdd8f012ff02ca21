"""Checks that need a process of their own. The first argument names one, which then asserts."""

import os
import sys
from functools import partial
from pathlib import Path

import numpy as np

SPEC = "G(norm(x - 0.3, y) >= limit) & F[0,3](x >= 0.5)"
PATHS = np.random.default_rng(0).normal(size=(8, 6, 2)).astype(np.float32)

close = partial(np.testing.assert_allclose, rtol=1e-4, atol=1e-5)


def loss(paths, limit, **options):
    import veriltl as tl

    return tl.jax.loss(SPEC, tl.columns(paths, "x y") | {"limit": limit}, gamma=0.1, **options)


def use(route):
    from veriltl._jax import callback, primitive

    if route == "callback":
        primitive.lower_with(callback.lower, "cpu")


def one_cpu(route):
    if hasattr(os, "sched_setaffinity"):
        os.sched_setaffinity(0, {min(os.sched_getaffinity(0))})
    import jax

    use(route)
    paths = np.random.default_rng(0).normal(size=(256, 200, 2)).astype(np.float32)
    gradient = jax.grad(lambda each: loss(each, 0.5).sum())
    step, moved = jax.jit(lambda each: each - 1e-9 * gradient(each)), paths
    assert ("callback" in step.lower(paths).as_text()) == (route == "callback")
    for _ in range(100):
        moved = step(moved)
    close(moved, paths)


def devices(route):
    os.environ["XLA_FLAGS"] = "--xla_force_host_platform_device_count=4"
    import jax
    from jax.sharding import Mesh, NamedSharding
    from jax.sharding import PartitionSpec as P

    if hasattr(jax, "shard_map"):
        shard_map = jax.shard_map
    else:
        from jax.experimental.shard_map import shard_map
    use(route)
    limit, lengths = np.float32(0.5), np.array([6, 5, 4, 3, 6, 6, 2, 4])

    def results(function):
        def total(*arguments):
            scores = function(*arguments)
            return (scores * scores).sum(), scores

        return jax.grad(total, (0, 1), has_aux=True)

    def agree(found, expected):
        jax.tree.map(close, found, expected)

    # In a recent JAX the second mesh makes shardings a part of the types.
    for mesh in (Mesh(np.array(jax.devices()), ("batch",)), jax.make_mesh((4,), ("batch",))):
        paths, own = jax.device_put((PATHS, lengths), NamedSharding(mesh, P("batch")))
        shared = jax.device_put(limit, NamedSharding(mesh, P()))
        for every_step in (False, True):

            def plain(paths, limit, lengths, every_step=every_step):
                return loss(paths, limit, lengths=lengths, every_step=every_step)

            expected = results(plain)(PATHS, limit, lengths)
            specs = {"in_specs": (P("batch"), P(), P("batch")), "out_specs": P("batch")}
            split = shard_map(plain, mesh=mesh, **specs)
            close(plain(paths, shared, own), expected[1])
            for function in (plain, split, jax.vmap(plain, (0, None, 0))):
                agree(jax.jit(results(function))(paths, shared, own), expected)

            def slope(function, paths, limit, lengths):
                return jax.jvp(lambda p: function(p, limit, lengths), (paths,), (paths,))

            for function in (plain, split):
                found = jax.jit(partial(slope, function))(paths, shared, own)
                agree(found, slope(plain, PATHS, limit, lengths))


def load(path):
    from jax import export

    import veriltl.jax  # noqa: F401

    program = export.deserialize(bytearray(Path(path).read_bytes()))
    print(program.call(PATHS[:3, :5], np.float32(0.5)).tolist())


if __name__ == "__main__":
    globals()[sys.argv[1]](*sys.argv[2:])
