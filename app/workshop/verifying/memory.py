"""Puts plain data back as it was, in place. That is many times quicker than opening a snapshot."""

from collections.abc import Callable
from dataclasses import fields, is_dataclass
from functools import cache
from operator import attrgetter, is_not
from typing import Any


@cache
def _field_names(kind: type) -> tuple[str, ...]:
    """Those that can change: none, for what is frozen or is no dataclass."""
    if not is_dataclass(kind) or kind.__dataclass_params__.frozen:  # type: ignore[attr-defined]
        return ()
    return tuple(each.name for each in fields(kind))


@cache
def reader_of(kind: type) -> Callable[[Any], tuple[Any, ...]] | None:
    """What gives all the fields of a record at once."""
    names = _field_names(kind)
    if len(names) == 1:
        return lambda record: (getattr(record, names[0]),)
    return attrgetter(*names) if names else None


class Memory:
    """Every list, table and record under a root, each with a shallow copy of what it held."""

    def __init__(self, root: object) -> None:
        self._lists: list[tuple[list[Any], list[Any]]] = []
        self._tables: list[tuple[Any, Any]] = []
        self._records: list[tuple[Any, Callable[[Any], tuple[Any, ...]], tuple[Any, ...]]] = []
        found: list[Any] = [root]
        for thing in found:
            if isinstance(thing, list):
                self._lists.append((thing, thing[:]))
                found += thing
            elif isinstance(thing, dict):
                self._tables.append((thing, thing.copy()))
                found += thing.values()
            elif isinstance(thing, set):
                self._tables.append((thing, thing.copy()))
            elif not isinstance(thing, str) and (read := reader_of(thing.__class__)):
                self._records.append((thing, read, values := read(thing)))
                found += values

    def restore(self) -> None:
        # No shortcut by equality for a container: an equal one may hold other objects than those kept here.
        for items, before in self._lists:
            if items or before:
                items[:] = before
        for table, held in self._tables:
            if table or held:
                table.clear()
                table.update(held)
        for record, read, values in self._records:
            if any(map(is_not, read(record), values)):
                for name, value in zip(_field_names(record.__class__), values, strict=True):
                    setattr(record, name, value)
