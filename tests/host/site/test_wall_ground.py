"""A wall in ground of any shape. Expected values are by hand, from the shorthand, or from the Slide2 manual."""

import math

import numpy as np
import pytest
from design import SOILS, Checks
from program import Run, refusal

WALL = (
    SOILS
    + """
materials.seam = {law="mohr-coulomb", unit_weight=18e3, young=3e7, poisson=0.3, cohesion=2e3, friction=12}
[model]
kind = "wall"
length = 2
section = true
mesh = "mesh"
infill = "stone"
courses = [{width=2, height=3}]
"""
)
LEVEL = "model.ground={surface=[[-9, 0], [0, 0], [0, 3], [9, 3]], material='sand'}"
SMOOTH = "model.backfill.wall_friction=0"
ACTIVE = 18e3 * 9 / 6


def tan(degrees):
    return math.tan(math.radians(degrees))


def zones(*entries):
    return f"model.ground.zones=[{', '.join(entries)}]"


def areas(run):
    """Of the solids in the section, by their part. The bay is 1 m long."""
    mesh = run.mesh()
    at = mesh.points[mesh.cells_dict["hexahedron"]]
    tetrahedra = [(0, 1, 2, 6), (0, 2, 3, 6), (0, 3, 7, 6), (0, 7, 4, 6), (0, 4, 5, 6), (0, 5, 1, 6)]
    return at, sum(np.linalg.det(at[:, list(t[1:])] - at[:, t[:1]]) for t in tetrahedra) / 6


@pytest.mark.parametrize("code", ["global", "eurocode-7-da1", "aashto-lrfd"])
def test_the_shorthand_is_the_same_ground(code):
    both = [
        f"checks.code={code}",
        "model.earthquake.horizontal=0.1",
        "model.courses=[{width=2.5, height=1.5}, {width=1.5, height=1.5}]",
    ]
    short = Checks(
        WALL,
        *both,
        "model.backfill={material='sand', layers=[{material='ground', thickness=1}], slope=10, slope_length=5}",
        "model.backfill.loads=[{distance=1, width=3, pressure=2e4}]",
        "model.foundation={material='sand', layers=[{material='ground', thickness=0.8}], embedment=0.5}",
        "model.foundation.surface={distance=[2, 6], rise=[0, -1]}",
        "model.water={level=1.2, front=0.2}",
    )
    drawn = Checks(
        WALL,
        *both,
        f"model.ground.surface=[[-6, -0.5], [-2, 0.5], [0, 0.5], [1, 3], [2.5, 3], [7.5, {3 + 5 * tan(10)}]]",
        "model.ground.material=sand",
        zones(
            "{material='ground', outline=[[-6, -0.8], [9, -0.8], [9, 0], [0, 0], [0, 9], [-6, 9]]}",
            "{material='ground', outline=[[0, 2], [9, 2], [9, 9], [0, 9]]}",
        ),
        "model.ground.water_table=[[0, 0.2], [2.5, 1.2]]",
        "model.ground.loads=[{from=3.5, to=6.5, pressure=2e4, action='permanent'}]",
    )
    assert [entry["name"] for entry in drawn["list"]] == [entry["name"] for entry in short["list"]]
    for ours, theirs in zip(drawn["list"], short["list"], strict=True):
        assert ours["found"] == pytest.approx(
            theirs["found"], rel=0.01 if "slip" in ours["name"] else 1e-4
        ), ours["name"]


def test_thrust_follows_a_dipping_boundary():
    """Both soils have one strength, so the thrust is the greatest of W tan(a - 30), with W by hand."""
    heavy = ["materials.ground.friction=30", "materials.ground.unit_weight=26e3"]
    found = Checks(WALL, LEVEL, SMOOTH, *heavy, zones("{material='ground', below=[[2, 2], [6, 0]]}"))
    slope = np.tan(np.radians(np.linspace(31, 89, 5000)))
    weight = 18e3 * 4.5 / slope + 8e3 * 2 / (slope + 0.5)
    assert found["thrust"] == pytest.approx(
        max(weight * np.tan(np.arctan(slope) - math.radians(30))), rel=1e-4
    )


def test_a_crack_that_is_given_adds_its_water():
    found = Checks(WALL, LEVEL, SMOOTH, "model.ground.crack={depth=1.5}")
    assert found["thrust"] == pytest.approx(ACTIVE + (9810 - 6e3) * 1.5**2 / 2, rel=1e-3)


def test_a_wall_has_the_crack_of_theory():
    soil = ["materials.sand.cohesion=8e3", "checks.slip={centre=[0, 5], radius=6.5}"]
    by_theory = f"model.ground.crack={{depth={2 * 8e3 * tan(60) / 18e3}, water=false}}"
    usual, given, none = (
        Checks(WALL, LEVEL, *soil, *more)["slip"]["bishop"]
        for more in ([], [by_theory], ["model.ground.crack=none"])
    )
    assert usual == pytest.approx(given, rel=1e-3)
    assert usual != pytest.approx(none, rel=3e-3)


