"""Walls as they are really built."""

import math
import random

import numpy as np
import pytest
from program import SCENES, Run, jakago, refusal

SECTION = "model.section=true"
WALLS = "Walls"
MESHES = {
    "chain-link": [],
    "welded": ["materials.mesh={law='welded', preset='76x4'}"],
    "double-twist": ["materials.mesh={law='double-twist', preset='80x2.7'}"],
}
TAIL = "{length=3, stiffness='1000 kN/m', strength='60 kN/m'}"


def wall(*changes, **options):
    return Run("wall", *changes, **options).summary


@pytest.fixture(scope="module")
def bay():
    return wall(SECTION)


def assert_in_balance(checks, weight):
    """The base carries the wall's weight and the simulated thrust, in the directions of a wall with no batter."""
    found = checks["simulated"]
    vertical = math.sqrt(found["thrust"] ** 2 - found["level_thrust"] ** 2)
    assert found["shear_force"] == pytest.approx(found["level_thrust"], rel=0.005)
    assert found["normal_force"] == pytest.approx(weight + vertical, rel=0.005)


def test_section_is_the_middle_of_a_long_wall(bay, verify):
    whole = wall("model.length=6")
    for name in ("sway", "bulge", "settlement"):
        verify(
            WALLS,
            f"{name} of one bay against a 6 m wall, mm",
            1e3 * bay["wall"][name],
            1e3 * whole["wall"][name],
            0.005,
            basis="ourselves",
        )
    verify(
        WALLS,
        "thrust, kN/m",
        *(run["checks"]["simulated"]["thrust"] / 1e3 for run in (bay, whole)),
        0.005,
        basis="ourselves",
    )
    assert len(whole["wall"]["baskets"]) == 9
    assert max(basket["bulge"] for basket in whole["wall"]["baskets"]) == whole["wall"]["bulge"]


def test_stiff_wall_slides_at_the_limit_equilibrium_factor(verify):
    def margin(factor):
        soil = math.atan(math.tan(math.radians(30)) / factor)
        back = math.atan(math.tan(math.radians(20)) / factor)
        root = math.sqrt(math.sin(soil + back) * math.sin(soil) / math.cos(back))
        thrust = 18e3 * 2 * math.cos(soil) ** 2 / (math.cos(back) * (1 + root) ** 2)
        return (22e3 * 4 + thrust * math.sin(back)) * math.tan(math.radians(15)) / factor - thrust * math.cos(
            back
        )

    expected = min(np.arange(1, 3, 0.001), key=lambda factor: abs(margin(factor)))
    found = wall(
        "model={kind='wall', length=0.125, element_size=0.125, mesh='none', infill='stone', courses=[{width=2, height=2}]}",
        "model.backfill={material='sand', wall_friction=20}",
        "model.foundation={base_friction=15}",
        "materials.stone={law='elastic', young='200 MPa', poisson=0.2, unit_weight=22e3}",
        "materials.sand.dilation=30",
        "stages=[{analysis='safety'}]",
    )
    verify(
        WALLS,
        "factor of safety of a stiff wall that slides",
        found["safety_factor"],
        expected,
        0.05,
        changed="0.125 m elements, associated flow",
    )


def test_simulated_forces_balance_on_a_stepped_back_under_sloping_layered_loaded_fill():
    found = wall(
        SECTION,
        "model.batter=0",
        "model.courses=[{width=2.5, height=1}, {width=2, height=1, setback=0}, {width=1, height=1, setback=0}]",
        "model.backfill={material='ground', slope=12, layers=[{material='sand', thickness=1}]}",
        "model.backfill.loads=[{distance=1, width=1.3, pressure=1e4}, {distance=3, force=8e3}]",
        "materials.ground.unit_weight=18e3",
    )
    # Between the heel-to-crest plane and the steps, soil and basket differ by 1.5 × 3 / 2 − 2.5 m².
    assert_in_balance(found["checks"], 17.5e3 * 5.5 - 18e3 * 0.25)
    section = 17.5e3 * 5.5 + 18e3 * (
        7.5 * 3 - 2.5 + 7.5**2 / 2 * math.tan(math.radians(12)) + 3 * 12.25 + 0.75 * 12.25
    )
    assert -found["applied"][2] == pytest.approx(section + 13e3 + 8e3, rel=0.002)


