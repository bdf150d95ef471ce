"""Walls that slide further than an element, with tails and without."""

import math

import numpy as np
import pytest
from program import Run, jakago, scene_file, summary, with_changes

WEIGHT = 17e3 * 1.5
BLOCKS = (
    "model.section=true",
    "model.element_size=0.25",
    "model.batter=0",
    "model.mesh=none",
    "model.frame=none",
    "model.backfill=none",
    "model.foundation={base_friction=30}",
    "model.joint_friction=20",
    "model.lacing=none",
    "model.courses=[{width=3, height=0.5}, {width=1.5, height=0.5}]",
    "materials.stone={law='elastic', young='50 MPa', poisson=0.2, unit_weight=17e3}",
    "groups=[{name='top', x=3, z=[0.75, 1]}]",
    "stages=[{increments=4, loads=[{group='top', displacement={x=-1}}]}]",
    "probes=[{name='push', group='top', quantity='reaction.x'}]",
)


@pytest.mark.parametrize("method", ["relax", "newton"])
def test_course_that_is_pushed_four_elements_still_resists_by_friction(method):
    run = Run("wall", *BLOCKS, f"solver.method={method}")
    assert not run.summary["warnings"]
    assert run.summary["contact"]["penetration"] < 0.1
    assert -run["push"] == pytest.approx(WEIGHT / 2 * math.tan(math.radians(20)), rel=0.03)
    mesh = run.mesh()
    lower = mesh.points[mesh.cells[0].data].mean(axis=1)
    pressed = mesh.cell_data["stress"][0][:, 2][lower[:, 2] < 0.25]
    own = -17e3 * 0.375
    carried_at = np.average(lower[lower[:, 2] < 0.25, 0], weights=pressed - own)
    assert carried_at == pytest.approx(1.25 - 0.75 * math.tan(math.radians(20)), abs=0.1)


def test_slip_that_was_paired_anew_resumes_to_the_same_bits():
    whole = Run("wall", *BLOCKS).summary
    run = ["run", scene_file("wall"), "-o", "out", *with_changes(BLOCKS)]
    limit = whole["steps"] - whole["stages"][-1]["steps"] * 6 // 10
    assert jakago(*run, "--set", f"solver.max_steps={limit}").returncode == 4
    assert "contact" in summary("out")
    assert jakago(*run, "--resume").returncode == 0
    assert summary("out")["state_hash"] == whole["state_hash"]


def test_forces_on_the_base_are_measured_after_sliding_has_taken_over():
    """A heavy load squeezes the soft fill down the wall's back, by more than an element."""
    run = Run(
        "wall",
        "model.section=true",
        "model.batter=0",
        "model.mesh=none",
        "model.frame=none",
        "model.courses=[{width=3, height=2}]",
        "model.foundation={base_friction=35}",
        "model.backfill={material='sand', wall_friction=0, surcharge=2e4}",
        "materials.stone={law='elastic', young='5 MPa', poisson=0.2, unit_weight=2e4}",
        "materials.sand={law='mohr-coulomb', young=2e5, poisson=0.2, unit_weight=18e3, cohesion=1e5, friction=30}",
        "stages=[]",
    )
    assert "contact" in run.summary
    assert not any("slipped" in warning for warning in run.summary["warnings"])
    forces = run.summary["checks"]["simulated"]
    assert forces["normal_force"] == pytest.approx(2e4 * 6, rel=0.01)
    assert forces["shear_force"] == pytest.approx(forces["level_thrust"], rel=0.01)
    assert forces["level_thrust"] > 1e4


def with_tails(widths):
    tail = "tail={length=2.5, stiffness=1e6, strength=6e4}"
    return f"model.courses=[{', '.join(f'{{width={width}, height=1, {tail}}}' for width in widths)}]"


def test_reinforced_wall_slides_on_its_lowest_tail_as_newmarks_block_does(verify):
    times = np.arange(0, 1.401, 0.02)
    motion = 0.9 * np.sin(2 * np.pi * 1.5 * times) * (times < 1)
    np.savetxt(
        "quake.csv", np.column_stack([times, motion]), delimiter=",", header="time (s),acceleration (g)"
    )
    scene = scene_file("shaken-wall").read_text().replace("shaken-wall.csv", "quake.csv")
    run = Run(
        scene, with_tails([1, 1, 1]), "model.element_size=0.5", "materials.mesh={law='welded', preset='76x5'}"
    )
    assert run.summary["contact"]["penetration"] < 0.1
    assert not any("slipped" in warning for warning in run.summary["warnings"])
    energy, newmark = run.summary["energy"], run.summary["checks"]["newmark"]
    assert abs(energy["error"]) < 0.02 * energy["work"]
    assert newmark["simulated"] > newmark["displacement"] > 0.1
    verify(
        "Contact",
        "sway of a reinforced wall, beside Newmark's sliding",
        newmark["simulated"],
        newmark["displacement"],
    )


def test_tails_keep_their_grip_as_sliding_takes_over():
    at_once = "stages=[{analysis='dynamic', duration=1e-6}]"  # too soon for anything to have moved
    still = "stages=[{analysis='dynamic', duration=0.2, interval=0.05}]"
    changes = (
        with_tails([1, 1, 1]),
        "model.element_size=0.5",
        "materials.mesh={law='welded', preset='76x5'}",
    )
    before, after = (Run("shaken-wall", *changes, stages).summary["wall"] for stages in (at_once, still))
    assert after["sway"] == pytest.approx(before["sway"], abs=5e-4)
    assert after["tail_utilisation"] == pytest.approx(before["tail_utilisation"], rel=0.08)


@pytest.mark.slow
@pytest.mark.parametrize("changes", [(), (with_tails([2, 1.5, 1]),)], ids=["as shipped", "with tails"])
def test_shaken_wall_runs_to_its_end(changes, verify):
    run = Run("shaken-wall", *changes)
    what = "shaken wall" + " with tails" * len(changes)
    verify.error(
        "Large motion",
        f"{what}, deepest overlap in elements",
        run.summary["contact"]["penetration"],
        0.1,
        basis="ourselves",
    )
    energy = run.summary["energy"]
    assert abs(energy["error"]) < 0.02 * energy["work"]
