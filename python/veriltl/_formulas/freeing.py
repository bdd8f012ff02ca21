"""Freeing deep formulas on a small stack under Python 3.13.

Freeing a node frees its parts, by recursion in C. Other releases cut that recursion short in time,
but 3.13 lets it run for thousands of frames, which overflows a 512 KiB stack. So there a formula
is cut into layers, and a loop frees one layer at a time.
"""

from __future__ import annotations

import sys
import threading
from typing import ClassVar

NEEDED = sys.version_info[:2] == (3, 13)

LAYER_HEIGHT = 128


class Hold:
    """Keeps the layer below a node alive until the node itself has let go of it."""

    __slots__ = ()

    # Held from here and not from the instance, or the cycle collector would take all the layers
    # for garbage at once, and free them by recursion after all.
    _held: ClassVar[dict[int, object]] = {}
    _thread: ClassVar[threading.local] = threading.local()

    def __init__(self, parts: object) -> None:
        self._held[id(self)] = parts

    def __del__(self) -> None:
        waiting = getattr(self._thread, "waiting", None)
        if waiting is not None:
            waiting.append(self._held.pop(id(self)))
            return
        waiting = self._thread.waiting = [self._held.pop(id(self))]
        try:
            while waiting:
                waiting.pop()
        finally:
            self._thread.waiting = None
