"""Findings and figures in the reader's language."""

from app.kernel.events import Happened
from app.shifts.past.log import plain_detail
from app.training.assessment.results import Finding, Kind
from app.words import say


def duration(seconds: int) -> str:
    minutes, seconds = divmod(seconds, 60)
    if minutes >= 60:
        return f"{minutes // 60}\u00a0h\u00a0{minutes % 60:02}\u00a0min"
    return f"{minutes}\u00a0min\u00a0{seconds:02}\u00a0s" if minutes else f"{seconds}\u00a0s"


def sentence(finding: Finding, language: str, dialect: str) -> str:
    """What happened, then the verdict on it."""
    facts = finding.facts | {"time": duration(finding.seconds or 0)}
    if finding.kind is Kind.REFUSAL:
        facts["why"] = plain_detail(Happened.REFUSED, facts["code"], finding.facts, language, dialect)
    parts = (f"debrief.finding.{finding.kind}.{part}" for part in ("what", finding.verdict))
    return " ".join(say(key, language, facts, dialect) for key in parts)
