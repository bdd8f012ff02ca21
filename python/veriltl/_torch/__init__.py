"""The front end for torch, which the top-level names come from."""
