"""Feed a pool with work, keeping the runs of one instance on one slot."""

from collections import deque
from collections.abc import Callable, Iterable, Iterator
from typing import TypeVar

from harness.execution.worker.tasks import Outcome, Pool, Task

Item = TypeVar("Item")

ATTEMPTS = 5
_STARVED_ATTEMPTS = 3
"""Fewer, since each of them takes longer than the time limit."""
_POLL_SECONDS = 0.5
_TO_BLAME = 3
"""If so many attempts in a row end in the same way, the solver is taken to be the cause."""


def dispatch(
    pool: Pool,
    groups: Iterable[Iterable[Item]],
    task_for: Callable[[Item], Task | None],
    tick: Callable[[list[Item]], None],
) -> Iterator[tuple[Item, Outcome]]:
    """Yield each item with its outcome, as it finishes.

    ``task_for`` is asked at the last moment, and may pass an item over. ``tick`` is told what is
    running, at least twice a second. A slot shares another's group only when no new one is left.

    An item that meets with an accident is tried again, up to `ATTEMPTS` times in all.
    """
    waiting = deque(deque(group) for group in groups)
    held: dict[int, deque[Item]] = {}
    running: dict[int, Item] = {}
    accidents: dict[int, list[Outcome]] = {}

    def supply(slot: int) -> deque[Item]:
        while not held.get(slot) and waiting:
            held[slot] = waiting.popleft()
        return held.get(slot) or max(held.values(), key=len, default=deque())

    while waiting or running or any(held.values()):
        for slot in range(pool.capacity()):
            while slot not in running and (items := supply(slot)):
                item = items.popleft()
                if (task := task_for(item)) is not None:
                    pool.submit(slot, task)
                    running[slot] = item
            if slot not in running:
                break  # Nothing is left for the further slots either.
        if not (waiting or running or any(held.values())):
            return
        tick(list(running.values()))
        for slot, outcome in pool.collect(_POLL_SECONDS):
            item = running.pop(slot)
            story = [*accidents.pop(id(item), []), outcome]
            if outcome.accident and _is_own_doing(story):
                outcome.accident = None
            attempts = _STARVED_ATTEMPTS if outcome.starved else ATTEMPTS
            if outcome.accident and len(story) < attempts:
                accidents[id(item)] = story
                held.setdefault(slot, deque()).appendleft(item)
            else:
                yield item, outcome


def _is_own_doing(story: list[Outcome]) -> bool:
    last = story[-_TO_BLAME:]
    return len(last) == _TO_BLAME and all(
        o.columns and o.accident == last[0].accident for o in last
    )
