"""Explanations: why a trace fails, in words and as a picture."""
