"""The shift file, format 1: lines of JSON, compressed with gzip. `docs/replay.md` describes them."""

import hashlib
import json
import zlib
from collections.abc import AsyncIterator, Iterator
from dataclasses import asdict
from gzip import BadGzipFile, GzipFile
from importlib.metadata import version
from typing import IO, Any

from pydantic_core import from_json
from sqlalchemy import Connection, select

from app.kernel.errors import InputError
from app.shifts.entries import Json
from app.shifts.errors import NotFoundError, TooLargeError
from app.shifts.limits import MAX_LINE_BYTES, MAX_UNPACKED_BYTES, MAX_UNPACKED_RATIO
from app.shifts.past.reels import Record
from app.shifts.storage import journal
from app.shifts.storage.database import Database
from app.shifts.storage.tables import entries, snapshots

FORMAT = 1
SUFFIX = ".cabine"

_GZIP = 16 + zlib.MAX_WBITS


class _Packer:
    def __init__(self) -> None:
        self._digest = hashlib.sha256()
        self._compressor = zlib.compressobj(wbits=_GZIP)

    def pack(self, lines: list[Json]) -> bytes:
        text = "".join(json.dumps(line, separators=(",", ":")) + "\n" for line in lines).encode()
        self._digest.update(text)
        return self._compressor.compress(text)

    def close(self) -> bytes:
        return self.pack([{"sha256": self._digest.hexdigest()}]) + self._compressor.flush()


async def export_shift(database: Database, record: Record) -> AsyncIterator[bytes]:
    """It holds no roster and no `ref`: nothing in it gives a seat anywhere."""
    packer = _Packer()
    yield await database.read(_pack_head, packer, record)
    for first, last in journal.pages(0, record.seq):
        yield await database.read(_pack_page, packer, record, first, last)
    yield packer.close()


def _pack_head(connection: Connection, packer: _Packer, record: Record) -> bytes:
    setup = journal.read_setup(connection, record.id)
    if setup is None:
        raise NotFoundError("unknown_shift")
    head = {"cabine": "shift", "format": FORMAT, "release": version("cabine")}
    return packer.pack([head | {"seq": record.seq, "time_ms": record.end_ms, "setup": asdict(setup)}])


def _pack_page(connection: Connection, packer: _Packer, record: Record, first: int, last: int) -> bytes:
    columns = entries.c["seq", "time_ms", "changes", "events", "command", "by", "refusal"]
    written = select(*columns).where(entries.c.shift_id == record.id, entries.c.seq.between(first, last))
    taken = select(snapshots).where(
        snapshots.c.shift_id == record.id,
        snapshots.c.seq.between(first, last),
        snapshots.c.time_ms <= record.end_ms,
    )
    lines: list[Json] = [
        {name: value for name, value in row._asdict().items() if value not in (None, "")}
        for row in connection.execute(written)
    ]
    lines += [
        {
            "seq": row.seq,
            "time_ms": row.time_ms,
            "view": json.loads(journal.unpack(row.view)),
            "simulation": json.loads(journal.unpack(row.simulation)),
        }
        for row in connection.execute(taken)
    ]
    return packer.pack(sorted(lines, key=lambda line: (line["seq"], "view" in line)))


def read_lines(file: IO[bytes]) -> Iterator[Json]:
    """The head, then the journal. It ends without an error only if the whole file is as it was written."""
    digest, sealed = hashlib.sha256(), False
    for number, raw in enumerate(_unpacked(file), 1):
        line = _parsed(raw, number)
        if sealed or ("sha256" in line and line != {"sha256": digest.hexdigest()}):
            raise InputError("shift_file_altered")
        sealed = "sha256" in line
        if not sealed:
            digest.update(raw)
            yield line
    if not sealed:
        raise InputError("shift_file_damaged")


def _unpacked(file: IO[bytes]) -> Iterator[bytes]:
    """Never more than one line is in memory, and a small file cannot swell into a large one."""
    left = limit = min(MAX_UNPACKED_BYTES, MAX_LINE_BYTES + file.seek(0, 2) * MAX_UNPACKED_RATIO)
    file.seek(0)
    if file.read(2) != b"\x1f\x8b":
        raise InputError("not_a_shift_file")
    file.seek(0)
    try:
        with GzipFile(fileobj=file) as lines:
            while raw := lines.readline(MAX_LINE_BYTES + 1):
                left -= len(raw)
                if left < 0 or len(raw) > MAX_LINE_BYTES:
                    passed = limit if left < 0 else MAX_LINE_BYTES
                    raise TooLargeError("unpacks_too_large", limit=passed // 1_000_000)
                yield raw
    except (BadGzipFile, EOFError, zlib.error) as error:
        raise InputError("shift_file_damaged") from error


def _parsed(raw: bytes, number: int) -> Json:
    try:
        line: Any = from_json(raw, allow_inf_nan=False)
    except ValueError:
        line = None
    if number == 1 and not (isinstance(line, dict) and line.get("cabine") == "shift"):
        raise InputError("not_a_shift_file")
    if not isinstance(line, dict):
        raise InputError("shift_file_damaged")
    if number == 1 and isinstance(line.get("format"), int) and line["format"] > FORMAT:
        raise InputError("newer_format", known=FORMAT)
    return line
