"""`holds`, `loss` and `robustness` on tensors, which are also the top-level functions.

Importing this registers the operators that exported programs name.
"""

from ._torch.functional import holds, loss, robustness

__all__ = ["holds", "loss", "robustness"]
