"""A refusal is a value: a code, and the things in the way. Words are added at the edge."""

from dataclasses import dataclass, field
from typing import Any, Literal

BlockerKind = Literal["lever", "points", "section", "signal", "train", "place"]


@dataclass(frozen=True, slots=True)
class Blocker:
    kind: BlockerKind
    id: str


@dataclass(frozen=True, slots=True)
class Refusal:
    """Why something cannot be done now. Its words are under `refusal.<code>`."""

    code: str
    blockers: tuple[Blocker, ...] = ()
    facts: dict[str, str] = field(default_factory=dict)

    def as_json(self) -> dict[str, Any]:
        blockers = [{"kind": blocker.kind, "id": blocker.id} for blocker in self.blockers]
        return {"code": self.code, "blockers": blockers, "facts": self.facts}


_BLOCKER_KINDS: dict[str, BlockerKind] = {
    "lever": "lever",
    "points": "points",
    "section": "section",
    "signal": "signal",
    "train": "train",
    "place": "place",
}


def refuse(code: str, **facts: str) -> Refusal:
    """Facts named after a kind of thing (`lever`, `points`, ...) are also the things in the way."""
    blockers = tuple(
        Blocker(_BLOCKER_KINDS[name], id) for name, id in facts.items() if name in _BLOCKER_KINDS
    )
    return Refusal(code, blockers, facts)
