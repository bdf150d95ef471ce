import json
import xml.etree.ElementTree as ET
from pathlib import Path

import numpy as np
import pytest
from calculix import card
from program import Run, jakago, refusal, scene_file, with_changes

NEWTON = "solver.method=newton"
FROZEN = "solver.history=frozen"
SECTION = "Relaxation against Newton"
CLAMPED_BLOCK = ("supports.2.fix=['x', 'y', 'z']", "materials.soil.dilation=30", "stages.1.increments=4")
LOADED_PANEL = (
    "model.element_size=50 mm",
    "stages=[{increments=4, loads=[{group='plate', force=[0, 0, -9800]}]}]",
)
SMALL_WALL = (
    "model.length=0.5",
    "model.courses=[{width=1, height=0.5}, {width=0.5, height=0.5}]",
    "model.batter=0",
    *(f"materials.{name}.dilation={angle}" for name, angle in (("stone", 42), ("sand", 30), ("ground", 32))),
)


def compared(scene, *changes):
    done = jakago("compare", scene_file(scene), "-q", "-o", "out", *with_changes(changes))
    assert done.returncode == 0, done.stderr
    return json.loads(Path("out/compare.json").read_text()), done.stdout


def test_convergence_is_quadratic():
    run = Run(
        "block",
        NEWTON,
        *CLAMPED_BLOCK,
        "solver.tolerance=1e-13",
        "solver.large_deformation=true",
        "materials.soil={law='von-mises', young=5e7, poisson=0.3, yield_stress=2e5, hardening=0.05}",
    )
    for residuals in run.summary["newton"]["residuals"][2:]:
        last = [residual for residual in residuals if residual > 1e-13][-3:]
        assert np.log(last[2] / last[1]) / np.log(last[1] / last[0]) > 1.6


@pytest.mark.parametrize(
    ("name", "scene", "changes", "frozen_limit", "flow_limit"),
    [
        ("chain-link panel", "panel", LOADED_PANEL, 5e-5, 0.03),
        ("tunnel with its bolt", "tunnel", (), 1e-5, 1e-5),
        ("plastic block", "block", CLAMPED_BLOCK, 2e-4, 0.03),
        ("small wall with associated flow", "wall", SMALL_WALL, 1e-3, 0.02),
    ],
)
def test_relaxation_lands_on_newtons_answer(name, scene, changes, frozen_limit, flow_limit, verify):
    """Frozen history solves Newton's own equations. Flow history follows the path within each increment too."""
    frozen, flow = (compared(scene, *changes, *history)[0] for history in ([FROZEN], []))
    what = f"{name}, displacements"
    verify.error(SECTION, what, flow["displacement_difference"], flow_limit, basis="ourselves")
    verify.error(
        SECTION,
        what,
        frozen["displacement_difference"],
        frozen_limit,
        basis="ourselves",
        changed="frozen history",
    )
    assert frozen["stress_difference"] < 10 * frozen_limit


@pytest.mark.parametrize(
    "mesh",
    ["law='welded', preset='76x3'", "law='double-twist', preset='80x3'", "law='chain-link', preset='65x5'"],
)
def test_newton_starts_from_a_flat_slack_membrane(mesh):
    flat = ("model.sag=0", "model.element_size=75 mm", f"materials.mesh={{{mesh}}}")
    found, _ = compared(
        "panel", FROZEN, *flat, "stages=[{increments=2, loads=[{group='panel', pressure=5e3}]}]"
    )
    assert found["displacement_difference"] < 1e-3


def test_newton_excavates_with_beams_and_water():
    found, _ = compared("sheet-pile", FROZEN, "model.divisions=[18, 8]", "materials.sand.dilation=32")
    assert found["displacement_difference"] < 1e-3


def test_overload_is_cut_back_to_the_strength_and_found_to_collapse():
    run = Run(
        "block",
        NEWTON,
        "materials.soil.dilation=30",
        "stages.1={loads=[{group='zmax', pressure=3e5}]}",
        status="collapsed",
    )
    assert run.summary["newton"]["cutbacks"] > 0
    assert run["axial"] == pytest.approx(-334.64e3, rel=0.01)


def test_comparison_keeps_one_result_when_the_other_solver_fails():
    found, table = compared("block", *CLAMPED_BLOCK, "solver.max_steps=500")
    assert (found["relax"]["status"], found["newton"]["status"]) == ("undecided", "converged")
    assert found["displacement_difference"] is None
    assert "relax did not converge" in table
    assert found["newton"]["peak_memory"] > 1e6
    assert ET.parse("out/compare.svg").getroot().tag.endswith("svg")
    assert list(Path("out/newton").glob("*.vtu"))


def frame(points, loaded, section, young, fix, force, increments):
    deck = card("NODE", [(n + 1, *at) for n, at in enumerate(points)])
    deck += card("ELEMENT,TYPE=B21", [(n, n, n + 1) for n in range(1, len(points))])
    Path("frame.inp").write_text(
        deck + card("NSET,NSET=ENDS", [[1, len(points)]]) + card("NSET,NSET=LOAD", [[loaded + 1]])
    )
    return f"""
        model = {{kind="file", path="frame.inp"}}
        materials.m = {{law="elastic", young={young}, poisson=0.3}}
        parts = [{{group="all", material="m", element="beam", section={{shape="rectangle", {section}}}}}]
        supports = [{{group="ends", fix={fix}}}]
        stages = [{{control="arc-length", increments={increments}, loads=[{{group="load", force=[0, {-force}]}}]}}]
        probes = [{{name="v", group="load", quantity="displacement.y"}}]
        solver = {{method="newton", tolerance=1e-8}}
    """


def check_limit(verify, name, run, force, load, deflection):
    verify(
        "Arc-length",
        f"{name}, limit load",
        force * run.summary["newton"]["limit_points"][0],
        load,
        0.003,
        changed="Newton's method",
    )
    share, moved = run.history("progress"), -run.history("v")
    peak = np.argmax(np.diff(share) < 0)
    a, b, _ = np.polyfit(moved[peak - 1 : peak + 2], share[peak - 1 : peak + 2], 2)
    verify(
        "Arc-length", f"{name}, deflection there", -b / (2 * a), deflection, 0.005, changed="Newton's method"
    )
    assert share[-1] == 1


def test_lees_frame_snaps_back_after_its_limit_load(verify):
    points = [(0, 3 * i) for i in range(40)] + [(3 * i, 120) for i in range(41)]
    run = Run(frame(points, 48, "width=3, height=2", 720, ["x", "y"], 2, 5))
    check_limit(verify, "Lee's frame", run, 2, 1.8557, 48.72)
    assert run.history("progress").min() < -0.4
    assert np.diff(run.history("v")).max() > 0


def test_williams_toggle_passes_its_limit_load(verify):
    points = [(12.943 * i / 32, 0.386 * (1 - abs(i) / 32)) for i in range(-32, 33)]
    run = Run(frame(points, 32, "width=0.753, height=0.243", 10.3e6, ["x", "y", "rz"], 60, 20))
    check_limit(verify, "Williams's toggle", run, 60, 33.87, 0.232)


def test_arc_length_needs_newton():
    assert "needs solver.method" in refusal("block", "stages.1.control=arc-length")
