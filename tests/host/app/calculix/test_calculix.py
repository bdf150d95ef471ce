from pathlib import Path

import numpy as np
import pytest
from calculix import solve
from meshes import PLATE, plate_deck, polyline
from program import SCENES, Run, jakago, scene_file, with_changes

CANTILEVER = """
    model = {kind="box", size=[4, 1, 1], divisions=[24, 6, 6]}
    materials.m = {law="elastic", young=2e8, poisson=0.3, density=2000}
    parts = [{group="all", material="m"}]
    supports = [{group="xmin", fix=["x", "y", "z"]}]
    stages = [{gravity=true}, {loads=[{group="zmax", pressure=2e4}, {group="xmax", force=[0, 3e4, 0]}]}]
"""
PRESSED = (
    "model={kind='box', size=[1, 1, 1], divisions=[8, 8, 8]}",
    "materials.m={law='von-mises', young=2e8, poisson=0.3, yield_stress=2e5, hardening=0.05}",
    "stages=[{increments=4, loads=[{group='xmax', displacement={x=-0.005}}]}]",
    "solver.large_deformation=false",
)
BEAM = (
    "model={kind='file', path='line.inp'}",
    "parts.0={group='all', material='m', element='beam', section={shape='rectangle', width=0.05, height=0.03}}",
    "supports=[{group='start', fix=['x', 'y', 'z', 'rx', 'ry', 'rz']}]",
    "stages=[{increments=5, loads=[{group='end', force=[0, 1, 2]}]}]",
)
MEMBRANE = (
    "model.element_size=50 mm",
    "model.plate=none",
    "model.thickness=1 mm",
    "model.sag=40 mm",
    "probes=[]",
    "materials.mesh={law='elastic', young=1e8, poisson=0.3}",
    "stages=[{increments=5, loads=[{group='panel', pressure=5e3}]}]",
)


@pytest.mark.parametrize(
    ("name", "scene", "changes", "limit"),
    [
        ("elastic cantilever of solids", CANTILEVER, (), 0.005),
        ("von Mises block", CANTILEVER, PRESSED, 0.02),
        ("beam bent both ways", CANTILEVER, BEAM, 0.02),
        ("membrane under pressure", "panel", MEMBRANE, 0.02),
        ("tunnel with its bolt", "tunnel", ("model.divisions=[16, 16]",), 0.02),
    ],
    ids=["solid", "plastic", "beam", "membrane", "tunnel"],
)
def test_calculix_finds_our_displacements_from_the_exported_deck(name, scene, changes, limit, verify):
    polyline([(i / 5, 0, 0) for i in range(21)])
    done = jakago("export", scene_file(scene), "exported.inp", *with_changes(changes))
    assert done.returncode == 0, done.stderr
    ours = Run(scene, *changes).mesh().point_data["displacement"]
    _, table = solve(Path("exported.inp").read_text())[-1]
    theirs = table[table[:, 0].argsort(), 1:]
    difference = np.linalg.norm(ours - theirs) / np.linalg.norm(theirs)
    changed = "small deformation" if scene == "tunnel" or changes is PRESSED else ""
    verify.error("Exported to CalculiX", f"{name}, displacements", difference, limit, changed=changed)


@pytest.mark.parametrize(("side", "sign"), [("SPOS", -1), ("SNEG", 1)])
def test_exported_pressure_keeps_its_side_of_a_shell(side, sign):
    plate_deck("S4", f"*SURFACE, NAME=face\nplate, {side}\n")
    assert jakago("export", scene_file(PLATE), "exported.inp").returncode == 0
    _, table = solve(Path("exported.inp").read_text())[-1]
    assert np.sign(table[table[:, 0] == 6, 3]) == sign


def test_what_calculix_cannot_model_is_refused_by_name():
    tail = "model.courses.1.tail={length=2, stiffness=5e5, strength=5e4}"
    for change, cause in (
        (tail, '"tail friction"'),
        ("model.backfill.compaction=5e3", "compaction"),
        ("stages=[{analysis='dynamic', duration=1}]", "static stages alone"),
    ):
        done = jakago("export", SCENES / "calculix-wall.toml", "wall.inp", "--set", change)
        assert (done.returncode, cause in done.stderr) == (2, True), done.stderr
    assert not list(Path().iterdir())


def test_export_says_which_laws_it_replaced():
    template = scene_file(jakago("new", "wall").stdout)
    done = jakago("export", template, "wall.inp")
    assert done.returncode == 0, done.stderr
    for change in ('"stone" becomes Mohr-Coulomb', '"mesh" becomes a square net', '"safety" is left out'):
        assert change in done.stderr


def test_export_does_not_overwrite_the_scenes_own_mesh():
    polyline([(0, 0, 0), (1, 0, 0)])
    before = Path("line.inp").read_text()
    assert jakago("export", scene_file(CANTILEVER), "line.inp", *with_changes(BEAM)).returncode == 2
    assert Path("line.inp").read_text() == before
