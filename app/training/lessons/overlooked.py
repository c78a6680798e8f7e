"""A simulation that someone overlooks: they hear each moment, may act on it, and keep tables of their own."""

from abc import ABC, abstractmethod
from copy import deepcopy

from app.kernel.command import Command
from app.kernel.events import Event
from app.simulation.moments import Moment, Outcome, Tables, apply_changes
from app.simulation.simulation import Simulation


class Overlooked(Simulation, ABC):
    """It keeps nothing outside `State`, so a snapshot and the commands after it still give the same shift."""

    shown: Tables  # the railway's own view, kept up to date
    _told: Tables
    _events: list[Event]
    _changes: Tables

    @abstractmethod
    def review(self, events: tuple[Event, ...]) -> None:
        """Called after each moment."""

    @abstractmethod
    def own_tables(self) -> Tables:
        """Tables of rows by id. One that has the name of the railway's hides it."""

    def take_post(self) -> None:
        super().watch()
        self.shown = super().view()
        self._events, self._changes = [], {}
        self.review(())
        self._events, self._changes = [], {}
        self._told = self.own_tables()

    def watch(self) -> None:
        """It is always watched."""

    def view(self) -> Tables:
        return super().view() | deepcopy(self._told)

    def run_until(self, time_ms: int) -> list[Moment]:
        moments = []
        while (due_ms := self.next_due_ms()) is not None and due_ms <= time_ms:
            if self.run_to(due_ms) or self.next_due_ms() is None:  # that nothing more is due is news too
                self.review(tuple(self._events))
                moments.append(self.close())
        self.run_to(time_ms)
        return moments

    def run_to(self, time_ms: int) -> bool:
        """Whether anything happened."""
        moments = super().run_until(time_ms)
        for moment in moments:
            self._absorb(moment)
        return bool(moments)

    def pass_on(self, command: Command, by: str) -> Outcome:
        """To the railway, as part of the present moment."""
        outcome = super().execute(command, by)
        self._absorb(outcome.moment)
        return outcome

    def log(self, event: Event) -> None:
        self._events.append(event)

    def close(self) -> Moment:
        told, self._told = self._told, self.own_tables()
        changes = {name: change for name, change in self._changes.items() if name not in told}
        for name, rows in self._told.items():
            if rows != (before := told[name]):
                changes[name] = rows if isinstance(rows, list) else _changed_rows(before, rows)
        moment = Moment(self.now_ms, tuple(self._events), changes)
        self._events, self._changes = [], {}
        return moment

    def _absorb(self, moment: Moment) -> None:
        apply_changes(self.shown, moment.changes)
        self._events += moment.events
        for name, change in moment.changes.items():
            self._changes[name] = change if isinstance(change, list) else self._changes.get(name, {}) | change


def _changed_rows(before: Tables, after: Tables) -> Tables:
    return {id: after.get(id) for id in before | after if before.get(id) != after.get(id)}
