"""The worker behind `/workshop/locking`."""

import re

from app.descubes.limits import MAX_SHOWN_FINDINGS, Effort, Progress
from app.descubes.reader import read_question, read_table
from app.kernel.textfile import decode
from app.web.workshop.parts import fill
from app.web.workshop.worker import tell_progress, work
from app.words import say
from app.workshop.locking.analysis import Analysis, analyse
from app.workshop.locking.columns import four_columns
from app.workshop.locking.derivation import derive
from app.workshop.locking.documents import analysis_document
from app.workshop.locking.findings import findings

_SHORT_LOCK = re.compile(r"\((?:\w+[-+±] ){1,3}\w+[-+±]\)")
_SIGN_IN_A_LOCK = re.compile(r"(?<=\w)([-+±])(?=(?:\s\w+[-+±])*\))")


def work_on_table(raw: bytes, options: dict[str, str]) -> object:
    task, language = options["task"], options["language"]

    def report(progress: Progress) -> None:
        stage = say(
            "locking.progress", language, {"stage": progress.stage, "percent": progress.percent_of_limit}
        )
        tell_progress(stage, progress.done, progress.total)

    text = decode(raw)
    if task == "text":
        return text
    table = read_table(text)
    if task == "derivation":
        derivation = derive(table, read_question(options["lock"], table), Effort(report))
        return _fill("derivation", language, table=table, derivation=derivation)
    analysis = analyse(table, Effort(report))
    return analysis_document(analysis) if task == "json" else _report(analysis, language)


def _report(analysis: Analysis, language: str) -> str:
    found = findings(analysis)
    return _fill(
        "report",
        language,
        analysis=analysis,
        table=analysis.table,
        findings=found[:MAX_SHOWN_FINDINGS],
        more_findings=len(found[MAX_SHOWN_FINDINGS:]),
        columns=four_columns(analysis.table, analysis.derived),
    )


def _split_at_signs(sentence: str) -> list[str]:
    """Text and signs in turn. A short lock is kept on one line."""
    unbroken = _SHORT_LOCK.sub(lambda lock: lock[0].replace(" ", "\N{NO-BREAK SPACE}"), sentence)
    return _SIGN_IN_A_LOCK.split(unbroken)


def _fill(part: str, language: str, **context: object) -> str:
    return fill(f"locking_{part}", language, split_at_signs=_split_at_signs, **context)


if __name__ == "__main__":
    work(work_on_table)
