import gc
from collections.abc import Iterator
from contextlib import contextmanager


@contextmanager
def collector_paused() -> Iterator[None]:
    """An import makes a million small objects and few cycles, which are slow to keep searching."""
    gc.disable()
    try:
        yield
    finally:
        gc.enable()
