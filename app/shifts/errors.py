"""Why a shift turns a request down. The words are under `server.error.<code>`."""


class ShiftError(Exception):
    """A fact that is a name is given in each language, as a dictionary."""

    def __init__(self, code: str, /, **facts: object):
        self.code = code
        self.facts = facts
        super().__init__(code, facts)

    def facts_in(self, language: str) -> dict[str, object]:
        return {name: fact[language] if isinstance(fact, dict) else fact for name, fact in self.facts.items()}


class BadTokenError(ShiftError):
    """No token, an unknown one, or one that was revoked."""


class ForbiddenError(ShiftError):
    """A good token whose holder may not do this."""


class NotFoundError(ShiftError):
    pass


class ConflictError(ShiftError):
    """Well formed, but not possible as things stand."""


class TooLargeError(ShiftError):
    pass


class InvalidError(ShiftError):
    pass


class TooManyError(ShiftError):
    pass


class StorageError(ShiftError):
    """The database failed, so nothing was acknowledged."""


class CrashError(ShiftError):
    """The simulation threw, and the shift went back to what was stored."""
