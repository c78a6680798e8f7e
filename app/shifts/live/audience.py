"""Fan-out. A change is encoded once for instructors and once for everyone else, and nobody is waited for."""

import asyncio
import json
from collections import deque
from collections.abc import Callable, Iterator, Sequence
from time import monotonic

from app.shifts.entries import Entry, Json, visible_events, visible_tables
from app.shifts.roster import Person, Roster


def encode(message: Json) -> str:
    return json.dumps(message, separators=(",", ":"))


class Subscriber:
    """One screen's bounded queue. A screen that falls behind skips to a fresh state."""

    def __init__(self, person: Person, state_for: Callable[[Person], Json], capacity: int):
        self.person = person
        self.dismissed = False
        self.ready = asyncio.Event()  # there is something to take
        self._state_for = state_for
        self._capacity = capacity
        self._queue: deque[str] = deque()
        self._wants_state = True
        self.ready.set()

    def take(self) -> str | None:
        if self._wants_state and not self.dismissed:
            self._wants_state = False
            you = {"id": self.person.id} | self.person.seat()
            return encode({"type": "state"} | self._state_for(self.person) | {"you": you})
        if self._queue:
            return self._queue.popleft()
        if not self.dismissed:
            self.ready.clear()
        return None

    def offer(self, messages: Sequence[str]) -> None:
        if self._wants_state:
            return  # the state will be read when it is sent, and so includes these
        if len(self._queue) + len(messages) > self._capacity:
            self.start_afresh()
        else:
            self._queue.extend(messages)
            self.ready.set()

    def start_afresh(self) -> None:
        self._queue.clear()
        self._wants_state = True
        self.ready.set()

    def dismiss(self) -> None:
        self.dismissed = True
        self.start_afresh()


class Audience:
    def __init__(self) -> None:
        self._subscribers: set[Subscriber] = set()
        self._spoke_at_s = monotonic()

    def __len__(self) -> int:
        return len(self._subscribers)

    def __iter__(self) -> Iterator[Subscriber]:
        return iter(self._subscribers)

    def add(self, subscriber: Subscriber) -> None:
        if not self._subscribers:
            self._spoke_at_s = monotonic()
        self._subscribers.add(subscriber)

    def discard(self, subscriber: Subscriber) -> None:
        self._subscribers.discard(subscriber)

    def present(self) -> set[str]:
        return {subscriber.person.id for subscriber in self._subscribers}

    def silent_s(self) -> float:
        return monotonic() - self._spoke_at_s

    def publish(self, entries: Sequence[Entry]) -> None:
        if not entries:
            return
        self._spoke_at_s = monotonic()
        encoded: dict[bool, list[str]] = {}
        for subscriber in self._subscribers:
            sees_all = subscriber.person.sees_all
            if sees_all not in encoded:
                encoded[sees_all] = [_change(entry, sees_all) for entry in entries]
            subscriber.offer(encoded[sees_all])

    def tick(self, time_ms: int) -> None:
        self._spoke_at_s = monotonic()
        message = [encode({"type": "tick", "time_ms": time_ms})]
        for subscriber in self._subscribers:
            subscriber.offer(message)

    def start_afresh(self) -> None:
        for subscriber in self._subscribers:
            subscriber.start_afresh()

    def follow(self, roster: Roster) -> None:
        """Whoever was removed is dismissed, and whoever was reassigned starts afresh in the new seat."""
        for subscriber in self._subscribers:
            person = roster.people.get(subscriber.person.id)
            if person is None:
                subscriber.dismiss()
            elif person != subscriber.person:
                subscriber.person = person
                subscriber.start_afresh()


def _change(entry: Entry, sees_all: bool) -> str:
    return encode(
        {
            "type": "change",
            "seq": entry.seq,
            "time_ms": entry.time_ms,
            "changes": visible_tables(entry.changes, sees_all),
            "events": visible_events(entry.events, sees_all),
        }
    )
