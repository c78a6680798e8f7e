"""A verdict and a control table in words, for the command line and the page alike."""

import json
from collections.abc import Mapping
from dataclasses import asdict
from typing import Any, NamedTuple

from app.words import say, sentences
from app.workshop.verifying import states
from app.workshop.verifying.control_table import lever_rows, route_rows
from app.workshop.verifying.findings import Failure, Topic
from app.workshop.verifying.verifier import Progress, Verdict


class Sheet(NamedTuple):
    title: str
    headings: list[str]
    rows: list[list[list[str]]]  # a cell is a list of items, none of which should be broken across lines


def progress_in_words(progress: Progress, language: str) -> str:
    return say(f"verify.progress.{progress.topic}", language, progress._asdict())


class Wording:
    def __init__(self, verdict: Verdict, language: str) -> None:
        self._verdict = verdict
        self._language = language
        self._station = verdict.survey.station

    def _say(self, key: str, facts: Mapping[str, object] | None = None) -> str:
        return say(key, self._language, facts, self._station.frame)

    def _count(self, number: int) -> str:
        if number < 1000:
            return str(number)
        return self._say(
            "verify.thousands", {"thousands": self._count(number // 1000), "units": f"{number % 1000:03}"}
        )

    @property
    def summary(self) -> str:
        checks, failures = self._verdict.checks.total(), self._verdict.failed.total()
        facts = {"checks": self._count(checks), "failures": self._count(failures)}
        return self._say("verify.failed" if failures else "verify.passed", facts)

    @property
    def topics(self) -> list[tuple[str, str, int]]:
        """Each with its checks and its failures."""
        verdict = self._verdict
        return [
            (self._say(f"verify.topic.{topic}"), self._count(verdict.checks[topic]), verdict.failed[topic])
            for topic in Topic
            if verdict.checks[topic]
        ]

    @property
    def notes(self) -> list[str]:
        """How far the trials went on this station, and what they left out."""
        verdict, explored = self._verdict, self._verdict.explored
        counts = {
            **{f"run.{how}": verdict.runs[how] for how in ("train", "circuits")},
            "spare": verdict.survey.spare_routes,
            **{f"pairs.{why}": count for why, count in verdict.pairs.most_common()},
            "unlisted": verdict.failed.total() - len(verdict.failures),
        }
        if explored:
            counts["explored" if explored.is_whole else "partly_explored"] = explored.states
        notes = [self._say(f"verify.note.{key}", {"count": self._count(n)}) for key, n in counts.items() if n]
        if not self._station.rules.time_lock_ms:
            notes.append(self._say("verify.note.no_time_lock"))
        if not explored:
            notes.append(self._say("verify.note.unexplored", {"limit": states.MAX_LEVERS}))
        return notes

    def message(self, failure: Failure) -> str:
        message = self._say(f"verify.failure.{failure.code}", failure.facts)
        if not failure.refusal:
            return message
        answer = self._say(f"refusal.{failure.refusal.code}", failure.refusal.facts)
        return self._say("verify.with_refusal", {"failure": message, "refusal": answer})

    def step(self, command: dict[str, Any]) -> str:
        """A command that has no sentence here is given as it is sent."""
        detail = command.get("kind") or ("neutral" if command.get("notch") == "neutral" else "")
        if command["do"] == "train" and command.get("to"):
            detail = "bound"
        known = sentences(self._language)
        for key in (f"verify.step.{command['do']}_{detail}", f"verify.step.{command['do']}"):
            if key in known:
                return self._say(
                    key, {k: f"{v:g}" if isinstance(v, float) else v for k, v in command.items()}
                )
        return json.dumps(command, ensure_ascii=False)

    def document(self, with_table: bool = False) -> dict[str, Any]:
        verdict = self._verdict
        failures = [
            {"code": each.code, "message": self.message(each), "facts": each.facts, "commands": each.commands}
            for each in verdict.failures
        ]
        document = {
            "checks": verdict.checks.total(),
            "failures": failures,
            "failed": verdict.failed.total(),
            "topics": {topic: verdict.checks[topic] for topic in Topic},
            "routes": dict(verdict.runs),
            "pairs": dict(verdict.pairs),
            "explored": verdict.explored and asdict(verdict.explored),
        }
        if with_table:
            levers, routes = lever_rows(verdict.survey), route_rows(verdict.survey)
            document["table"] = {"levers": [*map(asdict, levers)], "routes": [*map(asdict, routes)]}
        return document

    @property
    def sheets(self) -> list[Sheet]:
        survey = self._verdict.survey
        levers = [
            [
                [self._lever(row.lever, row.sense)],
                [row.origin],
                [row.destination],
                [row.signal] if row.signal else [],
                self._lies(row.points),
                row.held_by,
                [self._lever(*each) for each in row.excludes.items()],
            ]
            for row in lever_rows(survey)
        ]
        routes = [
            [[row.origin], [row.destination], row.levers, row.signals, self._lies(row.points), row.circuits]
            for row in route_rows(survey)
        ]
        return [
            self._sheet("levers", "lever from to signal points held_by excludes", levers),
            self._sheet("routes", "from to levers signals points circuits", routes),
        ]

    @property
    def key(self) -> str:
        """To the sheets. A network's points have positions by name, which need none."""
        parts = ["key"] if self._station.directional else ["key", "lies"]
        return " ".join(self._say(f"verify.{part}") for part in parts)

    def _sheet(self, name: str, columns: str, rows: list[list[list[str]]]) -> Sheet:
        headings = [self._say(f"verify.column.{column}") for column in columns.split()]
        return Sheet(self._say(f"verify.sheet.{name}"), headings, rows)

    def _lever(self, id: str, sense: str | None) -> str:
        return f"{id}{_ARROWS[sense]}" if sense else id

    def _lies(self, points: dict[str, str]) -> list[str]:
        return [self._say("verify.lie", {"points": id, "lie": lie}) for id, lie in points.items()]


_ARROWS = {"odd": "→", "even": "←"}
