"""What an import left out, added or changed. Its words are under `import.<code>`."""

from dataclasses import dataclass


@dataclass(frozen=True, slots=True)
class Remark:
    code: str
    ids: tuple[str, ...]  # every one that it concerns

    @property
    def facts(self) -> dict[str, str]:
        return {"count": str(len(self.ids)), "ids": ", ".join(self.ids)}


class Report:
    def __init__(self) -> None:
        self._ids: dict[str, dict[str, None]] = {}

    def note(self, code: str, *ids: str) -> None:
        if ids:
            self._ids.setdefault(code, {}).update(dict.fromkeys(ids))

    @property
    def remarks(self) -> tuple[Remark, ...]:
        return tuple(Remark(code, tuple(ids)) for code, ids in self._ids.items())
