"""The calls on tensors, which are also the top-level functions.

Importing this registers the operators that exported programs name.
"""

from ._torch.functional import holds, loss, robustness
from ._torch.monitor import Monitor
from ._torch.probability import log_probability, probability

__all__ = ["Monitor", "holds", "log_probability", "loss", "probability", "robustness"]