def test_water_and_earthquake_load_the_simulation_as_they_do_the_checks():
    found = wall(
        SECTION,
        "model.batter=0",
        "model.courses=[{width=2.5, height=1}, {width=2.5, height=1}]",
        "model.water={level=1.5, front=0.5}",
        "model.earthquake.horizontal=0.1",
        "materials.stone.porosity=0.3",
    )["checks"]
    weight = 17.5e3 * 5 + 0.3 * 9810 * 2.5
    for case, share in ((found["without_earthquake"], 0), (found, 0.1)):
        for side in (case, case["simulated"]):
            push = side["shear_force"] - side["level_thrust"]
            assert push == pytest.approx(9810 * (1.5**2 - 0.5**2) / 2 + share * weight, rel=0.01)
    assert found["simulated"]["thrust"] > found["without_earthquake"]["simulated"]["thrust"]


def test_tails_hold_a_wall_that_falls_without_them():
    slender = [SECTION, "model.batter=0", "model.backfill.wall_friction=15"]
    course = "{width=0.5, height=1, tail=%s}"
    wall(*slender, f"model.courses=[{','.join([course % repr('none')] * 3)}]", status="collapsed")
    found = wall(*slender, f"model.courses=[{','.join([course % TAIL] * 3)}]")
    assert 0.02 < found["wall"]["tail_utilisation"] < 0.5


def test_embedment_takes_shear_from_the_base(bay):
    buried = wall(SECTION, "model.foundation.embedment=0.9")
    assert buried["checks"]["simulated"]["shear_force"] < bay["checks"]["simulated"]["shear_force"] - 1e3
    assert buried["checks"]["bearing"] > bay["checks"]["bearing"]


def test_each_course_has_its_own_mesh_and_fill(bay):
    found = wall(
        SECTION,
        "materials.stiff={law='welded', preset='76x5'}",
        "model.courses.2.mesh=stiff",
        "model.courses.0.infill=ground",
    )
    assert found["wall"]["baskets"][2]["bulge"] < 0.7 * bay["wall"]["baskets"][2]["bulge"]
    assert bay["applied"][2] - found["applied"][2] == pytest.approx(2 * 1500, rel=1e-3)


def test_staggered_joints_shift_every_second_course():
    found = wall("model.length=4", "model.stagger=true", "solver.max_steps=50", status="undecided")
    ends = [(basket["course"], basket["to"]) for basket in found["wall"]["baskets"]]
    assert ends == [(1, 2), (1, 4), (2, 1), (2, 3), (2, 4), (3, 2), (3, 4)]


def test_wide_arc_with_an_askew_end_moves_as_a_straight_wall_all_along(bay):
    arc = Run("wall", "model.length=none", "model.plan=[{radius=400, turn=0.28647}]").summary
    assert arc["wall"]["sway"] == pytest.approx(bay["wall"]["sway"], rel=0.05)
    assert arc["checks"]["simulated"]["thrust"] == pytest.approx(
        bay["checks"]["simulated"]["thrust"], rel=0.02
    )


@pytest.mark.parametrize("turn", [90, -60])
def test_corner_stands_and_moves_alike_on_both_sides(turn):
    found = wall(
        "model.length=none",
        f"model.plan=[{{length=4}}, {{turn={turn}}}, {{length=4}}]",
        "model.courses=[{width=1, height=1}]",
        "model.backfill.surcharge=0",
        "model.basket_length=1",
        "model.element_size=0.2",
        "groups=[{name='everything'}]",  # the full grid
    )
    bulges = [basket["bulge"] for basket in found["wall"]["baskets"]]
    assert bulges == pytest.approx(bulges[::-1], rel=0.03)


def test_wall_steps_at_its_crest_and_at_its_base():
    run = Run(
        "wall",
        "model.length=6",
        "model.courses.2.from=2",
        "model.courses.0.to=4",
        "model.backfill.extent=4",
        "model.element_size=0.34",
    )
    assert run.summary["checks"]["stretch"] in ([2, 4], [4, 6])
    mesh = run.mesh()
    moved = np.abs(mesh.point_data["displacement"]).max(axis=1)
    soil = [
        run.summary["parts"][part] != "stone" for part in mesh.cell_data_dict["part"]["hexahedron"].ravel()
    ]
    assert moved[mesh.cells_dict["hexahedron"][soil]].max() < 0.05
    assert moved.max() < 0.075  # the stone sinks behind each bulging face


