"""The JAX front end, behind `veriltl.jax`."""
