"""Why a shift turns a request down. The words are under `server.error.<code>`."""


class ShiftError(Exception):
    def __init__(self, code: str, /, **facts: object):
        self.code = code
        self.facts = {name: str(value) for name, value in facts.items()}
        super().__init__(code, self.facts)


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
