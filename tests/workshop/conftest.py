import pytest

from app.descubes.limits import Effort
from app.descubes.reader import read_question, read_table
from app.workshop.locking.analysis import analyse
from app.workshop.locking.derivation import derive
from app.workshop.locking.documents import analysis_document, derivation_document
from app.workshop.locking.findings import findings


class Study:
    """A table's results, as its JSON gives them, with each lock a set of positions."""

    def __init__(self, text):
        self.table = read_table(text)
        self.analysis = analyse(self.table, Effort())
        self.json = analysis_document(self.analysis)
        self.closure, self.derived, self.redundant = (
            set(map(frozenset, self.json[name])) for name in ("closure", "derived", "redundant")
        )
        self.findings = findings(self.analysis)
        self.codes = [finding.code for finding in self.findings]

    def derivation(self, lock):
        return derive(self.table, read_question(lock, self.table), Effort())

    def why(self, lock):
        return derivation_document(self.derivation(lock), self.table)


@pytest.fixture(scope="session")
def study():
    return Study
