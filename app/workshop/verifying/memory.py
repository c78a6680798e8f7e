"""Puts plain data back as it was, in place. That is many times quicker than opening a snapshot.

A verification winds back some 100,000 times, and nearly nothing has changed each time. So the search for
what has is left to `map` and `compress`, which run at the speed of C.
"""

from collections.abc import Callable, Iterable
from dataclasses import fields, is_dataclass
from functools import cache
from itertools import compress
from operator import attrgetter, call, is_not, ne
from typing import Any

Reader = Callable[[Any], tuple[Any, ...]]
_kind_of: Callable[[Any], type] = type  # so typed, mypy takes a class for hashable


@cache
def _field_names(kind: type) -> tuple[str, ...]:
    """Those that can change: none, for what is frozen or is no dataclass."""
    if not is_dataclass(kind) or kind.__dataclass_params__.frozen:  # type: ignore[attr-defined]
        return ()
    return tuple(each.name for each in fields(kind))


@cache
def reader_of(kind: type) -> Reader | None:
    """What gives all the fields of a record at once."""
    names = _field_names(kind)
    if len(names) == 1:
        return lambda record: (getattr(record, names[0]),)
    return attrgetter(*names) if names else None


@cache
def _can_change(kind: type) -> bool:
    return bool(_field_names(kind)) or issubclass(kind, list | dict | set)


def _changeable(things: Any) -> list[Any]:
    return list(compress(things, map(_can_change, map(type, things))))


class Memory:
    """Every list, table and record under a root, each with a shallow copy of what it held."""

    def __init__(self, root: object, caches: Iterable[dict[str, Any]] = ()) -> None:
        """What `caches` hold is replaced and never changed, so it is not looked into."""
        self._empty: list[Any] = []
        self._lists: list[tuple[list[Any], list[Any]]] = []
        self._tables: list[tuple[Any, Any]] = [(table, table.copy()) for table in caches]
        self._branches: list[tuple[Any, Reader, tuple[Any, ...]]] = []
        self._leaves: list[Any] = []  # records of mere values, with their readers and values alongside
        self._readers: list[Reader] = []
        self._values: list[tuple[Any, ...]] = []
        found: list[Any] = [root]
        for thing in found:
            if read := reader_of(_kind_of(thing)):
                values = read(thing)
                if inside := _changeable(values):
                    self._branches.append((thing, read, values))
                    found += inside
                else:
                    self._leaves.append(thing)
                    self._readers.append(read)
                    self._values.append(values)
            elif not thing:
                self._empty.append(thing)
            elif isinstance(thing, list):
                self._lists.append((thing, thing[:]))
                found += _changeable(thing)
            else:
                self._tables.append((thing, thing.copy()))
                found += _changeable(thing.values() if isinstance(thing, dict) else ())

    def restore(self) -> None:
        # Equality will do only for a leaf: an equal container may hold other objects than those kept here.
        for filled in filter(None, self._empty):
            filled.clear()
        for items, before in self._lists:
            items[:] = before
        for table, held in self._tables:
            table.clear()
            table.update(held)
        for record, read, values in self._branches:
            if any(map(is_not, read(record), values)):
                _write(record, values)
        differs = map(ne, map(call, self._readers, self._leaves), self._values)
        for index in compress(range(len(self._leaves)), differs):
            _write(self._leaves[index], self._values[index])


def _write(record: object, values: tuple[Any, ...]) -> None:
    for name, value in zip(_field_names(_kind_of(record)), values, strict=True):
        setattr(record, name, value)
