import pytest
import torch


@pytest.fixture(autouse=True)
def one_thread():
    """The experiments run on one thread, which is also fastest for tensors this small."""
    threads = torch.get_num_threads()
    torch.set_num_threads(1)
    yield
    torch.set_num_threads(threads)
