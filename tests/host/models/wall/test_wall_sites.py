"""Real sites, by closed forms, in the classical checks and in the simulation."""

import math

import numpy as np
import pytest
from design import BLOCK, Checks
from program import Run, refusal

SMALL = ("model.courses=[{width=1.5, height=1}, {width=1, height=1}]", "model.element_size=0.5")
TAILED = "{width=1, height=1, tail={length=4, stiffness=5e5, strength=5e4}}"
TAILS = f"model.courses=[{','.join([TAILED] * 6)}]"


def tan(angle):
    return math.tan(math.radians(angle))


def test_reinforced_soil_slides_as_one_block_does():
    site = (
        "model.backfill={material='sand', wall_friction=20, surcharge=1e4}",
        "model.foundation.base_friction=15",
    )
    found = Checks(BLOCK, *site, TAILS)
    block = Checks(BLOCK, *site, "model.courses=[{width=5, height=6}]", "materials.stone.unit_weight=17.8e3")
    assert (
        found["sliding"]
        == found.factor("sliding of the reinforced block")
        == pytest.approx(block["sliding"], rel=1e-4)
    )
    assert found.factor("sliding") > 1.5 > found["sliding"]
    assert not found["passes"]


def test_each_tail_carries_its_share_of_the_pressure_and_grips_behind_the_wedge():
    found = Checks(BLOCK, "checks.conventions.rankine_tails=false", TAILS)
    for tail in range(2, 6):
        depth = 7 - tail
        assert found.entry(f"rupture of tail {tail}")["effect"] == pytest.approx(6e3 * depth, rel=0.003)
        grip = 2 * 0.8 * tan(30) * (4 - (tail - 1) * tan(30)) * 18e3 * depth
        assert found.entry(f"pull-out of tail {tail}")["resistance"] == pytest.approx(grip, rel=0.003)
    assert sum(found.entry(f"rupture of tail {n}")["effect"] for n in range(1, 7)) == pytest.approx(
        found["thrust"]
    )


def test_tail_adds_its_moment_to_a_slip_circle():
    """In clay the resisting moment is fixed, so 1 / F falls by the tail's moment over it."""
    clay = ("materials.sand.friction=0", "materials.sand.cohesion=60e3", "model.foundation.material=clay")
    circle = "checks.slip={centre=[0, 4], radius=5}"
    tail = "model.courses.0.tail={length=9, stiffness=1e6, strength=3e4, friction=30}"
    bare, held = (
        Checks(BLOCK, *clay, circle, "model.backfill.crack=none", *more)["slip"]["bishop"]
        for more in ([], [tail])
    )
    resisting = 60e3 * 25 * (math.acos(0.8) + math.acos(0.2))
    assert 1 / bare - 1 / held == pytest.approx(3e4 * 4 / resisting, rel=0.005)


def test_mesh_and_lacing_carry_the_stones_pressure_and_the_shear_that_friction_leaves():
    found = Checks(
        BLOCK, "model.courses=[{width=2, height=1}, {width=2, height=2}]", "model.joint_friction=5"
    )
    coefficient = (tan(24) ** 2 + 1 - math.sin(math.radians(42))) / 2
    pull = coefficient * 68e3 / (2 - 2 * 8 / 68) * 2 / 3
    cable = (2e11 * math.pi * 0.002**2 / 0.0762 * pull**2 / 24) ** (1 / 3)
    assert found.entry("mesh of course 2")["effect"] == pytest.approx(0.75 * cable, rel=1e-3)
    assert found.factor("lacing under course 2") == pytest.approx(
        20.4e3 / (pull + (12e3 - 68e3 * tan(5)) / 4), rel=1e-3
    )


@pytest.mark.parametrize("law", ["law='elastic'", "law='von-mises', yield_stress=1e5"])
def test_backfill_with_no_friction_angle_gets_no_thrust_and_still_runs(law):
    backfill = f"materials.sand={{{law}, young=3e7, poisson=0.3, unit_weight=18e3}}"
    found = Checks(BLOCK, backfill)
    assert (found["thrust"], found["sliding"], found["passes"]) == (None, None, False)
    assert "has no friction angle" in found.words
    assert Run(BLOCK, backfill, *SMALL).summary["checks"]["verdict"] == "not shown"


def test_slope_that_cannot_stand_in_the_earthquake_says_so_and_takes_the_fallback():
    steep = ("model.backfill.slope=26.6", "model.earthquake.horizontal=0.15")
    found = Checks(BLOCK, *steep)
    theta = math.atan(0.15)
    assert found["thrust"] == pytest.approx(
        81e3 * (math.cos(math.radians(30) - theta) / math.cos(theta)) ** 2, rel=1e-4
    )
    assert "No wedge is in equilibrium" in found.words
    assert not found.entry("slope of the backfill, in the earthquake")["passes"]
    assert "No wedge" not in Checks(BLOCK, *steep, "model.backfill.slope_length=2").words
    assert "No wedge" in Checks(BLOCK, "model.earthquake.horizontal=0.7").words


