import codecs
import unicodedata

import pytest

from app.kernel.errors import InputError
from app.kernel.textfile import MAX_FILE_BYTES, decode, read_text

TIMETABLE = "train,to\n79,Ouest départ\n81,Crépy-en-Valois\n"


def refusal_of(raw):
    with pytest.raises(InputError) as refused:
        decode(raw)
    return refused.value


@pytest.mark.parametrize(
    "encoding",
    ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252", "mac_roman", "cp850"],
)
@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r"])
def test_any_usual_way_of_saving_gives_the_same_text(encoding, line_end):
    assert decode(TIMETABLE.replace("\n", line_end).encode(encoding)) == TIMETABLE


@pytest.mark.parametrize(
    "text", ["Épinay", "l’Isle-Adam", "Málaga", "Köln", "“Flèche d’Or”…", "12 €", "« Été »"]
)
def test_windows_text_is_not_mistaken_for_another_code_page(text):
    assert decode(text.encode("cp1252")) == text


def test_decomposed_accents_and_an_old_end_of_file_mark_are_tidied():
    assert decode(unicodedata.normalize("NFD", TIMETABLE).encode() + b"\x1a") == TIMETABLE


@pytest.mark.parametrize(
    "raw",
    ["a\nb\nМосква".encode("cp1251"), "départ\nb\n".encode() + "été".encode("cp1252")],  # noqa: RUF001
    ids=["another alphabet", "two encodings"],
)
def test_an_encoding_that_cannot_be_told_is_refused_with_its_line(raw):
    error = refusal_of(raw)
    assert (error.code, error.line) == ("unknown_encoding", 3)


@pytest.mark.parametrize(
    "raw", [b"PK\x03\x04\x14\x00\x00\x00\x08\x00\x00\x00", bytes(64), codecs.BOM_UTF16_LE + b"a\x00b"]
)
def test_what_is_not_text_is_refused(raw):
    assert refusal_of(raw).code == "not_text"


def test_the_size_limit_is_exact():
    assert len(decode(b"a" * MAX_FILE_BYTES)) == MAX_FILE_BYTES
    assert refusal_of(b"a" * (MAX_FILE_BYTES + 1)).code == "file_too_large"


@pytest.mark.parametrize(
    ("name", "code"),
    [
        ("absent", "missing_file"),
        (".", "folder_not_file"),
        ("x" * 300, "unreadable_file"),
        ("zeros", "not_text"),
    ],
)
def test_a_file_that_cannot_be_read_is_named(tmp_path, name, code):
    (tmp_path / "zeros").write_bytes(bytes(64))
    with pytest.raises(InputError) as refused:
        read_text(tmp_path / name)
    assert (refused.value.code, refused.value.source) == (code, str(tmp_path / name))
