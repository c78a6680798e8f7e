"""The line of every value in valid TOML."""

import re
from collections.abc import Iterator

KeyPath = tuple[str | int, ...]

_TOKEN = re.compile(
    r'''(?P<skip>[ \t\r]+|\#[^\n]*)
      | """(?:\\.|[^\\])*?"{3,5} | \'\'\'.*?\'{3,5} | "(?:\\.|[^"\\])*" | '[^']*'
      | [\w+:-]+ | .''',
    re.VERBOSE | re.DOTALL,
)


class LineIndex:
    """tomllib keeps no positions, so this walks the same text again for them."""

    def __init__(self, text: str) -> None:
        self.lines: dict[KeyPath, int] = {}
        self._tokens = self._scan(text)
        self._line = 1
        self._table_counts: dict[KeyPath, int] = {}
        table: KeyPath = ()
        line_begins = True  # the rest of a line may be the rest of a value, such as a number's decimals
        for token in self._tokens:
            if line_begins and token == "[":
                table = self._header()
            elif line_begins and token != "\n":
                self._pair(table, token)
            line_begins = token == "\n"

    def _note(self, path: KeyPath) -> None:
        """A dotted key or a header also begins the tables that hold it."""
        while path and path not in self.lines:
            self.lines[path] = self._line
            path = path[:-1]

    def _scan(self, text: str) -> Iterator[str]:
        for match in _TOKEN.finditer(text):
            if not match["skip"]:
                yield match[0]
            self._line += match[0].count("\n")

    def _key(self, token: str, until: str) -> KeyPath:
        parts = []
        while token != until:
            if token != ".":
                parts.append(token.strip("\"'"))
            token = next(self._tokens, until)
        return tuple(parts)

    def _header(self) -> KeyPath:
        token = next(self._tokens, "]")
        repeats = token == "["
        path: KeyPath = ()
        for part in self._key(next(self._tokens, "]") if repeats else token, "]"):
            if path in self._table_counts:
                path += (self._table_counts[path],)
            path += (part,)
        if repeats:
            next(self._tokens, None)
            self._table_counts[path] = self._table_counts.get(path, -1) + 1
            path += (self._table_counts[path],)
        self._note(path)
        return path

    def _pair(self, table: KeyPath, token: str) -> None:
        self._value(table + self._key(token, "="), next(self._tokens, ""))

    def _value(self, path: KeyPath, token: str) -> None:
        self._note(path)
        if token not in ("[", "{"):
            return
        index, item_begins = 0, True
        for inner in self._tokens:
            if inner in ("]", "}"):
                return
            if inner == ",":
                index, item_begins = index + 1, True
            elif item_begins and inner != "\n":
                item_begins = False
                if token == "[":
                    self._value((*path, index), inner)
                else:
                    self._pair(path, inner)
