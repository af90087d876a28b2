"""Long work is written as a generator, so that the window can run it in slices."""

from collections.abc import Generator
from typing import TypeVar

Result = TypeVar("Result")


def completed(steps: Generator[object, None, Result]) -> Result:
    """Runs all steps at once."""
    try:
        while True:
            next(steps)
    except StopIteration as end:
        result: Result = end.value
    return result
