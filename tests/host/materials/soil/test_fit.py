"""`jakago cell` on soils."""

import json
from pathlib import Path

import numpy as np
import pytest
from program import SCENES, jakago, rows, scene_file, with_changes

SAND = (SCENES / "karlsruhe-sand.toml").read_text()
STRAINS = np.array([0.002, 0.005, 0.01, 0.02, 0.03])
DEVIATORS = 1 / (1 / (4e7 * STRAINS) + 1 / 3e5)
FROM_FILE = """
    [materials.sand]
    law = "hardening-soil"
    preset = "loose-sand"
    triaxial = [{confinement = "100 kPa", path = "test.csv"}]
"""


def cell(scene, *changes):
    done = jakago("cell", scene_file(scene), "-q", "-o", "out", *with_changes(changes))
    assert done.returncode == 0, done.stderr
    return json.loads(Path("out/cell.json").read_text())["soils"]


def as_changes(keys):
    return [f"materials.sand.{line.replace(' = ', '=')}" for line in keys.splitlines()]


def test_one_set_follows_five_measured_triaxial_tests(verify):
    sand = cell(SAND)["sand"]
    what = "Karlsruhe sand, worst deviator from 1% strain"
    verify.error("Hardening soil", f"{what}, as given", sand["misfit"]["deviator"], 0.15, basis="calibration")
    verify.error(
        "Hardening soil", f"{what}, fitted", sand["fitted"]["misfit"]["deviator"], 0.15, basis="calibration"
    )
    assert sand["fitted"]["misfit"]["volume"] < 0.015
    assert {row["source"] for row in rows("out/soil.csv")} == {"given", "fitted", "measured"}

    again = cell(SAND, *as_changes(sand["fitted"]["keys"]))["sand"]
    assert again["misfit"] == pytest.approx(sand["fitted"]["misfit"], rel=0.02)


@pytest.mark.parametrize(
    ("heading", "strain", "stress"),
    [("strain (%),q (kPa),volume (%)", 100, 1e-3), ("Axial strain [m/m];Deviator stress [MPa]", 1, 1e-6)],
)
def test_fit_finds_the_initial_modulus_and_asymptote_of_a_hyperbola(heading, strain, stress):
    mark = ";" if ";" in heading else ","
    lines = [f"{e * strain:g}{mark}{q * stress:g}" for e, q in zip(STRAINS, DEVIATORS, strict=True)]
    Path("test.csv").write_text("\n".join([heading, *lines]))
    keys = cell(FROM_FILE, "materials.sand.dilation=0")["sand"]["fitted"]["keys"]
    found = {line.split()[0]: float(line.split()[2].strip('"')) for line in keys.splitlines()}
    sine = np.sin(np.radians(found["friction"]))
    assert 2 * found["e50"] / (2 - found["failure_ratio"]) == pytest.approx(40, rel=0.02)
    assert 200 * sine / (1 - sine) / found["failure_ratio"] == pytest.approx(300, rel=0.02)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("strain,q (kPa)\n0.1,50\n0.2,80\n0.4,120", 'the heading "strain" needs a unit'),
        ("strain (%),q (kPa)\n-1,50\n-2,80\n-4,120", "positive in compression"),
        ("strain (%),q (kPa)\n1,50\n4,120\n2,80", "strains that rise"),
        ("strain (%),q (kPa),volume (%)\n1,50,-0.1\n2,80,0.5\n4,120,2", "loss of volume as positive"),
        ("strain (%),strain 2 (%),q (kPa)\n1,1,50\n2,2,80\n4,4,120", "could be the axial strain"),
        ("strain (%),sigma1 (kPa)\n1,150\n2,180\n4,220", "deviator (kPa)"),
    ],
)
def test_doubtful_measurements_are_refused(text, cause):
    Path("test.csv").write_text(text)
    done = jakago("cell", scene_file(FROM_FILE), "-q", "-o", "out")
    assert (done.returncode, cause in done.stderr) == (2, True), done.stderr


def test_mohr_coulomb_soil_is_drawn_up_to_its_strength():
    cell("materials.clay = {law='mohr-coulomb', young=2e7, poisson=0.3, cohesion=2e4, friction=0}")
    curves = rows("out/soil.csv")
    assert max(float(row["stress"]) for row in curves if row["test"] == "triaxial") == pytest.approx(4e4)
    deepest = max(float(row["strain"]) for row in curves if row["test"] == "oedometer")
    assert deepest == pytest.approx((4e5 - 2 / 3 * 4e4) / (2e7 / 1.2), rel=1e-3)
