"""The instructor's passphrase, which guards starting shifts, uploading, and the list of every shift."""

import hashlib
import unicodedata

from starlette.requests import HTTPConnection

from app.kernel.errors import InputError
from app.shifts.errors import BadTokenError, TooManyError
from app.shifts.limits import MAX_PASSPHRASE, MIN_PASSPHRASE, Allowance
from app.shifts.tokens import is_same_secret, new_token
from app.web.options import Options

COOKIE = "cabine_key"
HEADER = "Cabine-Passphrase"  # for a request whose `Authorization` already holds a seat


class Gate:
    """Without a passphrase, which only a server on loopback may be, it stands open."""

    def __init__(self, options: Options, salt: str):
        passphrase, limits = options.passphrase, options.limits
        self.open_lessons = options.open_lessons
        if passphrase is not None and not MIN_PASSPHRASE <= len(_tidy(passphrase)) <= MAX_PASSPHRASE:
            raise InputError("bad_passphrase", least=MIN_PASSPHRASE, most=MAX_PASSPHRASE)
        self._passphrase = passphrase and _tidy(passphrase)
        self._guesses = Allowance(limits.guess_burst, limits.guesses_per_s)
        # The keeper's key. Every node derives the same, and a browser keeps it rather than the passphrase.
        self.key = _derived(self._passphrase, salt) if self._passphrase else new_token()

    def knows(self, connection: HTTPConnection) -> bool:
        """Whether it would pass with no passphrase shown."""
        keys = (connection.cookies.get(COOKIE, ""), _bearer(connection))
        return not self._passphrase or any(is_same_secret(key, self.key) for key in keys)

    def check(self, offered: str) -> None:
        if not self._passphrase:
            return
        # Taken first, or a right guess would still show through once the wrong ones are spent.
        if not self._guesses.take():
            raise TooManyError("too_many_guesses")
        if not is_same_secret(_tidy(offered), self._passphrase):
            raise BadTokenError("wrong_passphrase")
        self._guesses.give_back()


def gate_of(connection: HTTPConnection) -> Gate:
    gate: Gate = connection.app.state.gate
    return gate


async def admit_seated(connection: HTTPConnection) -> None:
    """For a route whose bearer token is a seat's, and so is no guess at the passphrase."""
    _admit(connection, connection.headers.get(HEADER))


async def admit(connection: HTTPConnection) -> None:
    """The dependency of every route behind the gate."""
    _admit(connection, connection.headers.get(HEADER) or _bearer(connection))


def _admit(connection: HTTPConnection, offered: str | None) -> None:
    gate = gate_of(connection)
    if gate.knows(connection):
        return
    if not offered:
        raise BadTokenError("passphrase_needed")
    gate.check(offered.encode("latin-1").decode(errors="replace"))  # headers are read as Latin-1


def _bearer(connection: HTTPConnection) -> str:
    scheme, _, token = connection.headers.get("authorization", "").partition(" ")
    return token if scheme.lower() == "bearer" else ""


def _tidy(passphrase: str) -> str:
    return unicodedata.normalize("NFC", passphrase.strip())


def _derived(passphrase: str, salt: str) -> str:
    """Wrong keys are not counted as guesses, so a stranger must have no way from a guess to its key."""
    return hashlib.pbkdf2_hmac("sha256", passphrase.encode(errors="replace"), salt.encode(), 300_000).hex()
