"""A body near its limit slides as far as Newmark (1965) says, with default settings."""

import json
import math
from pathlib import Path

import pytest
from blocks import grid, write_blocks
from program import Run, jakago, rows, scene_file, summary, with_changes
from sliding import SCENE, YIELD, newmark, write_incline, write_motion

SECTION = "Contact"
MOTIONS = ["pulse", "Northridge_1994_PAC-175", "Coyote_Lake_1979_G02-050", "Coalinga_1983_PVB-045"]
RAYLEIGH = "stages.1.damping={ratio=0.03, frequency=3}"


def slide(friction, divisions, motion, *changes, height=0.25):
    """The simulated movement, and Newmark's."""
    exact = write_incline(friction, divisions, height) * newmark(write_motion(motion), YIELD)
    run = Run(SCENE, f"contacts.0.friction={friction}", *changes)
    assert abs(run.summary["energy"]["error"]) < 0.02 * run.summary["energy"]["friction"]
    return run["u"], exact


@pytest.mark.parametrize("motion", MOTIONS)
@pytest.mark.parametrize("divisions", [4, 16])
@pytest.mark.parametrize(
    "friction", [15, *(pytest.param(angle, marks=pytest.mark.slow) for angle in (20, 25, 30, 35)), 40]
)
def test_block_slides_as_far_as_newmarks(friction, divisions, motion, verify):
    found, exact = slide(friction, divisions, motion)
    if friction == 40:
        verify(
            SECTION,
            f"block of {divisions} elements at 40°, shaken by {motion.split('_')[0]}",
            found,
            exact,
            0.1,
        )
    assert found == pytest.approx(exact, rel=0.1)


@pytest.mark.parametrize(
    ("changes", "height"),
    [
        (["materials.block.young=3e9"], 0.25),
        (["materials.block.young=2e7", "materials.floor.young=2e7"], 0.25),
        (["materials.block.poisson=0.45"], 0.5),
        (["supports.0.group=floor"], 0.125),
    ],
    ids=["stiff block", "soft", "tall", "thin, on a rigid floor"],
)
def test_other_blocks_do_too(changes, height):
    found, exact = slide(35, 8, "pulse", *changes, height=height)
    assert found == pytest.approx(exact, rel=0.1)


@pytest.mark.parametrize("friction", [20, 35])
def test_rayleighs_damping_does_not_shorten_the_slide(friction, verify):
    found, exact = slide(friction, 4, "pulse", RAYLEIGH)
    verify(SECTION, f"block at {friction}° with Rayleigh's damping", found, exact, 0.02)


def test_damping_leaves_a_free_body_its_flight_and_its_spin():
    write_blocks(floor=grid((5, 6, 1), (0, 1, 1)), block=grid((0, 1, 1), (0, 0.2, 1)))
    thrown = "[{group='block_xmin', velocity=[1, -1]}, {group='block_xmax', velocity=[1, 1]}]"
    stage = f"stages=[{{analysis='dynamic', duration=0.5, damping={{mass=5}}, velocities={thrown}}}]"
    run = Run(SCENE, stage)
    assert run["u"] == pytest.approx(0.5, rel=0.005)
    # That start also shears it, and the damping takes only that part: 0.2² / (1 + 0.2²) of the spin's energy.
    assert run.summary["energy"]["kinetic"] == pytest.approx(400 / 2 * (1 + 1 / 1.04), rel=0.01)


def test_damped_slide_resumes_to_the_same_bits():
    write_incline(30, 4)
    write_motion("pulse")
    whole = Run(SCENE, RAYLEIGH).summary
    run = ["run", "scene.toml", "-o", "out", "--set", RAYLEIGH]
    assert jakago(*run, "--set", f"solver.max_steps={whole['steps'] // 2}").returncode == 4
    assert jakago(*run, "--resume").returncode == 0
    assert summary("out")["state_hash"] == whole["state_hash"]


STANDING = (
    "model.courses=[{width=2, height=1}]",
    "model.element_size=0.5",
    "model.batter=0",
    "model.mesh=none",
    "model.backfill=none",
    "model.foundation={base_friction=12}",
    "materials.stone={law='elastic', young=4e7, poisson=0.3, unit_weight=17e3}",
)


def test_wall_on_rigid_ground_slides_as_newmarks_block_does(verify):
    friction = math.tan(math.radians(12))
    exact = newmark(write_motion("pulse"), friction)
    run = Run("shaken-wall", *STANDING, f"stages.0.shaking.path='{Path.cwd()}/quake.csv'")
    found = run.summary["checks"]["newmark"]
    assert found["yield_acceleration"] == pytest.approx(friction, rel=1e-3)
    verify(SECTION, "a wall's displacement by Newmark's method", found["displacement"], exact, 0.01)
    verify(SECTION, "its simulated displacement", found["simulated"], exact, 0.1)
    assert found["reversed"] == 0
    assert "sliding, by Newmark" in (run.folder / "report.html").read_text()


def test_retaining_wall_yields_where_its_seismic_check_of_sliding_is_one():
    def checks(*changes):
        assert jakago("check", scene_file("shaken-wall"), "-o", "out", *with_changes(changes)).returncode == 0
        return json.loads(Path("out/checks.json").read_text())

    coefficient = checks()["newmark"]["yield_acceleration"]
    scan = [
        "scan",
        scene_file("shaken-wall"),
        "--checks-only",
        "--vary",
        "stages.0.shaking.scale=0.5,1",
        "-o",
        "scan",
    ]
    assert jakago(*scan).returncode == 0
    weak, strong = (float(row["checks.newmark.displacement"]) for row in rows("scan/scan.csv"))
    assert weak == 0 < strong == pytest.approx(checks()["newmark"]["displacement"])
    shaken = checks(f"model.earthquake={{horizontal={coefficient}}}")
    assert min(one["sliding"] for one in [shaken, *shaken["joints"]]) == pytest.approx(1, abs=1e-3)
