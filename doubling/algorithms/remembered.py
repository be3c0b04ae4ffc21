"""Facts about an instance that an algorithm's limit, its cost and its run all need."""

from collections.abc import Callable
from functools import lru_cache
from typing import Any, TypeVar, cast

Function = TypeVar("Function", bound=Callable[..., Any])

_CACHES: list[Any] = []


def for_one_solve(function: Function) -> Function:
    """Keep a function's latest result until the next solve begins."""
    _CACHES.append(lru_cache(1)(function))
    return cast(Function, _CACHES[-1])


def forget() -> None:
    """A solve that is repeated for its time must do all of its work again."""
    for cached in _CACHES:
        cached.cache_clear()
