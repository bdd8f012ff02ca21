from dataclasses import replace

import pytest
import torch


@pytest.fixture(autouse=True)
def one_thread():
    """The experiments run on one thread, which is also fastest for tensors this small."""
    threads = torch.get_num_threads()
    torch.set_num_threads(1)
    yield
    torch.set_num_threads(threads)


@pytest.fixture
def tables():
    """Run an experiment on a seed that the docs do not report, and give its tables."""

    def run(experiment, **changes):
        return experiment.run(replace(experiment.SETTINGS, seed=100, **changes)).tables

    return run
