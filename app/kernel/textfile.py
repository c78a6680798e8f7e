"""The one place where the bytes of a user's file become text."""

import codecs
import unicodedata
from pathlib import Path

from charset_normalizer import from_bytes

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
_WESTERN_LETTERS = frozenset("àâäçéèêëîïôöùûüÿœæßñÀÂÇÉÈÊÎÔÖÜŒ°«»’–—\N{NO-BREAK SPACE}")


def read_text(path: Path) -> str:
    try:
        with path.open("rb") as file:
            return decode(file.read(MAX_FILE_BYTES + 1))
    except OSError as error:
        raise InputError("unreadable_file", source=str(path), cause=error.strerror) from error
    except InputError as error:
        error.source = str(path)
        raise


def decode(raw: bytes) -> str:
    """Text in composed form with plain line ends, however an editor or a spreadsheet saved it."""
    if len(raw) > MAX_FILE_BYTES:
        raise InputError("file_too_large", limit=MAX_FILE_BYTES // 1000)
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
        wide = from_bytes(raw, cp_isolation=["utf_16_le", "utf_16_be"]).best()
        return wide.encoding if wide else "utf-8"
    try:
        raw.decode("utf-8")
    except UnicodeDecodeError:
        # A timetable has too few accents for statistical detection: count plausible letters instead.
        return max(_WESTERN_CODE_PAGES, key=lambda page: _western_letters(raw, page))
    return "utf-8"


def _western_letters(raw: bytes, code_page: str) -> int:
    return sum(letter in _WESTERN_LETTERS for letter in raw.decode(code_page, errors="replace"))
