"""Reads a locking table from text: its locks, and any title, lever labels and moves."""

import re
from dataclasses import dataclass, field

from app.descubes.limits import MAX_LABEL, MAX_LEVERS, MAX_LINE, MAX_LOCKS, MAX_MOVES
from app.descubes.locks import Lock, Position, term
from app.descubes.notation import Terms, merged, quoted, read_lever, read_locks, read_terms
from app.descubes.table import Given, Move, Table
from app.kernel.errors import InputError

_INVISIBLE = re.compile("[\u00ad\u200b-\u200f\u202a-\u202e\u2060\u2066-\u2069\ufeff]")
_BLANKS = re.compile(r"[\s\x00-\x1f\x7f-\x9f]+")
_TITLE = re.compile(r"(?:title|titre) ?:(.*)", re.IGNORECASE)
_LABEL = re.compile(r"(?:lever|levier) ([^:]*):(.*)", re.IGNORECASE)
_MOVE = re.compile(r"(?:move|passage)\b(.*)", re.IGNORECASE)
_CLAUSE = re.compile(r"(?:(?P<needs>needs|exige)|(?P<free>free|libres?))\b ?:?(?P<rest>.*)", re.IGNORECASE)
_THE_REST = "*"


@dataclass(slots=True)
class _DraftMove:
    name: str
    line: int
    commands: Terms
    needs: Terms = field(default_factory=dict)
    free: list[str] = field(default_factory=list)


@dataclass(slots=True)
class _Draft:
    """A table whose levers are not all known yet, and so have no indices."""

    title: str = ""
    levers: set[str] = field(default_factory=set)
    labels: dict[str, str] = field(default_factory=dict)
    locks: list[tuple[Terms, int]] = field(default_factory=list)
    moves: list[_DraftMove] = field(default_factory=list)

    def read(self, text: str, line: int) -> None:
        if title := _TITLE.fullmatch(text):
            self.title = _label(title[1])
        elif label := _LABEL.fullmatch(text):
            lever = read_lever(label[1].strip())
            self.labels[lever] = _label(label[2])
            self.levers.add(lever)
        elif found := _MOVE.fullmatch(text):
            move = _read_move(found[1], line)
            self.moves.append(move)
            self.levers.update(move.commands, move.needs, set(move.free) - {_THE_REST})
        else:
            for lock in read_locks(text):
                self.locks.append((lock, line))
                self.levers.update(lock)

    def check_size(self) -> None:
        if len(self.levers) > MAX_LEVERS:
            raise InputError("locking_too_many_levers", limit=MAX_LEVERS)
        if len(self.locks) > MAX_LOCKS:
            raise InputError("locking_too_many_locks", limit=MAX_LOCKS)
        if len(self.moves) > MAX_MOVES:
            raise InputError("locking_too_many_moves", limit=MAX_MOVES)

    def finish(self) -> Table:
        levers = tuple(sorted(self.levers, key=_frame_order))
        locks = tuple(Given(_as_lock(lock, levers), line) for lock, line in self.locks)
        moves = tuple(_as_move(move, levers) for move in self.moves)
        return Table(levers, locks, moves, self.title, self.labels)


def read_table(text: str) -> Table:
    draft = _Draft()
    for line, written in enumerate(text.split("\n"), 1):
        try:
            if content := _content(written):
                draft.read(content, line)
                draft.check_size()
        except InputError as error:
            error.line = line
            raise
    if not draft.locks:
        raise InputError("locking_empty")
    return draft.finish()


def read_question(text: str, table: Table) -> Lock:
    """One lock on the table's levers."""
    first, *others = read_locks(_content(text))
    if others:
        raise InputError("locking_one_at_a_time")
    if unknown := [lever for lever in first if lever not in table.levers]:
        raise InputError("locking_unknown_lever", lever=unknown[0])
    return _as_lock(first, table.levers)


def _content(line: str) -> str:
    content = _BLANKS.sub(" ", _INVISIBLE.sub("", line.partition("#")[0])).strip()
    if len(content) > MAX_LINE:
        raise InputError("locking_line_too_long", limit=MAX_LINE)
    return content


def _label(text: str) -> str:
    if len(text.strip()) > MAX_LABEL:
        raise InputError("locking_label_too_long", limit=MAX_LABEL)
    return text.strip()


def _read_move(text: str, line: int) -> _DraftMove:
    name, _, body = text.partition(":")
    commands, *clauses = body.split(";")
    move = _DraftMove(_label(name), line, read_terms(commands))
    if not (move.name and move.commands):
        raise InputError("locking_move_form")
    if Position.MOVING in move.commands.values():
        raise InputError("locking_move_by_moving_lever")
    for written in filter(None, map(str.strip, clauses)):
        clause = _CLAUSE.fullmatch(written)
        if clause is None:
            raise InputError("locking_move_clause", text=quoted(written))
        if clause["needs"]:
            move.needs = merged(move.needs, read_terms(clause["rest"]))
        else:
            ids = clause["rest"].replace(",", " ").split()
            move.free += [id if id == _THE_REST else read_lever(id) for id in ids]
    merged(merged(move.commands, move.needs), dict.fromkeys(move.free, Position.MOVING))
    return move


def _as_lock(written: Terms, levers: tuple[str, ...]) -> Lock:
    return sum(term(levers.index(id), position) for id, position in written.items())


def _as_move(move: _DraftMove, levers: tuple[str, ...]) -> Move:
    free = set(levers) - {*move.commands, *move.needs} if _THE_REST in move.free else set(move.free)
    commands, needs = _as_lock(move.commands, levers), _as_lock(move.needs, levers)
    return Move(move.name, move.line, commands, needs, frozenset(map(levers.index, free)))


def _frame_order(id: str) -> tuple[list[str | int], str]:
    """2 before 10, and 9 before 9bis."""
    return [int(part) if odd % 2 else part for odd, part in enumerate(re.split(r"(\d+)", id))], id
