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
    facts: dict[str, str] = field(default_factory=dict)

    @property
    def blockers(self) -> tuple[Blocker, ...]:
        """Facts named after a kind of thing (`lever`, `points`, ...) are also the things in the way."""
        named = self.facts.items()
        return tuple(Blocker(_BLOCKER_KINDS[name], id) for name, id in named if name in _BLOCKER_KINDS)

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
    return Refusal(code, facts)
