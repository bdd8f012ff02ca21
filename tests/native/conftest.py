import pytest

from veriltl._call import native


@pytest.fixture(params=native.INSTRUCTION_SETS)
def instruction_set(request):
    """Runs a test once with each instruction set that the processor has."""
    previous = native.use_instruction_set(request.param)
    yield request.param
    native.use_instruction_set(previous)
