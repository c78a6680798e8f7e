"""Builds the wheel, installs it in a fresh environment, and uses it from outside the checkout."""

import os
import re
import subprocess
import sys
import sysconfig
import venv
import zipfile
from importlib.metadata import distributions
from pathlib import Path

import httpx
import pytest
from packaging.utils import canonicalize_name

ROOT = Path(__file__).parents[2]


@pytest.fixture(scope="module")
def wheel(tmp_path_factory):
    folder = tmp_path_factory.mktemp("dist")
    build = [sys.executable, "-m", "hatchling", "build", "--target", "wheel", "--directory", folder]
    subprocess.run(build, cwd=ROOT, check=True)
    return next(folder.glob("*.whl"))


def lend_run_time_packages(site_packages):
    """Links in the locked run-time packages and no others: quick, offline, and an undeclared import fails."""
    lock = (ROOT / "requirements" / "run.txt").read_text(encoding="utf-8")
    wanted = set(re.findall(r"^([\w.-]+)==", lock, re.MULTILINE))
    for package in distributions():
        if canonicalize_name(package.name) in wanted:
            for top in {file.parts[0] for file in package.files} - {"..", "__pycache__"}:
                if not (site_packages / top).exists():
                    (site_packages / top).symlink_to(package.locate_file(top))


@pytest.fixture(scope="module")
def installed(wheel, tmp_path_factory):
    home = tmp_path_factory.mktemp("venv")
    venv.create(home, symlinks=True)
    lend_run_time_packages(Path(sysconfig.get_path("purelib", "venv", {"base": home})))
    pip = [sys.executable, "-m", "pip", "--python", home / "bin" / "python"]
    subprocess.run([*pip, "install", "--quiet", "--no-index", "--no-compile", wheel], check=True)
    return home / "bin" / "cabine"


@pytest.fixture(scope="module")
def client(installed, tmp_path_factory):
    home = tmp_path_factory.mktemp("home")
    environment = {"PATH": os.defpath, "HOME": str(home)}
    serve = [installed, "serve", "--port", "0"]
    with subprocess.Popen(serve, cwd=home, env=environment, stdout=subprocess.PIPE, text=True) as server:
        try:
            address = re.search(r"http://127\.0\.0\.1:\d+", server.stdout.readline())[0]
            with httpx.Client(base_url=address, timeout=60, trust_env=False) as client:
                yield client
        finally:
            server.terminate()


def test_the_wheel_carries_every_file_of_the_application(wheel):
    def files_of(folder):
        paths = (path for path in (ROOT / folder).rglob("*") if path.is_file() and path.suffix != ".pyc")
        return {path.relative_to(ROOT).as_posix() for path in paths if not path.name.startswith(".")}

    with zipfile.ZipFile(wheel) as archive:
        carried = {name for name in archive.namelist() if ".dist-info/" not in name}
    assert carried == files_of("app") | {f"app/{name}" for name in files_of("migrations")}


def test_the_home_page_and_a_panel_come_with_their_static_files(client):
    shift = client.post("/api/shifts", json={"station": "school"}).raise_for_status().json()
    for page in ("/", f"/shifts/{shift['id']}"):
        files = re.findall(r'(?:href|src)="(/static/[^"]+)"', client.get(page).raise_for_status().text)
        assert any(".css" in file for file in files)
        assert [file for file in files if client.get(file).status_code != 200] == []


def test_a_shift_runs_its_timetable(client):
    new = {"station": "paris-nord-1", "exercise": "starter", "paused": True}
    shift = client.post("/api/shifts", json=new).raise_for_status().json()
    path, headers = f"/api/shifts/{shift['id']}", {"Authorization": f"Bearer {shift['tokens']['instructor']}"}
    client.post(f"{path}/commands", json={"do": "advance", "seconds": 60}, headers=headers).raise_for_status()
    assert client.get(f"{path}/state", headers=headers).json()["trains"]
