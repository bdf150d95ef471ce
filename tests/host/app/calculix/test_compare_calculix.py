"""`jakago compare --calculix`. Debian's CalculiX serves the quick tests, and 2.23 the one with soil."""

import json
from pathlib import Path

import pytest
from program import SCENES, jakago, with_changes

WITH_SOIL = SCENES.parent / "build/calculix/bin/ccx"  # where scripts/verify installs it
ELASTIC = (
    "model.courses=[{width=1, height=1}]",
    *(
        f"materials.{name}={{law='elastic', young=3e7, poisson=0.3, unit_weight=18e3}}"
        for name in ("stone", "sand", "ground")
    ),
)


def compare(program, *changes):
    scene = SCENES / "calculix-wall.toml"
    return jakago("compare", scene, "--calculix", program, "-q", "-o", "out", *with_changes(changes))


def stand_in(script):
    Path("mock ccx").write_text(f"#!/bin/sh\n{script}\n")
    Path("mock ccx").chmod(0o755)
    return "./mock ccx"


@pytest.mark.parametrize(
    ("wall", "program", "changes"),
    [
        ("one elastic course", "ccx", ELASTIC),
        pytest.param("wall of Mohr-Coulomb soil", WITH_SOIL, (), marks=pytest.mark.slow),
    ],
)
def test_wall_built_in_stages_agrees_with_calculix(wall, program, changes, verify):
    done = compare(program, *changes)
    assert done.returncode == 0, done.stderr
    found = json.loads(Path("out/compare.json").read_text())
    assert found["calculix"]["status"] == "converged"
    assert any("square net" in change for change in found["changes"])
    for name, key in (("sway", "sway of the highest lid"), ("thrust", "wall friction, x")):
        pair = found["results"][key]
        verify(
            "Exported to CalculiX",
            f"{wall}, {name}",
            pair["relax"],
            pair["calculix"],
            0.1,
            changed="0.5 m elements",
        )


def test_calculix_in_which_soil_does_not_yield_is_refused():
    done = compare(stand_in("echo This is Version 2.23; echo ' 7 1.25E-03 0.0 -5.0E-03' > trial.dat"))
    assert (done.returncode, "takes the deck's Mohr-Coulomb soil as elastic" in done.stderr) == (2, True)


def test_calculix_that_gives_up_is_reported_and_nothing_is_compared():
    done = compare(stand_in("echo This is Version 2.23"), *ELASTIC)
    assert "CalculiX did not finish the stage" in done.stdout
    found = json.loads(Path("out/compare.json").read_text())
    assert (found["calculix"]["status"], found["results"]) == ("undecided", {})


def test_missing_calculix_is_named():
    done = compare("./absent")
    assert (done.returncode, 'cannot start CalculiX as "./absent"' in done.stderr) == (2, True)
