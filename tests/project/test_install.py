"""Installed in a new environment, away from any checkout, cimlib runs a lesson."""

import os
import shutil
import subprocess
import sys

import pytest

from tests.support import ROOT, skip_unless_ci

LESSON = ROOT / "chapters/1_simulation/09_stochastic_processes.ipynb"  # it loads data
RUN_LESSON = """
import pathlib, sys, cimlib, nbclient, nbformat
from cimlib import datasets
package = pathlib.Path(cimlib.__file__).parent
assert package.is_relative_to(sys.prefix) and (package / "py.typed").exists()
assert all(datasets.load(name).credit for name in datasets.names())
lesson = nbclient.execute(nbformat.read("lesson.ipynb", as_version=4))
print(len(datasets.names()), nbformat.writes(lesson).count("jupyter.widget-view"))
"""


def run(*command, cwd):
    environment = {**os.environ, "PYTHONPATH": "", "JUPYTER_PREFER_ENV_PATH": "1"}
    result = subprocess.run(
        command, cwd=cwd, env=environment, capture_output=True, text=True
    )
    assert result.returncode == 0, result.stdout + result.stderr
    return result.stdout


def wheel(copy):
    run(sys.executable, "-m", "build", "--no-isolation", cwd=copy)  # by way of an sdist
    return next(copy.glob("dist/*.whl"))


def git_url(copy):
    if not shutil.which("git"):
        skip_unless_ci("git is not installed")
    identity = [
        "-c",
        "user.name=test",
        "-c",
        "user.email=test@example.invalid",
        "-c",
        "commit.gpgsign=false",
    ]
    for arguments in (["init"], ["add", "."], [*identity, "commit", "-m", "Copy"]):
        run("git", *arguments, cwd=copy)
    return f"git+{copy.as_uri()}"


@pytest.mark.parametrize("source", [wheel, git_url])
def test_install_and_run_a_lesson(source, copy, tmp_path):
    run(sys.executable, "-m", "venv", "env", cwd=tmp_path)
    python = tmp_path / "env" / ("Scripts" if os.name == "nt" else "bin") / "python"
    pins = [
        line
        for line in (ROOT / "requirements.txt").read_text().splitlines()
        if "==" in line
    ]
    (tmp_path / "pins.txt").write_text("\n".join(pins))
    install = [python, "-m", "pip", "install", "--no-compile", "--constraint=pins.txt"]
    try:
        run(*install, "--retries=1", "nbclient", "ipykernel", cwd=tmp_path)
    except AssertionError as error:
        skip_unless_ci(f"packages cannot be downloaded: {str(error)[-200:]}")
    run(*install, source(copy), cwd=tmp_path)

    shutil.copy(LESSON, tmp_path / "lesson.ipynb")
    n_data_sets, n_live_labs = map(
        int, run(python, "-c", RUN_LESSON, cwd=tmp_path).split()
    )
    assert n_data_sets == len(list(ROOT.glob("data/*.csv")))
    assert n_live_labs == 1
