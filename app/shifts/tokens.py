"""Secrets. Only their hashes are stored, so a copy of the database lets nobody in."""

import hashlib
import hmac
import re
import secrets
from textwrap import wrap

_TOKEN_BYTES = 24
_ID_BYTES = 6
_ROUTING_SIGNS = 3  # as in deploy/nginx.conf
_ID = re.compile(rf"[0-9a-f]{{{2 * _ID_BYTES}}}")

# A link's token is a code that can be copied from a projector: 80 bits, with no two signs alike.
_CODE_SIGNS = "0123456789ABCDEFGHJKMNPQRSTVWXYZ"
_CODE_LENGTH = 16
_CODE_GROUP = 4
_LOOKALIKES = str.maketrans("OIL", "011")


def new_id(beside: str | None = None) -> str:
    """A proxy chooses the node by an id's first signs, so a class's shifts share theirs with it."""
    id = secrets.token_hex(_ID_BYTES)
    return beside[:_ROUTING_SIGNS] + id[_ROUTING_SIGNS:] if beside else id


def is_id(text: str) -> bool:
    return _ID.fullmatch(text) is not None


def new_token() -> str:
    return secrets.token_urlsafe(_TOKEN_BYTES)


def new_code() -> str:
    return link_code(new_token(), "")


def link_code(instructor_token: str, salt: str) -> str:
    """The instructor's token gives it again, so that it can be shown without being stored."""
    signature = hmac.digest(instructor_token.encode(), salt.encode(), "sha256")
    return tidy_code("".join(_CODE_SIGNS[byte % len(_CODE_SIGNS)] for byte in signature[:_CODE_LENGTH]))


def tidy_code(typed: str) -> str:
    """A code as it is written, whatever the case, spaces and dashes that it was typed with."""
    signs = re.sub("[^0-9A-Z]", "", typed.upper()).translate(_LOOKALIKES)
    return "-".join(wrap(signs, _CODE_GROUP))


def is_same_secret(offered: str, secret: str) -> bool:
    return hmac.compare_digest(token_hash(offered), token_hash(secret))


def token_hash(token: str) -> str:
    return hashlib.sha256(token.encode(errors="replace")).hexdigest()