def test_undrained_base_grips_by_adhesion_on_its_effective_width():
    found = Checks(BLOCK, "model.foundation.material=clay")
    assert found["sliding"] == pytest.approx(60 * (2 - 2 * 27 / 102) / 27, rel=1e-3)
    wet = Checks(BLOCK, "model.foundation.material=clay", "checks.code=eurocode-7-da1", "model.water.level=0")
    assert wet.entry("sliding", "DA1-1")["resistance"] == pytest.approx(0.4 * 102e3)


def test_adhesion_holds_a_simulated_wall_until_it_is_used_up():
    site = (
        "model.foundation={base_friction=0, adhesion=%g}",
        "model.backfill=none",
        "model.earthquake.horizontal=0.2",
    )
    rigid = ("model.mesh=none", "materials.stone={law='elastic', young=1e8, poisson=0.2, unit_weight=2e4}")
    for adhesion, status in ((4.3e3, "converged"), (3.7e3, "collapsed")):
        Run(
            BLOCK, "model.courses=[{width=2, height=1}]", site[0] % adhesion, *site[1:], *rigid, status=status
        )


def test_either_sign_of_the_vertical_earthquake_gives_the_worse_factor():
    up, down = (Checks(BLOCK, f"model.earthquake={{horizontal=0.2, vertical={kv}}}") for kv in (0.1, -0.1))
    assert up["sliding"] == down["sliding"] == down.factor("sliding, in the earthquake")
    assert up["sliding"] == pytest.approx(up["normal_force"] * tan(34) / up["shear_force"])


def test_allowable_pressure_is_not_divided_again():
    found = Checks(
        BLOCK, "model.foundation={allowable_pressure=8e4, base_friction=34}", "model.earthquake.horizontal=0"
    )
    assert found.entry("allowable pressure")["usage"] == pytest.approx(
        102 / (2 - 2 * 27 / 102) / 80, rel=1e-3
    )
    assert found.entry("allowable pressure, in the earthquake")["limit"] == 1.2e5


def test_ground_that_falls_away_bears_less_and_is_simulated():
    slope = "model.foundation={material='ground', slope=20, slope_length=30}"
    assert Checks(BLOCK, slope)["bearing"] == pytest.approx(
        Checks(BLOCK)["bearing"] * (1 - tan(20)) ** 2, rel=1e-6
    )
    assert Checks(BLOCK, slope)["slip"]["bishop"] < 0.85 * Checks(BLOCK)["slip"]["bishop"]
    front = "model.foundation={material='ground', embedment=0.5, slope=15, berm=1, slope_length=4}"
    x, _, z = Run(BLOCK, *SMALL, front).mesh().points.T
    for at in np.unique(x[x < -0.1]):
        assert z[x == at].max() == pytest.approx(0.5 - tan(15) * np.clip(-at - 1, 0, 4), abs=1e-3)


def test_slope_in_front_slides_sooner_under_water_and_if_it_does_not_dilate():
    site = ("model.foundation.slope=22", "model.earthquake.horizontal=0.1")
    name = "slope in front, in the earthquake"
    assert name not in [entry["name"] for entry in Checks(BLOCK, *site)["list"]]
    tilt = math.degrees(math.atan(0.1 * 19 / (19 - 9.81)))
    wet = Checks(BLOCK, *site, "model.water={level=0, front=0}")
    assert wet.factor(name) == pytest.approx(math.sin(math.radians(34)) / tan(22 + tilt))


def failures(*changes):
    return {entry["name"]: entry["found"] for entry in Checks(BLOCK, *changes)["list"] if not entry["passes"]}


def test_slender_stack_that_passes_as_a_rigid_body_is_caught_and_does_give_way():
    courses = "model.courses=[{width=1.5, height=1}%s]" % (", {width=1, height=1, setback=0}" * 3)
    site = (
        courses,
        "checks.conventions.least_reduction=none",
        "model.batter=6",
        "model.backfill.wall_friction=26",
        "materials.sand.friction=32",
        "materials.ground.cohesion=15e3",
    )
    site += ("materials.mesh={law='chain-link', preset='65x5'}",)
    assert failures(*site, "checks.conventions.slenderness=none") == {}
    assert failures(*site)["slenderness under course 2"] == pytest.approx(2 / 3)
    checks = Run(BLOCK, *site, "checks.conventions.slenderness=none").summary["checks"]
    (sway,) = (entry for entry in checks["list"] if entry["name"] == "lasting sway")
    assert not sway["passes"]
    assert not checks["passes"]


def test_projecting_toe_counts_only_as_far_as_stone_spreads_a_load():
    cut = Checks(
        BLOCK, "model.courses=[{width=1.75, height=0.25}, {width=1.5, height=2.75}]", "checks.bearing=99"
    )
    strict = failures("model.courses=[{width=5, height=0.25}, {width=1.5, height=2.75}]", "checks.bearing=99")
    assert strict["bearing, without the projecting toe"] == pytest.approx(cut.factor("bearing"))


