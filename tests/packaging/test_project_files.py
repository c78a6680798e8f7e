import re
import subprocess
import tomllib
from pathlib import Path

import pytest
from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

ROOT = Path(__file__).parents[2]
PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))


def locked(name):
    lines = (ROOT / "requirements" / f"{name}.txt").read_text(encoding="utf-8").splitlines()
    pins = [re.fullmatch(r"([\w.-]+)==([\w.]+)( ; .*)?", line) for line in lines if not line.startswith("#")]
    assert all(pins), "a lock file holds versions only: no address, path or option"
    return {pin[1]: pin[2] for pin in pins}


@pytest.mark.parametrize(
    ("name", "wanted"),
    [("run", PROJECT["project"]["dependencies"]), ("dev", PROJECT["dependency-groups"]["dev"])],
)
def test_the_lock_files_meet_the_projects_requirements(name, wanted):
    versions = locked(name)
    for requirement in map(Requirement, wanted):
        assert versions[canonicalize_name(requirement.name)] in requirement.specifier, "run make lock"


def test_the_tests_run_on_the_versions_that_users_get():
    assert locked("run").items() <= locked("dev").items()


def test_make_says_so_when_python_is_missing(tmp_path):
    venv = tmp_path / "venv"
    done = subprocess.run(
        ["make", "run", f"VENV={venv}", "PYTHON=no-such-python"], cwd=ROOT, capture_output=True, text=True
    )
    assert done.returncode != 0
    assert "Python 3.11 or later, and no-such-python was not found" in done.stderr
    assert not venv.exists()
