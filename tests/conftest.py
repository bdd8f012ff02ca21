import pytest
from hypothesis import HealthCheck, settings

settings.register_profile(
    "seeded",
    derandomize=True,
    deadline=None,
    database=None,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    """JAX compiles each random formula afresh, so every sweep on that front end is slow."""
    for item in items:
        front = item.callspec.params.get("front") if hasattr(item, "callspec") else None
        if repr(front) == "jax" and hasattr(item.obj, "hypothesis"):
            item.add_marker(pytest.mark.slow)
