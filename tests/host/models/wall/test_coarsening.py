"""A mesh that has fewer stations away from the face gives the answer of the full grid."""

import math
from collections import Counter

import numpy as np
import pytest
from ordinary_walls import ordinary_wall
from program import Run
from scipy.spatial import KDTree

LOW = (
    "model.courses=[{width=1.5, height=1}, {width=1, height=1}]",
    "materials.mesh={law='welded', preset='76x4'}",
)
TIES = "model.ties={material='steel', diameter='3 mm'}"
TAILS = "model.courses.1.tail={length=2, stiffness=5e5, strength=4e4}"
BENDS = (
    "model.length=none",
    "model.plan=[{length=5}, {turn=20}, {radius=30, turn=-10}]",
    "model.stagger=true",
)
WET = ("model.water={level=1}", "model.earthquake={horizontal=0.05}")
FULL_GRID = "groups=[{name='everything'}]"


@pytest.mark.parametrize(
    ("changes", "share"),
    [
        (("model.frame=none", "model.length=2", *WET), 0.85),
        (("model.section=true", *WET), 0.85),
        (("model.section=true", "model.frame=none", TIES, TAILS, "model.barrier={force=1000}"), 0.6),
        (("model.element_size=0.34", "model.frame=none", *BENDS), 0.95),
    ],
    ids=["straight", "a frame that dents the ground", "ties and a tail", "a corner and a curve"],
)
def test_coarsened_mesh_is_fewer_elements_and_the_same_wall(changes, share, request, verify):
    coarse, full = (Run("wall", *LOW, *changes, *grid).summary for grid in ((), (FULL_GRID,)))
    assert coarse["elements"] < share * full["elements"]
    assert coarse["applied"] == pytest.approx(full["applied"], rel=1e-3, abs=1e-3 * abs(full["applied"][2]))
    assert coarse["reaction"][2] == pytest.approx(full["reaction"][2], rel=1e-3)
    for result in ("sway", "bulge", "settlement"):
        what = f"coarsened mesh against the full grid, {request.node.callspec.id}: {result}"
        verify("A wall's mesh", what, coarse["wall"][result], full["wall"][result], 0.1, basis="ourselves")


def solids(*changes):
    """The corners of each, from a run that is rough enough to be quick."""
    rough = ("solver.ramp=0.02", "solver.tolerance=0.1")
    mesh = Run("wall", *LOW, *rough, *changes, status=None).mesh()
    return mesh.points[mesh.cells_dict["hexahedron"]]


def test_grades_meet_face_to_face():
    """Inside the model, each side of a solid is a side of just one other."""
    corners = solids("model.length=2", "model.batter=0", "model.stagger=true", TIES).round(6)
    sides = [(0, 1, 2, 3), (4, 5, 6, 7), (0, 1, 5, 4), (3, 2, 6, 7), (0, 3, 7, 4), (1, 2, 6, 5)]
    counts = Counter(frozenset(map(tuple, brick[list(side)])) for brick in corners for side in sides)
    low, high = corners.min(axis=(0, 1)), corners.max(axis=(0, 1))
    outside = [(axis, at) for axis in range(3) for at in (low[axis], high[axis])]
    outside += [(0, 0), (0, 0.5), (2, 0), (2, 1)]  # the face, its step and the ground in front
    for side, count in counts.items():
        is_outside = any(all(point[axis] == at for point in side) for axis, at in outside)
        assert len(side) < 3 or count == 2 or (count == 1 and is_outside), sorted(side)


def test_mesh_of_a_corner_is_its_own_mirror_image():
    plan = "model.plan=[{length=4}, {turn=-60}, {length=4}]"
    corner = ("model.length=none", plan, "model.basket_length=1", "model.element_size=0.2")
    points = np.unique(solids(*corner).reshape(-1, 3), axis=0) - [0, 4, 0]
    across = np.array([-0.5, math.sqrt(3) / 2, 0])  # the mitre's normal
    mirrored = points - 2 * np.outer(points @ across, across)
    assert KDTree(points).query(mirrored)[0].max() < 1e-4


def along_the_wall(*changes):
    """The length of each solid, its middle, and whether it lies below the layers that follow the baskets."""
    corners = solids(*changes)
    y = corners[:, :, 1]
    return np.ptp(y, axis=1), y.mean(axis=1), corners[:, :, 2].max(axis=1) < -1


def test_soil_stays_fine_near_a_step_and_wherever_a_scene_could_load_it_locally():
    lengths, middles, is_deep = along_the_wall("model.length=16", "model.courses.1.to=8")
    assert lengths[(middles > 3) & (middles < 10)].max() < 0.26
    assert lengths[is_deep & (middles > 11)] == pytest.approx(1)
    lengths, _, is_deep = along_the_wall("model.length=2")
    assert lengths[is_deep] == pytest.approx(1)
    for change in ("groups=[{name='pad', x=[2, 3]}]", "stages=[{analysis='dynamic', duration=0.001}]"):
        assert along_the_wall("model.length=2", change)[0].max() < 0.26


@pytest.mark.parametrize("choice", ["true", "false"])
def test_scene_with_long_soil_still_runs_and_is_told_that_the_key_can_go(choice):
    section = (*LOW, "model.section=true")
    former, plain = Run("wall", *section, f"model.long_soil={choice}").summary, Run("wall", *section).summary
    assert former["state_hash"] == plain["state_hash"]
    assert any("long_soil" in text and "no longer has any effect" in text for text in former["warnings"])


@pytest.mark.slow
@pytest.mark.parametrize("seed", [14, 38])
def test_surcharge_does_not_sink_into_long_elements_behind_a_wall_that_leans_far(seed):
    assert Run(ordinary_wall(seed)).summary["wall"]["sway"] > 0.05


@pytest.mark.slow
def test_pressure_of_a_stage_leaves_the_safety_factor_of_the_full_grid():
    site = (
        "model.section=true",
        "materials.mesh={law='double-twist', preset='80x2.7'}",
        "model.courses=[{width=2, height=1}, {width=1, height=1, setback=0}]",
        "model.backfill.surcharge=0",
        "stages=[{loads=[{group='surface', pressure=25e3}]}, {analysis='safety'}]",
    )
    coarse, full = (Run("wall", *site, *grid).summary["safety_factor"] for grid in ((), (FULL_GRID,)))
    assert coarse == pytest.approx(full, rel=0.05)
