"""Secrets. Only their hashes are stored, so a copy of the database lets nobody in."""

import base64
import hashlib
import hmac
import re
import secrets

_TOKEN_BYTES = 18  # 144 bits, and still a QR code that reads from the back of a room
_ID_BYTES = 6
_ID = re.compile(rf"[0-9a-f]{{{2 * _ID_BYTES}}}")


def new_id() -> str:
    return secrets.token_hex(_ID_BYTES)


def is_id(text: str) -> bool:
    return _ID.fullmatch(text) is not None


def new_token() -> str:
    return secrets.token_urlsafe(_TOKEN_BYTES)


def derived_token(instructor_token: str, salt: str) -> str:
    """A link's token. The instructor's own gives it again, so that it can be shown without being stored."""
    signature = hmac.digest(instructor_token.encode(), salt.encode(), "sha256")
    return base64.urlsafe_b64encode(signature[:_TOKEN_BYTES]).decode()


def token_hash(token: str) -> str:
    return hashlib.sha256(token.encode(errors="replace")).hexdigest()
