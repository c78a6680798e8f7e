"""Bad input, as a code and its facts. `app.words` turns it into a sentence."""


class InputError(Exception):
    """A file, argument or command that cannot be used. Its words are under `problem.<code>`."""

    counted_in = "line"

    def __init__(self, code: str, /, *, line: int | None = None, source: str | None = None, **facts: object):
        self.code = code
        self.line = line
        self.source = source
        self.facts = {name: str(value) for name, value in facts.items()}
        super().__init__(code, self.facts)


class RowError(InputError):
    """A mistake in a spreadsheet, where `line` is the number of the row."""

    counted_in = "row"
