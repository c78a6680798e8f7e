"""The one place where the bytes of a user's file become text."""

import codecs
import re
import unicodedata
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from app.kernel.errors import InputError

MAX_FILE_BYTES = 1_000_000

# The 32-bit marks begin with the 16-bit ones, so they are tried first.
_BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8-sig"),
)
_WESTERN_CODE_PAGES = ("cp1252", "mac_roman", "cp850")
# An accented capital straight after a small letter is a sign of the wrong code page.
_WESTERN_LETTER = re.compile(
    r"[àáâãäåçéèêëíîïñóôõöøùúûüÿœæß°«»’“”–—…€\N{NO-BREAK SPACE}]|(?<![a-z])[ÀÂÄÇÉÈÊÎÔÖÜŒ]"
)
# Another alphabet, or UTF-8 accents in a file that is not UTF-8 throughout.
_NOT_WESTERN = re.compile(rb"[\x80-\xff]{5}|\xc3[\x80-\xbf]")


@contextmanager
def blaming(path: Path) -> Iterator[None]:
    """Names the file in any `InputError` raised meanwhile."""
    try:
        yield
    except InputError as error:
        error.source = error.source or str(path)
        raise


def read_text(path: Path) -> str:
    with blaming(path):
        return decode(read_bytes(path, MAX_FILE_BYTES))


def read_bytes(path: Path, limit: int) -> bytes:
    """One byte more than `limit` at most, so that the caller can tell a file that is too large."""
    with blaming(path):
        try:
            with path.open("rb") as file:
                return file.read(limit + 1)
        except FileNotFoundError as error:
            raise InputError("missing_file") from error
        except IsADirectoryError as error:
            raise InputError("folder_not_file") from error
        except OSError as error:
            raise InputError("unreadable_file", cause=error.strerror) from error


def decode(raw: bytes, limit: int = MAX_FILE_BYTES) -> str:
    """Text in composed form with plain line ends, however an editor or a spreadsheet saved it."""
    if len(raw) > limit:
        raise InputError("file_too_large", limit=limit // 1000)
    try:
        text = raw.decode(_encoding_of(raw))
    except UnicodeError as error:
        raise InputError("not_text") from error
    if "\0" in text:
        raise InputError("not_text")
    lines = text.replace("\r\n", "\n").replace("\r", "\n").removesuffix("\x1a")
    return unicodedata.normalize("NFC", lines)


def _encoding_of(raw: bytes) -> str:
    for mark, encoding in _BYTE_ORDER_MARKS:
        if raw.startswith(mark):
            return encoding
    if b"\0" in raw:
        from charset_normalizer import from_bytes  # slow to import, and seldom needed

        wide = from_bytes(raw, cp_isolation=["utf_16_le", "utf_16_be"]).best()
        return wide.encoding if wide else "utf-8"
    try:
        raw.decode("utf-8")
    except UnicodeDecodeError as error:
        if _NOT_WESTERN.search(raw):
            raise InputError("unknown_encoding", line=len(raw[: error.end].splitlines())) from error
        # A timetable has too few accents for statistical detection: count plausible letters instead.
        return max(_WESTERN_CODE_PAGES, key=lambda page: _western_letters(raw, page))
    return "utf-8"


def _western_letters(raw: bytes, code_page: str) -> int:
    try:
        return len(_WESTERN_LETTER.findall(raw.decode(code_page)))
    except UnicodeDecodeError:
        return -1
