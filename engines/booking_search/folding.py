"""Keeps the first compilation short."""

from collections.abc import Callable
from typing import Any, TypeVar, cast

from numba import njit

_Function = TypeVar("_Function", bound=Callable[..., Any])


def folded(function: _Function) -> _Function:
    """Compile a helper only as a part of its one caller.

    Numba optimises every function together with all that it calls, so each layer above a large
    helper would otherwise compile that helper again.
    """
    return cast(_Function, njit(inline="always")(function))
