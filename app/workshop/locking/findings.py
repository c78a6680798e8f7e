"""What an analysis has to tell its author, gravest first. The words are under `locking.finding.<code>`."""

from collections.abc import Iterator
from dataclasses import dataclass
from enum import StrEnum

from app.descubes.locks import Lock, Position
from app.descubes.table import Table
from app.workshop.locking.analysis import Analysis
from app.workshop.locking.moves import MoveRow, Standing


class Kind(StrEnum):
    ERROR = "error"
    DEADLOCK = "deadlock"
    GAP = "gap"
    HINDRANCE = "hindrance"
    REDUNDANT = "redundant"
    SIMPLER = "simpler"
    NOTE = "note"


@dataclass(frozen=True, slots=True)
class Finding:
    kind: Kind
    code: str
    facts: dict[str, object]
    line: int | None = None
    lock: Lock | None = None  # whose derivation explains it


def findings(analysis: Analysis) -> list[Finding]:
    found = [*_of_levers(analysis), *_of_locks(analysis)]
    for row in analysis.moves:
        found += _of_move(row, analysis.table)
    return sorted(found, key=lambda finding: list(Kind).index(finding.kind))


def _of_levers(analysis: Analysis) -> Iterator[Finding]:
    write = analysis.table.write
    if analysis.is_contradictory:
        yield Finding(Kind.ERROR, "contradiction", {})
    else:
        for lever, lock in analysis.immobile.items():
            yield Finding(Kind.ERROR, "immobile", {"lever": lever, "lock": write(lock)}, lock=lock)
    for lever in analysis.stuck:
        yield Finding(Kind.ERROR, "stuck", {"lever": lever})
    for given in analysis.against_start:
        yield Finding(Kind.ERROR, "no_start", {"lock": write(given.lock)}, given.line)
    if analysis.undecided:
        yield Finding(Kind.NOTE, "undecided", {"levers": ", ".join(analysis.undecided)})


def _of_locks(analysis: Analysis) -> Iterator[Finding]:
    write = analysis.table.write
    for deadlock in analysis.deadlocks:
        first, second = map(write, deadlock.halves)
        halves: dict[str, object] = {"first": first, "second": second, "lock": write(deadlock.lock)}
        yield Finding(Kind.DEADLOCK, "deadlock", halves, lock=deadlock.lock)
    for each in analysis.redundant:
        lock, line = each.given.lock, each.given.line
        facts: dict[str, object] = {"lock": write(lock), "lines": ", ".join(map(str, each.follows_from))}
        if not each.follows_from:
            yield Finding(Kind.REDUNDANT, "idle", facts, line)
        elif not each.removable:
            yield Finding(Kind.REDUNDANT, "redundant_in_turn", facts, line, lock)
        elif len(each.follows_from) == 1:
            yield Finding(Kind.REDUNDANT, "redundant_by_one", facts, line, lock)
        else:
            yield Finding(Kind.REDUNDANT, "redundant", facts, line, lock)
    for given, shorter in analysis.simpler:
        facts = {"lock": write(given.lock), "shorter": write(shorter)}
        yield Finding(Kind.SIMPLER, "simpler", facts, given.line, shorter)


def _of_move(row: MoveRow, table: Table) -> Iterator[Finding]:
    name, line = row.move.name, row.move.line

    def facts(standing: Standing, lock: Lock) -> dict[str, object]:
        ways = {"held": _way(standing.held), "needed": _way(standing.needed)}
        return {"move": name, "lever": table.levers[standing.lever], "lock": table.write(lock), **ways}

    if row.forbidden_by:
        cause: dict[str, object] = {"move": name, "lock": table.write(row.forbidden_by)}
        yield Finding(Kind.ERROR, "move_forbidden", cause, line, row.forbidden_by)
    elif row.is_impossible:
        yield Finding(Kind.ERROR, "move_unreached", {"move": name}, line)
    for gap in row.gaps:
        if gap.by and gap.held is not Position.MOVING:
            yield Finding(Kind.GAP, "wrong_way", facts(gap, gap.by), line, gap.by)
        else:
            yield Finding(Kind.GAP, "gap", facts(gap, row.remedy(gap)), line)
    for hindrance in row.hindrances:
        yield Finding(Kind.HINDRANCE, "hindrance", facts(hindrance, hindrance.by or 0), line, hindrance.by)


def _way(held: Position | None) -> str:
    return "free" if held is None else held.name.lower()
