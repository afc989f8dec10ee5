"""How the engine's inner loops are compiled."""

from collections.abc import Callable
from typing import Any, ParamSpec, TypeVar, cast

import numba

_P = ParamSpec("_P")
_T = TypeVar("_T")


def compiled(function: Callable[_P, _T]) -> Callable[_P, _T]:
    """Kept on disk where Numba finds a folder to write to. The GIL is released, so threads use both cores."""
    return _compile(function)


def compiled_step(function: Callable[_P, _T]) -> Callable[_P, _T]:
    """For a step that allocates nothing. Counting references to its arrays would cost more than its work."""
    return _compile(function, _nrt=False, no_cpython_wrapper=True)


def _compile(function: Callable[_P, _T], **extra: bool) -> Callable[_P, _T]:
    # Infinity marks what is illegal, so of the fast-math flags only "no NaN" and "no signed zero" are safe.
    options: dict[str, Any] = {"nogil": True, "error_model": "numpy", "fastmath": {"nnan", "nsz"}, **extra}
    try:
        return cast(Callable[_P, _T], numba.njit(cache=True, **options)(function))
    except RuntimeError:
        return cast(Callable[_P, _T], numba.njit(**options)(function))
