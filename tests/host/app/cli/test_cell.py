import json
import math
import xml.etree.ElementTree as ET
from pathlib import Path

import pytest
from program import SCENES, Run, jakago, refusal, rows, scene_file

SECTION = "Strength of welded and double-twist mesh"


def studied(material):
    assert jakago("cell", scene_file(f"materials.m = {material}"), "-o", "out").returncode == 0
    return json.loads(Path("out/cell.json").read_text())["meshes"]["m"]


@pytest.mark.parametrize("diameter", [3, 4, 5])
def test_welded_strength_is_wire_area_times_strength_per_spacing(diameter, verify):
    strength = studied(f"{{law='welded', preset='76x{diameter}'}}")["strength"]
    expected = 540 * math.pi * diameter**2 / 4 / 76.2
    verify(
        SECTION,
        f"welded, {diameter} mm wire, against wire area × strength / spacing, kN/m",
        strength["along"] / 1e3,
        expected,
        0.001,
        basis="ourselves",
    )
    assert strength["across"] == pytest.approx(strength["along"])


def test_welded_membrane_in_a_model_has_that_strength_too():
    run = Run("""
        model = { kind = "box", size = [1, 1, 1], divisions = [3, 3, 1] }
        materials.mesh = { law = "welded", wire_diameter = 0.004, opening = 0.1, young = 2e11, yield_stress = 5e8 }
        parts = [{ group = "zmin", material = "mesh", element = "membrane" }]
        groups = [{ name = "end", x = [1, 1], z = [0, 0] }]
        supports = [{ group = "all", fix = ["z"] }, { group = "xmin", fix = ["x"] }]
        stages = [{ loads = [{ group = "end", displacement = { x = 0.01 } }] }]
        probes = [{ name = "pull", group = "end", quantity = "reaction.x" }]
    """)
    assert run["pull"] == pytest.approx(5e8 * math.pi * 0.002**2 / 0.1, rel=0.005)


@pytest.mark.parametrize(
    ("preset", "wire", "astm"), [("80x2.7", 2.7, (42.3, 20.4)), ("80x3", 3, (51.1, 26.3))]
)
def test_double_twist_is_as_strong_as_its_wires_allow_once_they_are_in_line(preset, wire, astm, verify):
    found = studied(f"{{law='double-twist', preset='{preset}'}}")
    coating = "PVC-coated" if wire < 3 else "galvanised"
    for way, least in zip(("along", "across"), astm, strict=True):
        for key, width in (("strength", "held"), ("free_strength", "free")):
            what = f"double-twist {preset} {way}, width {width}, beside ASTM A975 {coating}, kN/m"
            verify(SECTION, what, found[key][way] / 1e3, least)
    one_wire = 350e6 * math.pi * (wire / 2000) ** 2
    lay = math.atan(1.5 * math.pi * wire / 40)
    assert found["free_strength"]["along"] == pytest.approx(2 * one_wire * math.cos(lay) / 0.08, rel=0.02)
    assert found["free_strength"]["across"] == pytest.approx(one_wire / 0.08, rel=0.02)


def test_weak_twists_and_welds_lower_the_strength():
    usual, weak = (
        studied(f"{{law='double-twist', preset='80x3', twist_strength={share}}}") for share in (0.6, 0.3)
    )
    assert weak["strength"]["along"] == pytest.approx(usual["strength"]["along"] / 2, rel=0.01)
    welded = studied("{law='welded', preset='76x3', weld_strength=0.5}")
    assert welded["edge_strength"] == pytest.approx(welded["strength"]["along"] / 2, rel=0.01)


def test_every_mesh_of_a_scene_gets_curves_and_a_picture():
    done = jakago("cell", SCENES / "meshes.toml", "--set", "materials.<b>&/={law='welded', preset='76x4'}")
    assert done.returncode == 0
    meshes = json.loads(Path("results/meshes/cell.json").read_text())["meshes"]
    for table in ("leg.csv", "mesh.csv"):
        assert {row["material"] for row in rows(f"results/meshes/{table}")} == set(meshes)
    for material, mesh in meshes.items():
        assert material in "".join(ET.parse(Path("results/meshes", mesh["picture"])).getroot().itertext())
    errors = [
        float(row["error"]) for row in rows("results/meshes/surrogate.csv") if row["path"] == "monotonic"
    ]
    assert max(errors) == meshes["chain-link"]["surrogate_error"]["monotonic"]["worst"]


def test_scene_without_mesh_or_soil_and_unknown_preset_are_refused():
    done = jakago("cell", SCENES / "stiffened-plate.toml")
    assert done.returncode == 2
    assert "no material is wire mesh" in done.stderr
    assert refusal("basket", "materials.mesh.preset=big").count("\n") == 1