def test_ground_that_does_not_dilate_must_bear_with_davis_friction():
    davis = math.degrees(math.atan(math.sin(math.radians(34))))
    found = failures("checks.conventions.least_bearing=99")["bearing, with the soil's own dilation"]
    assert found == pytest.approx(Checks(BLOCK, f"materials.ground.friction={davis}")["bearing"])


def test_excavation_is_embedment_that_is_not_there():
    dug, shallow = (
        Checks(BLOCK, f"model.foundation={{material='ground', {keys}}}")
        for keys in ("embedment=1, excavation=0.75", "embedment=0.25")
    )
    assert dug["list"] == shallow["list"]


def test_soft_layer_under_a_firm_one_governs_bearing_and_is_simulated():
    layers = (
        "model.foundation={material='clay', layers=[{material='ground', thickness=1}]}",
        "materials.clay.cohesion=25e3",
    )
    found = Checks(BLOCK, *layers, "model.backfill=none")
    assert found["bearing_capacity"] == pytest.approx((math.pi + 2) * 25e3 * 3 / 2, rel=1e-6)
    run = Run(BLOCK, *layers, *SMALL)
    mesh = run.mesh()
    bricks = mesh.cell_data_dict["part"]["hexahedron"]
    heights = mesh.points[mesh.cells_dict["hexahedron"], 2]
    assert heights[np.array(run.summary["parts"])[bricks] == "clay"].max() == pytest.approx(-1)


def test_fill_below_the_crest_pushes_on_what_it_covers():
    assert Checks(BLOCK, "model.backfill.below_crest=1")["thrust"] == pytest.approx(18e3 * 4 / 6, rel=1e-5)
    stepped = "model.courses=[{width=1.5, height=1}, {width=1, height=1, setback=0}]"
    for drop in (0.3, 1, 1.3):
        run = Run(
            BLOCK, *SMALL, stepped, f"model.backfill.below_crest={drop}", "model.backfill.surcharge=5e3"
        )
        x, _, z = run.mesh().points.T
        assert z[x > 1.6].max() == pytest.approx(2 - drop)


def test_barrier_adds_its_force_and_its_moment_in_both():
    run = Run(BLOCK, *SMALL, "model.backfill=none", "model.barrier={force=2e3, height=1}")
    for found in (run.summary["checks"], run.summary["checks"]["simulated"]):
        assert found["shear_force"] == pytest.approx(2e3, rel=0.005)
        assert found["eccentricity"] == pytest.approx((2e3 * 3 - 17e3 * 0.25) / 42.5e3, abs=0.003)


def test_accidental_load_comes_and_goes_in_the_simulation():
    run = Run(
        BLOCK,
        *SMALL,
        "model.backfill=none",
        "model.barrier={force=2e3, action='accidental'}",
        "probes=[{name='R', group='foundation', quantity='reaction.x'}]",
    )
    pushes = {stage["name"]: stage["probes"]["R"] for stage in run.summary["stages"]}
    assert pushes["accidental load"] == pytest.approx(2e3, rel=0.01)
    assert abs(pushes["after the accident"]) < 20


@pytest.mark.parametrize("mesh", ["law='welded', preset='76x4'", "law='double-twist', preset='80x3'"])
def test_wall_at_the_end_of_its_life_is_one_of_thinner_wire(mesh):
    loss = 12e-6 * (40 - 2 - (0.245 / 7140 - 30e-6) / 4e-6)
    diameter = 4e-3 if "welded" in mesh else 3e-3
    twist = "" if "welded" in mesh else ", twist_strength=0.9"
    old = Run(
        BLOCK,
        *SMALL,
        f"materials.mesh={{{mesh}{twist}}}",
        "model.design_life={years=40, steel_loss='12 µm', coating='245 g/m2'}",
    ).summary
    thin = Run(
        BLOCK,
        *SMALL,
        f"materials.mesh={{{mesh}{twist}, wire_diameter={diameter - 2 * loss}}}",
        f"model.lacing.strength={20.4e3 * (1 - 2 * loss / 2.2e-3) ** 2}",
    ).summary
    assert [e["found"] for e in old["checks"]["list"] if "life" not in e["name"]] == pytest.approx(
        [e["found"] for e in thin["checks"]["list"]], rel=1e-3
    )
    assert old["wall"]["bulge"] == pytest.approx(thin["wall"]["bulge"], rel=1e-3)


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ("model.foundation.excavation=0.5", "undermine"),
        ("model.foundation.adhesion=1e3", "own cohesion"),
        ("model.foundation.surface={distance=[1], rise=[1]}", "rises above"),
        ("model.foundation={slope=10}", "needs the foundation to have a material"),
        ("model.foundation.berm=1", "no slope"),
        ("model.backfill.below_crest=3", "tenth"),
        ("checks.slip={centre=[1, 4], radius=3}", "under any wall"),
    ],
)
def test_site_that_makes_no_sense_is_refused(change, cause):
    assert cause in refusal(BLOCK, change)
