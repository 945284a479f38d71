"""Control of Python's garbage collector during bulk work."""

import gc
from collections.abc import Iterator
from contextlib import contextmanager


@contextmanager
def pause_garbage_collector() -> Iterator[None]:
    """Turn the cycle collector off for the block.

    An import makes a million small objects and few cycles, which are slow to keep searching.
    """
    gc.disable()
    try:
        yield
    finally:
        gc.enable()