def test_check_prints_the_classical_checks():
    printed = jakago("check", SCENES / "wall.toml").stdout
    for words in ("27.9 kN/m", "2.55", "5.46", "shear under course 3", "checks pass"):
        assert words in printed


@pytest.mark.parametrize(
    ("changes", "cause"),
    [
        (["model.courses.1.to=4"], "from 4 to 8 m, a course is missing"),
        (["model.courses.0.to=4", "model.foundation=none"], "needs a foundation"),
        (["model.courses.2.from=9"], "has no length"),
        (["model.plan=[{length=2}]"], "as well as a plan"),
        (["model.length=none", "model.plan=[{length=3}, {turn=90}, {length=3}]"], "room for"),
        (["model.length=none", "model.plan=[{length=3}, {turn=90}]"], "ends in a corner"),
        (["model.backfill.surface={distance=[2, 1], rise=[0, 1]}"], "must grow"),
        (["model.backfill.loads=[{distance=1, width=1}]"], "exactly one of pressure and force"),
        (["model.backfill=none", f"model.courses.0.tail={TAIL}"], "no backfill"),
        (["model.foundation={embedment=1}"], "needs a material"),
        (["model.section_at=9"], "past the wall's end"),
        (["checks.slidng=2"], "sliding"),
    ],
)
def test_wall_that_cannot_be_built_is_refused(changes, cause):
    assert cause in refusal("wall", *changes)


def drawn_design(number):
    draw = random.Random(number)
    count = 1 + number % 10
    base = max(1.0, 0.5 * round(count * draw.uniform(0.9, 1.5)))
    widths = [max(1.0, 0.5 * round(2 * base * (1 - i / count))) for i in range(count)]
    setback = ", setback=0" if draw.random() < 0.5 else ""
    changes = [
        SECTION,
        f"model.courses=[{','.join(f'{{width={width}, height=1{setback}}}' for width in widths)}]",
        f"model.batter={draw.choice([0, 6, 10])}",
        f"model.backfill.slope={draw.choice([0, 0, 10])}",
        *list(MESHES.values())[number % 3],
    ]
    if draw.random() < 0.5:
        level = count * draw.uniform(0.4, 1)
        changes += [
            f"model.water={{level={level}, front={level * draw.uniform(0.3, 1)}}}",
            "materials.stone.porosity=0.3",
        ]
    if draw.random() < 0.5:
        changes += [
            "materials.ground.young=6 MPa",
            "materials.ground.cohesion=12 kPa",
            "materials.ground.friction=20",
        ]
    return changes


UNDECIDED = pytest.mark.xfail(
    reason="a known miss: its wire breaks, and an element distorts after 0.7 m of sway"
)


@pytest.mark.slow
@pytest.mark.parametrize("number", [pytest.param(n, marks=[UNDECIDED] if n == 26 else []) for n in range(40)])
def test_drawn_design_converges_or_collapses_as_its_rigid_block_would(number):
    run = Run("wall", *drawn_design(number), status=None)
    checks = run.summary["checks"]
    least = min(checks[name] for name in ("sliding", "overturning", "bearing"))
    expected = {"converged"} if least > 1.2 else {"collapsed"} if least < 0.5 else {"converged", "collapsed"}
    assert run.summary["status"] in expected, run.summary["reason"]
    assert np.isfinite(run.mesh().point_data["displacement"]).all()


def test_safety_search_gives_a_factor_for_a_wall_whose_trials_creep():
    found = wall(
        SECTION,
        "model.batter=0",
        "model.frame=none",
        *MESHES["welded"],
        "model.backfill={material='sand', wall_friction=26, surcharge=5e3}",
        "model.foundation.embedment=0.3",
        "materials.stone={law='mohr-coulomb', unit_weight=16e3, young=1e7, poisson=0.3, cohesion=0, friction=42, dilation=10}",
        "materials.sand={law='mohr-coulomb', unit_weight=19e3, young=5e7, poisson=0.3, cohesion=0, friction=34}",
        "materials.ground={law='mohr-coulomb', unit_weight=20e3, young=5e7, poisson=0.3, cohesion=0, friction=30}",
        "stages=[{analysis='safety'}]",
        "solver.max_steps=120000",
    )
    stands, fails = found["safety_bracket"]
    assert 1 < stands <= found["safety_factor"] < fails <= 1.03 * stands
