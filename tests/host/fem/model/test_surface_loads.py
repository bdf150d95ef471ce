"""A mesh follows its loads, a load covers its bounds, and a collapse says where it is."""

import json
from pathlib import Path

import numpy as np
import pytest
from loaded_walls import loaded_wall
from program import Run, jakago, scene_file, with_changes

SECTION = "Surface loads"
WALL = ("model.section=true", "materials.mesh={law='welded', preset='76x4'}", "stages=[]")
BOX = """
    model = {kind="box", size=[10, 5], divisions=[10, 5]}
    materials.m = {law="elastic", young=1e9, poisson=0.3}
    groups = [{name="strip", x=[2.3, 5.6], y=5}]
    parts = [{group="all", material="m"}]
    supports = [{group="ymin", fix=["x", "y"]}]
    stages = [{loads=[{group="strip", pressure=1e4}]}]
"""
IN_SPACE = (
    "model={kind='box', size=[10, 5, 3], divisions=[10, 5, 3]}",
    "groups.0.z=[0.4, 2.5]",
    "supports.0.fix=['x', 'y', 'z']",
)
SLOPE = """
    groups = [{name="line", x=2, y=1}]
    stages = [{gravity=true, loads=[{group="line", force=[0, -5e3]}]}]
    checks.slip = {centre=[0, 2.5], radius=4}
    [model]
    kind = "slope"
    height = 1
    run = 1
    toe = 6
    crest = 6
    depth = 4
    element_size = 0.1
    material = "low"
    layers = [{material="top", level=0.5}, {material="middle", level=0}]
    [materials]
    top = {law="mohr-coulomb", cohesion=0, friction=35, unit_weight=2e4, young=1e8, poisson=0.3}
    middle = {law="mohr-coulomb", cohesion=2e3, friction=35, unit_weight=2e4, young=1e8, poisson=0.3}
    low = {law="mohr-coulomb", cohesion=0, friction=30, unit_weight=18e3, young=1e8, poisson=0.3}
"""


@pytest.mark.parametrize(("space", "width"), [((), 1), (IN_SPACE, 2.1)], ids=["plane", "space"])
@pytest.mark.parametrize("kind", ["pressure", "force"])
def test_load_covers_bounds_that_cut_through_elements(kind, space, width):
    total = 1e4 * 3.3 * width
    as_force = [f"stages.0.loads.0={{group='strip', force={[0, -total, 0][: 2 + bool(space)]}}}"] * (
        kind == "force"
    )
    lines = ", ".join(f"{{name='r{x}', x={x}, y=0}}" for x in range(11))
    probes = ", ".join(f"{{name='r{x}', group='r{x}', quantity='reaction.y'}}" for x in range(11))
    run = Run(BOX.replace("y=5}]", f"y=5}}, {lines}]"), *space, *as_force, f"probes=[{probes}]")
    assert not run.summary["warnings"]
    reactions = [run[f"r{x}"] for x in range(11)]
    assert sum(reactions) == pytest.approx(total, rel=1e-3)
    assert np.average(range(11), weights=reactions) == pytest.approx((2.3 + 5.6) / 2, abs=0.005)


def test_line_load_on_a_slopes_crest_gives_the_published_circle(verify):
    """It is an example of PySlope's validation, whose figure is from Slide."""
    done = jakago("check", scene_file(SLOPE), "-o", "out")
    assert (done.returncode, done.stderr) == (0, "")
    found = json.loads(Path("out/checks.json").read_text())["slip"]["bishop"]
    verify(SECTION, "Bishop's factor with a line load", found, 3.718, 0.002)


