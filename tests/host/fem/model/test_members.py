"""Beams, bolts and geogrids."""

import math

import numpy as np
import pytest
from meshes import polyline
from program import Run, refusal

SECTION = "Beams and bolts"
CANTILEVER = """
    model = {kind="file", path="line.inp"}
    materials.steel = {law="elastic", young=2e11, poisson=0.25, density=8000}
    parts = [{group="line", material="steel", element="beam", section={shape="rectangle", width=0.2, height=0.1}}]
    supports = [{group="start", fix=["x", "y", "z", "rx", "ry", "rz"]}]
    stages = [{}]
    probes = [{name="x", group="end", quantity="displacement.x"}, {name="y", group="end", quantity="displacement.y"},
              {name="z", group="end", quantity="displacement.z"}, {name="twist", group="end", quantity="rotation.x"},
              {name="root", group="start", quantity="reaction.rz"}, {name="push", group="end", quantity="reaction.y"},
              {name="moment", group="line", quantity="bending_moment", reduce="max"}]
"""
RIGIDITY = 2e11 * 0.2 * 0.1**3 / 12
YIELDING = ("materials.steel.law=von-mises", "materials.steel.yield_stress=2e8")


def straight(length=4, count=20):
    polyline([(length * i / count, 0, 0) for i in range(count + 1)])


def at_tip(load):
    return f"stages.0.loads=[{{group='end', {load}}}]"


def elastica(load):
    """The tip's travel across and along, over the length, from the first integral of the equation."""
    s = (np.arange(4000) + 0.5) / 4000
    low, high = 0, math.pi / 2
    for _ in range(50):
        tip = (low + high) / 2
        angle = tip * (1 - s**2)
        arc = 2 * tip * s / np.sqrt(2 * load * (math.sin(tip) - np.sin(angle))) / len(s)
        low, high = (tip, high) if arc.sum() < 1 else (low, tip)
    return arc @ np.sin(angle), 1 - arc @ np.cos(angle)


@pytest.mark.parametrize(("load", "way"), [(1, "y"), (2, "z"), (5, "y"), (10, "z")])
def test_cantilever_follows_the_elastica_in_the_plane_and_in_space(load, way, verify):
    straight()
    force = load * RIGIDITY / 16
    run = Run(CANTILEVER, at_tip(f"force=[0, {force}]" if way == "y" else f"force=[0, 0, {force}]"))
    across, along = elastica(load)
    verify(SECTION, f"elastica, P L² / E I = {load}, deflection over length", run[way] / 4, across, 0.003)
    verify(SECTION, f"elastica, P L² / E I = {load}, shortening over length", -run["x"] / 4, along, 0.003)
    assert run["moment"] == pytest.approx(force * (4 + run["x"]), rel=1e-3)


def test_end_moment_rolls_a_beam_into_a_ring():
    straight()
    run = Run(CANTILEVER, at_tip(f"moment={2 * math.pi * RIGIDITY / 4}"))
    assert (run["x"], run["y"]) == pytest.approx((-4, 0), abs=0.01)
    assert run["root"] == pytest.approx(-2 * math.pi * RIGIDITY / 4, rel=1e-3)


def test_bent_cantilever_bends_and_twists():
    polyline([(0, 0, 0), (2, 0, 0), (2, 1, 0)])
    run = Run(
        CANTILEVER, "parts.0.section={shape='tube', diameter=0.1, thickness=0.02}", at_tip("force=[0, 0, 10]")
    )
    inertia = math.pi * (0.1**4 - 0.06**4) / 64
    assert run["z"] == pytest.approx(
        10 * (8 + 1) / (3 * 2e11 * inertia) + 10 * 2 / (8e10 * 2 * inertia), rel=1e-3
    )


@pytest.mark.parametrize(
    ("shape", "section", "inertia", "plastic_modulus"),
    [
        ("rectangle", "width=0.2, height=0.1", 0.2 * 0.1**3 / 12, 0.2 * 0.1**2 / 4),
        ("circle", "diameter=0.1", math.pi * 0.1**4 / 64, 0.1**3 / 6),
        (
            "i",
            "width=0.1, height=0.2, web=0.01, flange=0.02",
            (0.1 * 0.2**3 - 0.09 * 0.16**3) / 12,
            (0.1 * 0.2**2 - 0.09 * 0.16**2) / 4,
        ),
    ],
)
def test_sections_have_their_stiffness_and_collapse_load(shape, section, inertia, plastic_modulus, verify):
    straight(2)
    stages = "stages=[{loads=[{group='end', displacement={y=1e-3}}]}, {loads=[{group='end', displacement={y=0.2}}]}]"
    run = Run(CANTILEVER, *YIELDING, f"parts.0.section={{shape='{shape}', {section}}}", stages)
    assert run.history("push")[0] == pytest.approx(1e-3 * 3 * 2e11 * inertia / 8, rel=1e-3)
    verify(
        SECTION,
        f"plastic collapse of a cantilever, {shape} section, N",
        run["push"],
        2e8 * plastic_modulus / 2,
        0.03,
    )


