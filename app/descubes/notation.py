"""The ways in which people write lever positions and locks (DE-1), in English or French."""

import re
from typing import TypeAlias

from app.descubes.limits import MAX_LEVER_ID
from app.descubes.locks import Position
from app.kernel.errors import InputError

Terms: TypeAlias = dict[str, Position]

_QUOTED = 30
_SIGNS = str.maketrans(
    dict.fromkeys("\u2010\u2011\u2012\u2013\u2014\u2212\u207b\ufe63\uff0d", "-")
    | dict.fromkeys("\u207a\uff0b", "+")
    | dict.fromkeys("~\u02dc\u2213\u223c\uff5e", "±")
)
_POSITIONS = {
    Position.MOVING: r"±|\+/?-|(?:moving|either way|en mouvement)\b",
    Position.NORMAL: r"\+|(?:normale?|N)\b",
    Position.REVERSED: r"-|(?:reversed?|renvers[ée]e?|R)\b",
}
_SIGN = "|".join(f"(?P<{position.name}>{pattern})" for position, pattern in _POSITIONS.items())
_LEVER = r"[^\W_]\w*"
_TERMS = (
    # A number and a letter come first, or "1R 2N" and "1R2N" would name a lever "1R".
    re.compile(r"(?P<lever>\d+)(?:(?P<NORMAL>N)|(?P<REVERSED>R))(?![^\W\d]|[-+±])", re.IGNORECASE),
    re.compile(rf"(?P<lever>{_LEVER})(?:\s+(?:is|est)\b)?\s*(?:(?<!\w)|(?!\w))(?:{_SIGN})", re.IGNORECASE),
)
# Tried first, but only in brackets: elsewhere it would take the heading "STATION" for a lock.
_NAME_AND_LETTER = re.compile(
    rf"(?P<lever>{_LEVER}?)(?:(?P<NORMAL>N)|(?P<REVERSED>R))"
    r"(?!\w|\s*[-+±]|\s+(?i:is|est|normale?|reversed?|renvers[ée]e?|moving|either|en)\b)"
)
_SEPARATORS = re.compile(r"(?:[\s,;.&]|\b(?:and|et)\b)*", re.IGNORECASE)
_BRACKETED = re.compile(r"\(([^()]*)\)")
_VERB = re.compile(r"\b(?:locks|enclenche|verrouille)\b", re.IGNORECASE)
_IF = re.compile(r"^(?:if|si)\b", re.IGNORECASE)
_OR = re.compile(r"\b(?:or|ou)\b", re.IGNORECASE)
_FORBIDDEN_BY_LOCKING = {
    Position.NORMAL: Position.REVERSED,
    Position.REVERSED: Position.NORMAL,
    Position.MOVING: Position.MOVING,
}


def read_locks(text: str) -> list[Terms]:
    """One line's locks: each in brackets, or one without them, or a sentence in the older form."""
    if _VERB.search(text):
        return _read_sentence(text)
    if "(" not in text and ")" not in text:
        return [_some(read_terms(text))]
    outside = _BRACKETED.sub(" ", text)
    if "(" in outside or ")" in outside:
        raise InputError("locking_brackets")
    if stray := outside.strip(" ,;."):
        raise InputError("locking_outside_brackets", text=quoted(stray))
    return [_some(read_terms(inside, bracketed=True)) for inside in _BRACKETED.findall(text)]


def read_terms(text: str, bracketed: bool = False) -> Terms:
    patterns = (_TERMS[0], _NAME_AND_LETTER, _TERMS[1]) if bracketed else _TERMS
    found: Terms = {}
    rest = text.translate(_SIGNS)
    while rest := _SEPARATORS.sub("", rest, count=1):
        match = next(filter(None, (pattern.match(rest) for pattern in patterns)), None)
        if match is None:
            raise InputError("locking_not_a_position", text=quoted(rest.split()[0]))
        found = merged(found, {read_lever(match["lever"]): Position[str(match.lastgroup)]})
        rest = rest[match.end() :]
    return found


def read_lever(text: str) -> str:
    if len(text) > MAX_LEVER_ID or not re.fullmatch(_LEVER, text):
        raise InputError("locking_not_a_lever", text=quoted(text), limit=MAX_LEVER_ID)
    return text


def merged(first: Terms, second: Terms) -> Terms:
    if twice := [lever for lever in second if lever in first]:
        raise InputError("locking_lever_twice", lever=twice[0])
    return first | second


def quoted(text: str) -> str:
    return text if len(text) <= _QUOTED else text[:_QUOTED] + "…"


def _read_sentence(text: str) -> list[Terms]:
    """`4R locks 5N 6N` is two locks. `7R locks 15R or 24R` is one."""
    cause, effect = _VERB.split(_IF.sub("", text), maxsplit=1)
    condition = _some(read_terms(cause))
    choices = [_some(read_terms(choice)) for choice in _OR.split(effect)]
    forbidden = [{lever: _FORBIDDEN_BY_LOCKING[held]} for each in choices for lever, held in each.items()]
    if len(choices) == 1:
        return [merged(condition, each) for each in forbidden]
    if len(forbidden) > len(choices):
        raise InputError("locking_and_with_or")
    for each in forbidden:
        condition = merged(condition, each)
    return [condition]


def _some(found: Terms) -> Terms:
    if not found:
        raise InputError("locking_no_position")
    return found
