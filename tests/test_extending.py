"""The worked examples of docs/developing.md. The slow tests use the program that scripts/build-trial makes."""

import subprocess
from pathlib import Path

import program
import pytest
from program import Run

ROOT = Path(__file__).parents[1]


def lines_added(name):
    """To each file, by a patch that must still apply."""
    patch = ROOT / f"examples/extending/{name}.patch"
    done = subprocess.run(
        ["patch", "--dry-run", "-p1", "-F0", "-i", patch],
        cwd=ROOT,
        capture_output=True,
        text=True,
        check=False,
    )
    assert done.returncode == 0, done.stdout
    files = patch.read_text().split("\n+++ b/")[1:]
    return {text.split("\n")[0]: text.count("\n+") for text in files}


def test_law_with_history_takes_five_files():
    assert len(lines_added("law")) == 5


def test_structure_takes_one_folder_and_one_line():
    added = lines_added("structure")
    assert added.pop("host/models/kinds.cpp") == 1
    assert {Path(file).parent.name for file in added} == {"column"}


@pytest.fixture
def trial(monkeypatch):
    monkeypatch.setattr(program, "PROGRAM", ROOT / "build/trial/jakago")


@pytest.mark.slow
@pytest.mark.parametrize("solver", ["solver.method=relax", "solver.method=newton", "solver.precision=double"])
def test_example_clay_remembers_its_pressure_in_extension(trial, solver):
    clay = "materials.soil={law='consolidated-clay', young=5e7, poisson=0.3, strength_ratio=0.6}"
    run = Run("block", clay, solver, "stages.1.loads.0.displacement.z=30 mm")
    assert -run["axial"] == pytest.approx(100e3 - 0.6 * 100e3, rel=0.005)


@pytest.mark.slow
def test_example_column_settles_under_its_weight(trial):
    run = Run("""
        model = {kind="column", height=10, material="soil"}
        materials.soil = {law="elastic", young=1e8, poisson=0, unit_weight=2e4}
        stages = [{gravity=true}]
        probes = [{name="top", group="top", quantity="displacement.y"}]
    """)
    assert -run["top"] == pytest.approx(2e4 * 10**2 / 2e8, rel=0.005)