def test_shaft_yields_at_its_plastic_torque():
    straight(1, 4)
    round_bar = "parts.0.section={shape='circle', diameter=0.1}"
    run = Run(
        CANTILEVER, *YIELDING, round_bar, at_tip("displacement={rx=10}"), "probes.4.quantity=reaction.rx"
    )
    assert run["twist"] == pytest.approx(math.radians(10))
    assert -run["root"] == pytest.approx(2e8 / math.sqrt(3) * math.pi * 0.1**3 / 12, rel=0.005)


def test_cantilever_has_its_period_and_keeps_its_energy(verify):
    straight()
    period = 2 * math.pi / 1.875104**2 * math.sqrt(8000 * 0.02 * 4**4 / RIGIDITY)
    run = Run(CANTILEVER, f"stages.0={{analysis='dynamic', gravity=true, duration={3 * period}}}")
    time, tip = run.history("time"), run.history("y") + 8000 * 9.81 * 0.02 * 4**4 / (8 * RIGIDITY)
    i = np.flatnonzero((tip[:-1] > 0) & (tip[1:] <= 0))
    crossings = time[i] + (time[i + 1] - time[i]) * tip[i] / (tip[i] - tip[i + 1])
    verify("Dynamics", "period of a cantilever, s", np.diff(crossings).mean(), period, 0.003)


BOLT = """
    model = {kind="box", size=[4, 2], divisions=[16, 8]}
    groups = [{name="bolt", x=[0, 3], y=1}]
    materials.rock = {law="elastic", young=1e9, poisson=0.25}
    materials.steel = {law="elastic", young=2e11, poisson=0.3}
    supports = [{group="xmax", fix=["x"]}, {group="ymin", fix=["y"]}]
    stages = [{loads=[{group="ymax", pressure=1e5}]}, {loads=[{group="bolt.xmin", displacement={x=-0.01}}]}]
    probes = [{name="pull", group="bolt.xmin", quantity="reaction.x"}]
    parts = [{group="all", material="rock"},
             {group="bolt", material="steel", element="bar", section={shape="circle", diameter=0.03}, bond={strength=2e5}}]
"""


@pytest.mark.parametrize("element", ["bar", "beam"])
def test_bolt_pulls_out_at_its_bond_strength(element, verify):
    run = Run(BOLT, f"parts.1.element={element}")
    verify(SECTION, f"pull-out of a bolt ({element}), N", -run["pull"], 2e5 * math.pi * 0.03 * 3, 0.001)


def test_anchored_bolt_does_not_slip_at_its_anchor():
    assert Run(BOLT, "parts.1.bond.anchored=['xmin']")["pull"] < -5 * 2e5 * math.pi * 0.03 * 3


def test_geogrid_pulls_out_by_friction_in_the_plane_and_in_space(verify):
    grip = 2 * 4 * 1e5 * math.tan(math.radians(25))
    strip = Run(
        BOLT,
        "groups.0.x=[0, 4]",
        "parts.1.section={shape='rectangle', width=1, height=0.002}",
        "parts.1.bond={friction=25, perimeter=2}",
    )
    verify(SECTION, "pull-out of a geogrid in plane strain, N/m", -strip["pull"], grip, 0.001)
    sheet = Run(
        BOLT,
        "groups.0.x=[0, 4]",
        "model={kind='box', size=[4, 2, 1], divisions=[16, 8, 2]}",
        "parts.1={group='bolt', material='steel', element='membrane', thickness=0.002, bond={friction=25}}",
    )
    verify(SECTION, "pull-out of a geogrid in 3-D, N/m", -sheet["pull"], grip, 0.001)


def test_misuse_of_members_is_named():
    assert "cannot take a moment" in refusal(BOLT, "stages.0.loads=[{group='ymax', moment=1}]")
    assert "plane strain" in refusal(BOLT, "stages.0.loads=[{group='ymax', force=[0, 0, 1]}]")
    assert "no node within its bounds" in refusal(BOLT, "groups.0.y=1.1")
    assert "has no mass" in refusal(BOLT, "stages=[{analysis='dynamic', duration=1}]")
