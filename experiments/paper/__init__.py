"""The experiments of section 4 of the paper, under its semantics."""