@pytest.mark.parametrize("seed", range(4))
def test_slopes_mesh_passes_through_its_groups(seed):
    draw = np.random.default_rng(seed)
    start, width, pit = draw.uniform(1.1, 5), draw.uniform(0.05, 1.5), draw.uniform(-4, -2)
    run = Run(
        SLOPE,
        "model.element_size=0.4",
        "model.layers=[]",
        "materials.low={law='elastic', young=1e9, poisson=0.3, unit_weight=2e4}",
        f"groups=[{{name='strip', x=[{start}, {start + width}], y=1}}, {{name='pit', x=[{pit}, {pit + 1.1}], y=[-0.55, 0]}}]",
        "stages=[{gravity=true}, {remove=['pit'], loads=[{group='strip', pressure=1e4}]}]",
    )
    assert not run.summary["warnings"]
    ground = 13 * 4 + 6.5 - 1.1 * 0.55
    assert -run.summary["applied"][1] == pytest.approx(2e4 * ground + 1e4 * width, abs=2e4 * 0.05)
    crest = run.mesh().points[run.mesh().points[:, 1] == 1, 0]
    assert all(np.isclose(crest, edge, atol=1e-5).any() for edge in (start, start + width))


def test_walls_mesh_passes_through_a_trench_and_under_a_stages_load():
    groups = (
        "groups=[{name='pad', x=[5.13, 5.71], z=[2.7, 2.8]}, {name='trench', x=[-2.3, -1.45], z=[-0.45, 0]}]"
    )
    stages = "stages=[{remove=['trench'], loads=[{group='pad', pressure=3e4}]}]"
    plain, changed = Run("wall", *WALL), Run("wall", *WALL, groups, stages)
    assert not changed.summary["warnings"]
    added = plain.summary["applied"][2] - changed.summary["applied"][2]
    assert added == pytest.approx(3e4 * 0.58 - 19e3 * 0.85 * 0.45, rel=0.005)


@pytest.mark.parametrize("load", ["distance=4, force=1e4", "distance=2.2, force=2e4"])
def test_line_load_far_behind_a_wall_does_not_collapse_it(load):
    run = Run("wall", *WALL, "model.backfill.surcharge=0", f"model.backfill.loads=[{{{load}}}]")
    assert run.summary["checks"]["verdict"] == "passes"


@pytest.mark.slow
@pytest.mark.parametrize("number", range(100, 130))
def test_sound_wall_stands_under_loads_anywhere_on_its_backfill(number):
    assert "mechanism" not in Run(loaded_wall(number)).summary


def test_footing_that_punches_into_the_backfill_is_not_the_walls_failure():
    """It presses with 300 kPa, and the sand can bear some 100 kPa under half a metre."""
    run = Run(
        "wall",
        *WALL,
        "model.backfill.surcharge=0",
        "model.backfill.loads=[{distance=5, force=1.5e5}]",
        status="collapsed",
    )
    mechanism = run.summary["mechanism"]
    assert mechanism["local"]
    assert mechanism["at"][0] == pytest.approx(2.3 + 5, abs=0.8)
    assert "local failure of the ground under a load" in run.summary["reason"]
    assert "The ground fails under a load, and not the wall" in (run.folder / "report.html").read_text()
    assert not run.summary["checks"]["passes"]


def test_wall_that_gives_way_is_in_its_own_mechanism():
    run = Run("wall", *WALL, "model.foundation.base_friction=5", "model.batter=0", status="collapsed")
    mechanism = run.summary["mechanism"]
    assert not mechanism["local"]
    assert mechanism["from"][0] <= 0 < 2 <= mechanism["to"][0]
    assert run.summary["checks"]["verdict"] == "fails"


def test_safety_factor_that_a_point_load_sets_is_said_to_be_local():
    changes = (
        "model.element_size=0.2",
        "materials.top.cohesion=5e3",
        "model.run=3",
        "groups.0.x=6",
        "stages.0.analysis=safety",
    )
    done = jakago(
        "run",
        scene_file(SLOPE),
        "-q",
        "-o",
        "out",
        *with_changes([*changes, "stages.0.loads.0.force=[0, -2e4]"]),
    )
    assert "is not that of the whole" in done.stderr
    mechanism = json.loads(Path("out/summary.json").read_text())["stages"][0]["mechanism"]
    assert mechanism["at"][0] == pytest.approx(6, abs=0.5)