def test_soil_and_loads_on_the_lid_weigh_on_the_wall():
    slope = "model.ground.surface=[[-9, 0], [0, 0], [0, 3], [2, 3.5], [9, 3.5]]"
    found = Checks(WALL, LEVEL, SMOOTH, slope, "model.ground.loads=[{from=0.5, to=1.5, pressure=4e3}]")
    assert found["thrust"] == pytest.approx(18e3 * 3.5**2 / 6, rel=1e-4)
    assert found["normal_force"] == pytest.approx(102e3 + 18e3 * 0.5 + 4e3, rel=1e-4)
    run = Run(
        WALL, LEVEL, slope, "model.ground.loads=[{from=0.5, to=1.5, pressure=4e3}]", "model.element_size=0.5"
    )
    checks = run.summary["checks"]
    assert checks["simulated"]["normal_force"] == pytest.approx(checks["normal_force"], rel=0.03)


def test_a_wall_that_leans_forward_has_coulombs_thrust_and_slides_down_its_base():
    found = Checks(
        WALL,
        "model.batter=-5",
        "model.backfill={material='sand', wall_friction=0}",
        "model.foundation.material=ground",
    )
    lean = math.radians(5)
    active = math.cos(math.radians(30) - lean) ** 2 / (math.cos(lean) * (math.cos(lean) + 0.5) ** 2)
    thrust = active * 18e3 * (3 * math.cos(lean)) ** 2 / 2
    assert found["thrust"] == pytest.approx(thrust, rel=1e-4)
    assert found["shear_force"] == pytest.approx(thrust + 102e3 * math.sin(lean), rel=1e-4)


def test_bearing_has_the_weak_soil_under_any_part_of_the_base():
    sound = Checks(WALL, LEVEL)["bearing"]
    lens = Checks(
        WALL, LEVEL, zones("{material='seam', outline=[[1.5, -0.1], [3, -0.1], [3, -1], [1.5, -1]]}")
    )
    assert lens["bearing"] < sound / 4


def test_undrained_ground_bears_with_the_strength_at_the_base():
    clay = zones("{material='clay', below=0}")
    gaining = Checks(
        WALL,
        LEVEL,
        clay,
        "materials.clay.cohesion=40e3",
        "materials.clay.cohesion_gain=1e4",
        "materials.clay.gain_from=2",
    )
    assert gaining["bearing"] == pytest.approx(Checks(WALL, LEVEL, clay)["bearing"], rel=1e-3)


def test_a_surface_along_a_joint_has_its_friction():
    """The top course slides on a joint of 8 degrees. With every strength divided by F, Coulomb's thrust just moves it."""
    stack = "model.courses=[{width=3, height=1}, {width=1.5, height=2}]"
    found = Checks(WALL, LEVEL, stack, "model.joint_friction=8", "checks.conventions.joint_cohesion=false")
    least = found["slip"]["least"]
    assert [level for x, level in found["slip"]["surface"] if x < 3.01] == pytest.approx([1, 1], abs=1e-3)

    def factor(dip):
        for trial in np.linspace(0.3, 2, 2000):
            phi = math.atan(tan(30) / trial)
            delta = min(dip, phi)
            root = math.sqrt(math.sin(phi + delta) * math.sin(phi) / math.cos(delta))
            level = 18e3 * 2 * (math.cos(phi) / (1 + root)) ** 2
            if level > (51e3 + level * math.tan(delta)) * tan(8) / trial:
                return trial
        raise AssertionError

    assert 0.98 * factor(0) < least < factor(1)


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        (
            ["model.ground.surface=[[-9, -1], [0, -1], [3, 3], [9, 3]]"],
            "(0, -1), below the base of the wall whose toe is at (0, 0). That wall is in the air.",
        ),
        (["model.ground.surface=[[-9, 0], [0, 0], [0, 5], [9, 5]]"], "2 m over the wall at (0, 3)"),
        (["model.ground.surface=[[-9, 2.5], [9, 3]]"], "buries over three quarters"),
        (["model.backfill.slope=10"], "model.backfill.slope is given as well as model.ground"),
        (
            ["model.ground.water_table=1", "model.water.level=1"],
            "model.water.level is given as well as model.ground",
        ),
        (["model.ground.reinforcement=[{line=[[2, 1], [5, 1]], strength=1e4}]"], "is for slopes"),
        (
            [
                zones("{material='ground', existing=true, below=[[3, 0], [4, 3]]}"),
                "model.courses.0.tail={length=3, strength=1e4}",
            ],
            "has existing soil at (3.01, 0)",
        ),
    ],
)
def test_ground_that_does_not_fit_the_wall_is_refused_with_the_place(changes, words):
    assert words in refusal(WALL, LEVEL, *changes)


