"""Layouts from other programs, made into station files. `docs/importing.md` describes it."""

from app.workshop.importing.importer import Imported, exercise_text, import_layout
from app.workshop.importing.report import Remark
from app.workshop.importing.source import MAX_IMPORT_BYTES

__all__ = ["MAX_IMPORT_BYTES", "Imported", "Remark", "exercise_text", "import_layout"]
