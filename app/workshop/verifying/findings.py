"""The tally of checks, and each failure with the shortest sequence of commands that shows it."""

from collections import Counter
from collections.abc import Callable, Collection
from dataclasses import dataclass, replace
from enum import StrEnum, auto
from typing import Any

from app.kernel.refusal import Refusal
from app.layout.model import Leg
from app.workshop.verifying.bench import Bench, Sent

MAX_FAILURES = 50


class Topic(StrEnum):
    """The words for each are under `verify.topic`."""

    ROUTES = auto()
    POINTS = auto()
    CIRCUITS = auto()
    HOLDING = auto()
    PAIRS = auto()
    STATES = auto()


@dataclass(frozen=True, slots=True)
class Failure:
    """Its words are under `verify.failure.<code>`."""

    topic: Topic
    code: str
    facts: dict[str, str]
    trace: tuple[Sent, ...]
    refusal: Refusal | None = None  # what the box said, if it should have obeyed

    @property
    def commands(self) -> list[dict[str, Any]]:
        """As the HTTP interface takes them, for a paused shift with no exercise."""
        merged: list[Sent] = []
        for sent in self.trace:
            if merged and isinstance(sent.what, int) and isinstance(before := merged[-1].what, int):
                merged[-1] = Sent(before + sent.what)
            else:
                merged.append(sent)
        return [sent.as_json() for sent in merged]


@dataclass(frozen=True, slots=True)
class _Found:
    failure: Failure
    is_shown: Callable[[], object] | None
    about: Collection[Leg]


class Findings:
    def __init__(self, bench: Bench) -> None:
        self._bench = bench
        self._found: dict[tuple[str, ...], _Found] = {}
        self.checks: Counter[Topic] = Counter()

    @property
    def failed(self) -> Counter[Topic]:
        return Counter(found.failure.topic for found in self._found.values())

    def expect(
        self, topic: Topic, code: str, holds: object, refusal: Refusal | None = None, /, **facts: str
    ) -> bool:
        """Something that the box should have done by now."""
        self.checks[topic] += 1
        if not holds:
            self._keep(_Found(Failure(topic, code, facts, self._bench.trace, refusal), None, ()))
        return bool(holds)

    def forbid(
        self, topic: Topic, code: str, is_shown: Callable[[], object], about: Collection[Leg], **facts: str
    ) -> None:
        """A danger. A stroke of any leg that it is not `about` is left out if it shows without that."""
        self.checks[topic] += 1
        if is_shown():
            self._keep(_Found(Failure(topic, code, facts, self._bench.trace), is_shown, about))

    def failures(self) -> list[Failure]:
        """The shortest of each kind come first, so that one common failure does not hide the others."""
        rank: Counter[str] = Counter()
        ranked: list[tuple[int, int, _Found]] = []
        for found in sorted(self._found.values(), key=lambda found: len(found.failure.commands)):
            rank[found.failure.code] += 1
            ranked.append((rank[found.failure.code], len(ranked), found))
        shortened = (self._shortened(found) for *_, found in sorted(ranked)[:MAX_FAILURES])
        return sorted(shortened, key=lambda failure: len(failure.commands))

    def _keep(self, found: _Found) -> None:
        key = (found.failure.code, *found.failure.facts.values())
        if key not in self._found or len(found.failure.trace) < len(self._found[key].failure.trace):
            self._found[key] = found

    def _shortened(self, found: _Found) -> Failure:
        trace = found.failure.trace
        while shorter := self._without_one(trace, found):
            trace = shorter
        return replace(found.failure, trace=trace)

    def _without_one(self, trace: tuple[Sent, ...], found: _Found) -> tuple[Sent, ...] | None:
        for index, sent in reversed(list(enumerate(trace))):
            if found.is_shown and sent.leg and sent.leg not in found.about:
                self._bench.replay(trace[:index] + trace[index + 1 :])
                if found.is_shown():
                    return self._bench.trace
        return None
