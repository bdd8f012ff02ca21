"""The experiments that go past the paper."""
