"""The files that other services read."""

import os
import re
import subprocess
import sys
import tomllib
from itertools import chain
from pathlib import Path

import pytest
import yaml
from packaging.requirements import Requirement

import limsim

ROOT = Path(__file__).parents[2]
PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]
WORKFLOW = ".github/workflows/book.yml"


def load(name):
    return yaml.safe_load((ROOT / name).read_text("utf-8"))


@pytest.mark.parametrize(
    ("name", "schema"), [(WORKFLOW, "github-workflows"), ("CITATION.cff", "citation-file-format")]
)
def test_fits_its_schema(name, schema):
    command = [sys.executable, "-m", "check_jsonschema", "--builtin-schema", schema, ROOT / name]
    subprocess.run(command, check=True)


def test_the_workflow_makes_its_checks_by_running_the_same_script():
    steps = load(WORKFLOW)["jobs"]["build"]["steps"]
    commands = [step["run"] for step in steps if "run" in step]
    assert commands[0] == "bash .ci/run"
    assert not re.search("pytest|ruff|mypy", "\n".join(commands))


def test_the_citation_is_of_this_version():
    assert load("CITATION.cff")["version"] == PROJECT["version"] == limsim.__version__


def test_binder_installs_this_project_on_a_python_that_it_supports():
    python, _, packages = load("environment.yml")["dependencies"]
    version = python.removeprefix("python=")
    assert f"Programming Language :: Python :: {version}" in PROJECT["classifiers"]
    assert packages == {"pip": ["-c constraints.txt", "-e .[lab]", "notebook"]}
    assert any(each.startswith("jupyterlab>") for each in PROJECT["optional-dependencies"]["lab"])
    assert not {"binder", ".binder"} & set(os.listdir(ROOT))  # Binder would read only that folder


def test_the_lock_meets_every_requirement():
    lines = (ROOT / "constraints.txt").read_text("utf-8").splitlines()
    extras = (PROJECT["optional-dependencies"][name] for name in ("book", "lab", "test"))
    wanted = [Requirement(line) for line in chain(PROJECT["dependencies"], *extras)]
    for system, machine in [("linux", "x86_64"), ("darwin", "x86_64"), ("win32", "AMD64")]:
        here = {"sys_platform": system, "platform_machine": machine}
        pins = {
            pin.name: next(iter(pin.specifier)).version
            for pin in map(Requirement, lines)
            if not pin.marker or pin.marker.evaluate(here)
        }
        for need in wanted:
            if not need.marker or need.marker.evaluate(here):
                assert pins[need.name] in need.specifier, (system, need)