@pytest.mark.parametrize(
    "outline",
    [
        [[-3, -1.5], [8, 0.9], [8, 0.93], [-3, -1.47]],
        [[3.1, -2], [3.15, -2], [3.9, 2.7], [3.85, 2.7]],
        [[-2, -0.4], [1, -1.3], [5, 1.9], [4.9, 1.95], [1, -1.2]],
    ],
)
def test_the_mesh_keeps_all_of_a_thin_zone(outline):
    run = Run(
        WALL,
        LEVEL,
        "model.batter=5",
        "model.element_size=0.5",
        "materials.seam.friction=30",
        zones(f"{{material='seam', outline={outline}}}"),
    )
    x, y = np.array(outline).T
    at, volumes = areas(run)
    names = run.summary["parts"]
    is_seam = np.array(
        [names[int(part)] == "seam" for part in run.mesh().cell_data_dict["part"]["hexahedron"]]
    )
    assert volumes.min() > 0
    assert volumes[is_seam].sum() == pytest.approx(abs(x @ np.roll(y, 1) - y @ np.roll(x, 1)) / 2, rel=0.02)
    assert at[is_seam][..., 2].max() == pytest.approx(y.max(), abs=0.01)


def test_existing_ground_settles_before_the_wall_and_is_shored_until_it_comes():
    site = [
        LEVEL,
        "model.ground.surface=[[-9, 0.5], [0, 0.5], [0, 3], [9, 3]]",
        "model.element_size=0.5",
        "stages=[{analysis='safety'}]",
    ]
    cut = "{material='ground', below=[[-9, 0.5], [2.5, 0.5], [9, 3]], existing=%s}"
    placed, existing = (Run(WALL, *site, zones(cut % flag)) for flag in ("false", "true"))
    assert existing.summary["wall"]["settlement"] < placed.summary["wall"]["settlement"]
    assert existing.summary["safety_factor"] == pytest.approx(placed.summary["safety_factor"], rel=0.04)
    assert existing.summary["checks"]["simulated"]["normal_force"] == pytest.approx(
        placed.summary["checks"]["simulated"]["normal_force"], rel=0.05
    )


def test_bedrock_at_the_base_is_a_rigid_foundation():
    drawn = Run(WALL, LEVEL, "model.ground.bedrock=0", "model.element_size=0.5").summary
    short = Run(WALL, "model.backfill.material=sand", "model.element_size=0.5").summary
    assert drawn["wall"]["sway"] == pytest.approx(short["wall"]["sway"], rel=1e-6)


def soil(weight, cohesion, friction):
    return f"{{law='mohr-coulomb', unit_weight={weight}e3, cohesion={cohesion}e3, friction={friction}}}"


def test_cao_and_others_battered_wall(verify):
    """Problem 107 of the Slide2 manual, with the toe at the origin: 1.373 by Bishop and 1.386 by Spencer."""
    widths = [4, 3, 3, 2, 2, 1]
    found = Checks(
        WALL,
        "model.batter=9.5",
        f"model.courses=[{', '.join(f'{{width={width}, height=1, setback=0}}' for width in widths)}]",
        f"materials.stone={soil(20, 0, 45)}",
        f"materials.sand={soil(21, 0, 32)}",
        f"materials.ground={soil(20, 0, 30)}",
        "model.ground={material='sand', bedrock=-5.34, loads=[{from=5.01, to=14.01, pressure=12e3}]}",
        "model.ground.surface=[[-11.84, 0.986], [0.165, 0.986], [0.99, 5.918], [1.976, 5.753], [5.01, 7.471], [18.16, 7.471]]",
        zones("{material='ground', below=[[0.165, 0.986], [1.165, 0.158], [3.945, -0.66]]}"),
        "model.ground.water_table=[[3.84, 0.986], [18.16, 6.658]]",
        "checks.slip={centre=[-0.637, 8.474], radius=10.339}",
    )
    verify("Slopes", "Slide2 107, a battered gabion wall: Bishop", found["slip"]["bishop"], 1.373, 0.03)
    verify("Slopes", "Slide2 107: Spencer", found["slip"]["spencer"], 1.386, 0.03)


def test_stepped_wall_of_the_slide2_manual(verify):
    """Its problems 108 and 109: 1.787 and 1.791 on circles, and 1.803 on any shape with weak joints."""
    found = Checks(
        WALL,
        "model.batter=8",
        f"model.courses=[{', '.join(f'{{width={width}, height=1}}' for width in (4, 3, 2, 1))}]",
        "model.joint_friction=37.8",
        f"materials.stone={soil(23, 0, 42)}",
        f"materials.sand={soil(21, 5, 30)}",
        f"materials.ground={soil(20, 0, 25)}",
        "model.ground={material='sand', bedrock=-5.456, crack='none'}",
        "model.ground.surface=[[-14.472, 0], [0, 0], [3.528, 3.545], [15.528, 3.545]]",
        zones(
            "{material='ground', below=[[-14.472, -5.456], [1.981, -0.278], [4.101, 0.435], [15.528, 1.544]]}"
        ),
    )
    verify("Slopes", "Slide2 108, a stepped gabion wall: Bishop", found["slip"]["bishop"], 1.787, 0.03)
    verify("Slopes", "Slide2 108: Spencer", found["slip"]["spencer"], 1.791, 0.03)
    verify(
        "Slopes",
        "Slide2 109, with its joints: any shape, against their limited search",
        found["slip"]["least"],
        1.803,
    )
