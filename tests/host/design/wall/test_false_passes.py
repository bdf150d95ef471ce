"""Walls that look sound and are not. Each expected value is by hand, or from the same load given another way."""

import math

import pytest
from design import Checks
from program import Run, jakago, refusal, rows, scene_file, with_changes

WALL = """
[model]
kind = "wall"
length = 8
section = true
batter = 6
mesh = "mesh"
infill = "stone"
courses = [{width=2, height=1}, {width=1.5, height=1}, {width=1, height=1}]
backfill = {material="sand", surcharge=10e3}
foundation = {material="ground"}

[materials]
mesh = {law="welded", preset="76x5"}
steel = {law="von-mises", young=2.05e11, poisson=0.3, yield_stress=3.5e8}
pad = {law="elastic", unit_weight=20e3, young=1e8, poisson=0.3}
stone = {law="mohr-coulomb", unit_weight=17.5e3, young=2e7, poisson=0.3, cohesion=0, friction=42, dilation=10}
sand = {law="mohr-coulomb", unit_weight=18e3, young=3e7, poisson=0.3, cohesion=0, friction=30}
ground = {law="mohr-coulomb", unit_weight=19e3, young=6e7, poisson=0.3, cohesion=15e3, friction=32}
clay = {law="mohr-coulomb", unit_weight=17e3, young=8e6, poisson=0.3, cohesion=20e3, friction=0}
"""
SHORT_TERM = "checks.short_term=true"
DA1 = "checks.code=eurocode-7-da1"
SAFETY = "stages=[{analysis='safety'}]"
ROUGH = "model.backfill.wall_friction=30"


def courses(*widths, more=""):
    return f"model.courses=[{', '.join(f'{{width={width}, height=1{more}}}' for width in widths)}]"


def failing(found):
    return {entry["name"] for entry in found["list"] if entry["verdict"] == "fails"}


def gaps(found):
    return " ".join(f"{gap['what']}. {gap['remedy']}" for gap in found["not_shown"])


HILLSIDE = [
    courses(3, 2.5, 1.5),
    "model.backfill={material='sand', slope=20, slope_length=30}",
    "materials.sand.friction=34",
    "materials.sand.unit_weight=19e3",
    "model.foundation={material='clay', layers=[{material='ground', thickness=6}]}",
    SHORT_TERM,
]


@pytest.mark.quick
def test_the_plain_wall_passes_and_leaves_only_harmless_things_unchecked():
    found = Checks(WALL)
    assert (found["verdict"], found["not_shown"]) == ("passes", [])
    assert found["unchecked"] == ["sway", "bulge", "settlement", "corrosion"]


@pytest.mark.quick
def test_circles_reach_through_a_whole_hillside():
    found = Checks(WALL, *HILLSIDE, "model.foundation.depth=20")
    assert failing(found) == {"slip circle", "slip surface"}
    assert found.factor("slip circle") == pytest.approx(0.95, abs=0.05)
    assert found["slip"]["bishop_circle"]["entry"][0] > 33
    # With no firm base, circles deepen toward Taylor's limit for a step of 13.9 m on clay.
    assert 5.52 * 20 / (19 * 13.9) < Checks(WALL, *HILLSIDE).factor("slip circle") < 0.75
    gentler = ["model.backfill.slope_length=25", "model.foundation.embedment=0.5"]
    assert Checks(WALL, *HILLSIDE, *gentler, DA1)["verdict"] == "fails"


def test_safety_stage_has_the_ground_that_the_circles_need():
    rock = "model.foundation={material='pad', layers=[{material='ground', thickness=6}, {material='clay', thickness=14}]}"
    run = Run(WALL, *HILLSIDE, rock, "materials.clay.cohesion=28e3", SAFETY, "model.element_size=0.5")
    checks = run.summary["checks"]
    assert run.summary["safety_factor"] == pytest.approx(checks["slip"]["spencer"], rel=0.12)
    assert run.summary["safety_factor"] < 1.5


@pytest.mark.quick
def test_a_slope_above_the_wall_is_searched_by_itself():
    """Taylor's number for a cut of 45 deg in soil with a friction of 20 deg is 0.062."""
    cut = ["model.backfill={material='sand', slope=45, slope_length=8}", "materials.sand.friction=20"]
    cohesion = f"materials.sand.cohesion={0.062 * 18e3 * 8}"
    found = Checks(WALL, courses(1), "model.batter=0", "model.foundation={}", *cut, cohesion)
    assert found.factor("slip circle") == pytest.approx(1, abs=0.03)


@pytest.mark.parametrize(
    ("staged", "own"),
    [
        ("loads=[{group='surface', pressure=60e3}]", "model.backfill.surcharge=70e3"),
        ("seismic={x=-0.3}", "model.earthquake.horizontal=0.3"),
    ],
)
def test_a_stages_load_is_checked_and_sized_for_as_the_walls_own_is(staged, own):
    stages = f"stages=[{{{staged}}}]"
    found, expected = Checks(WALL, ROUGH, stages), Checks(WALL, ROUGH, own)
    assert found["verdict"] == "fails"
    assert found["sliding"] == pytest.approx(expected["sliding"], rel=1e-3)
    sized = [
        jakago("size", scene_file(WALL), "--set", change).stdout.split("\n")[0] for change in (stages, own)
    ]
    assert sized[0] == sized[1]
    assert "lightest" in sized[0]


@pytest.mark.quick
def test_pressures_of_stages_add_up_and_count_though_they_are_taken_off_again():
    stages = ", ".join(f"{{loads=[{{group='crest', pressure={p}}}]}}" for p in (2e4, 3e4, -5e4))
    own = Checks(WALL, "model.crest_load=5e4", "model.crest_load_action=variable")
    assert Checks(WALL, f"stages=[{stages}]")["list"] == own["list"]


def test_a_load_that_the_checks_cannot_take_needs_a_safety_stage_after_it():
    push = "{name='push', loads=[{group='crest', force=[-500, 0, 0]}]}"
    found = Checks(WALL, f"stages=[{push}]")
    assert found["verdict"] == "not shown"
    assert 'the load on "crest" in the stage "push"' in gaps(found)
    done = jakago("size", scene_file(WALL), "--set", f"stages=[{push}]")
    assert (done.returncode, '"push"' in done.stderr) == (2, True)
    coarse = "model.element_size=0.5"
    assert Run(WALL, coarse, f"stages=[{{analysis='safety'}}, {push}]").summary["checks"]["not_shown"]
    assert not Run(WALL, coarse, f"stages=[{push}, {{analysis='safety'}}]").summary["checks"]["not_shown"]


@pytest.mark.quick
def test_a_pad_does_not_hide_the_clay_under_it():
    pad = "model.foundation={material='clay', base_friction=30, layers=[{material='pad', thickness=0.15}]}"
    found = Checks(WALL, pad, "materials.clay.cohesion=8e3", SHORT_TERM)
    assert {"bearing", "slip circle"} <= failing(found)
    assert found.factor("bearing") < (2 + math.pi) * 8e3 * 1.15 / found["pressure"]
    on_sand = Checks(WALL, pad, "model.foundation.material=ground")
    assert (on_sand["verdict"], 'bearing on "pad"' in gaps(on_sand)) == ("not shown", True)
    assert Checks(WALL, pad, "model.foundation.material=ground", "model.foundation.bearing_capacity=9e5")[
        "passes"
    ]


@pytest.mark.quick
@pytest.mark.parametrize(
    "less", ["model.batter=6", "model.lacing=none", "model.ties={material='steel', diameter=0.0016}"]
)
def test_less_wire_does_not_pass(less):
    rusted = ["materials.mesh.preset=76x3", "model.design_life.years=60", "materials.sand.friction=34"]
    assert "lacing under course 2" in failing(Checks(WALL, courses(3, 2, 1.5, 1, 1), *rusted, less))


@pytest.mark.quick
def test_stone_with_no_mesh_fails():
    assert "mesh of course 3" in failing(Checks(WALL, "model.mesh=none"))


@pytest.mark.quick
def test_every_stretch_counts_though_one_section_is_meshed():
    stepped = (
        "model.courses=[{width=2.5, height=1, to=6}, {width=1, height=1}, {width=1, height=1},"
        " {width=1, height=0.9, from=6}]"
    )
    found = Checks(WALL, "model.length=12", stepped)
    assert found["verdict"] == "fails"
    assert found["governing"].endswith(", from 6 to 12 m")
    assert found["usage"] == Checks(WALL, "model.length=12", stepped, "model.section=false")["usage"]


@pytest.mark.quick
def test_water_behind_puts_none_in_front():
    found = Checks(WALL, ROUGH, "model.water.level=2")
    assert found["list"] == Checks(WALL, ROUGH, "model.water={level=2, front=0}")["list"]
    assert "sliding" in failing(found)


@pytest.mark.quick
def test_wall_friction_is_two_thirds_of_the_fills_and_never_more_than_all():
    assert Checks(WALL)["thrust"] == pytest.approx(Checks(WALL, "model.backfill.wall_friction=20")["thrust"])
    assert Checks(WALL, "model.backfill.wall_friction=40")["sliding"] == Checks(WALL, ROUGH)["sliding"]


@pytest.mark.quick
def test_cohesive_fill_has_a_least_pressure_and_clay_a_wet_crack():
    upright = ["model.batter=0", "model.backfill={material='sand', wall_friction=0}"]
    stiff = Checks(WALL, *upright, "materials.sand.cohesion=35e3", "materials.sand.friction=20")
    assert stiff["thrust"] == pytest.approx(18e3 * 3**2 / 6, rel=1e-3)
    clay = [*upright, "materials.sand.cohesion=35e3", "materials.sand.friction=0", SHORT_TERM]
    found = Checks(WALL, *clay, courses(1.5, 1, 0.5))
    assert found["thrust"] == pytest.approx(9807 * 3**2 / 2, rel=1e-3)
    assert "sliding" in failing(found)


@pytest.mark.quick
def test_clay_needs_its_drained_strength_unless_only_the_short_term_matters():
    clay = [DA1, "model.foundation={material='clay', embedment=0.5}", "materials.clay.cohesion=60e3"]
    found = Checks(WALL, *clay)
    assert (found["verdict"], "checks.short_term" in gaps(found)) == ("not shown", True)
    assert jakago("check", scene_file(WALL), "--strict", *with_changes(clay)).returncode == 5
    assert Checks(WALL, *clay, SHORT_TERM)["passes"]
    assert "bearing" in failing(
        Checks(WALL, *clay, "materials.clay.friction=21", "materials.clay.cohesion=0")
    )


def test_no_run_passes_on_the_undrained_settlement_of_clay():
    clay = ["model.foundation={material='clay', embedment=0.5}", "materials.clay.cohesion=60e3"]
    run = Run(WALL, courses(2.5, 1.5), DA1, *clay, "checks.settlement=0.05")
    assert run.summary["checks"]["verdict"] == "not shown"


@pytest.mark.parametrize(("depth", "thickness", "friction"), [(0.3, 0.5, 5), (0.6, 0.05, 5), (1.5, 0.5, 12)])
def test_a_slip_surface_follows_a_thin_weak_layer_as_strength_reduction_does(depth, thickness, friction):
    layers = f"[{{material='ground', thickness={depth}}}, {{material='clay', thickness={thickness}}}]"
    seam = [
        f"model.foundation={{material='ground', embedment=0.5, layers={layers}}}",
        "model.backfill={material='sand', slope=15, slope_length=20}",
        *(
            f"materials.clay.{key}"
            for key in (f"friction={friction}", f"dilation={friction}", "cohesion=2e3")
        ),
        *(f"materials.{key}" for key in ("sand.dilation=30", "ground.dilation=32")),
    ]
    run = Run(WALL, *seam, SAFETY, "model.element_size=0.5").summary
    slip = run["checks"]["slip"]
    assert slip["least"] == pytest.approx(run["safety_factor"], rel=0.1)
    assert slip["bishop"] > 1.1 * slip["least"]
    assert min(level for _, level in slip["surface"]) == pytest.approx(-depth - thickness, abs=thickness)


@pytest.mark.quick
@pytest.mark.parametrize(
    ("change", "named"),
    [
        ("checks.combinations.usual.bearing=none", "`bearing`"),
        ("checks.slip={centre=[0, 5], radius=7}", "[checks.slip] leaves out"),
        ("checks.slip.ru=0.05", "model.water"),
        ("model.backfill.surcharge=10", "model.backfill.surcharge"),
        ("materials.sand.unit_weight=18", "materials.sand.unit_weight"),
    ],
)
def test_a_check_that_cannot_be_made_says_what_to_supply(change, named):
    found = Checks(WALL, change)
    assert (found["verdict"], named in gaps(found)) == ("not shown", True)
    assert "Not shown" in found.sheet


@pytest.mark.quick
def test_a_load_near_the_wall_must_be_simulated():
    load = "model.backfill.loads=[{distance=2, width=2, pressure=1e4}]"
    assert "Raise backfill.extent" in refusal(WALL, load, "model.backfill.extent=2.5")


def test_simulated_lacing_frames_and_ties_are_held_to_the_limit_of_mesh():
    weak = ["model.lacing.strength=17e3", "model.crest_load=4e4", "model.batter=0"]
    bars = [f"model.{name}={{material='steel', diameter=0.001}}" for name in ("frame", "ties")]
    summary = Run(
        WALL, courses(1.5, 1), "materials.sand.friction=34", "model.element_size=0.5", *weak, *bars
    ).summary
    entries = {entry["name"]: entry for entry in summary["checks"]["list"]}
    for name in ("lacing", "frame", "tie"):
        entry = entries[f"{name} utilisation"]
        assert (entry["found"], entry["limit"]) == (
            summary["wall"][f"{name}_utilisation"],
            pytest.approx(2 / 3),
        )
    assert not entries["tie utilisation"]["passes"]


@pytest.mark.parametrize(
    ("mesh", "load"), [("{law='welded', preset='76x3'}", 6e4), ("{law='double-twist', preset='80x2.7'}", 1e4)]
)
def test_classical_check_of_the_face_bounds_the_simulated_one(mesh, load):
    loaded = [courses(1.5, 1, 0.5), "model.batter=0", "materials.sand.friction=34"]
    checks = Run(WALL, *loaded, f"model.crest_load={load}", f"materials.mesh={mesh}").summary["checks"]
    classical = max(entry["usage"] for entry in checks["list"] if entry["name"].startswith("mesh of"))
    (simulated,) = (entry["usage"] for entry in checks["list"] if entry["name"] == "mesh utilisation")
    assert classical > 0.9 * simulated


@pytest.mark.quick
def test_a_load_on_the_backfill_adds_nothing_to_a_tails_grip():
    tails = courses(1, 1, 1, 1, more=", tail={length=3.7, strength=5e4}")
    site = [tails, DA1, "model.batter=0", "model.earthquake.horizontal=0.1", "materials.sand.friction=34"]
    name = "pull-out of tail 4, in the earthquake"
    before = Checks(WALL, *site).entry(name)
    after = Checks(WALL, *site, "model.backfill.loads=[{distance=1, width=1, pressure=25e3}]").entry(name)
    assert after["resistance"] <= before["resistance"]
    assert after["usage"] >= before["usage"]


@pytest.mark.quick
def test_stronger_tails_are_never_worse():
    site = ["checks.code=aashto-lrfd", "model.earthquake.horizontal=0.15", "materials.sand.friction=34"]
    weak, strong = (
        Checks(WALL, courses(*8 * [0.9], more=f", tail={{length=5.6, strength={strength}}}"), *site)["list"]
        for strength in (3e4, 9e4)
    )
    for before, after in zip(weak, strong, strict=True):
        assert after["usage"] <= before["usage"] * 1.001 + 1e-9, before["name"]


@pytest.mark.quick
def test_a_tail_is_held_by_the_weight_on_it_or_by_its_stated_connection():
    tails = courses(1, 1, more=", tail={length=3, strength=5e4, friction=25}")
    clamped = Checks(WALL, tails).entry("connection of tail 2")["resistance"]
    assert clamped == pytest.approx(2 * 17.5e3 * math.tan(math.radians(25)) + 20.4e3)
    assert "connection of tail 2" in failing(Checks(WALL, tails, "model.courses.1.tail.connection=2e3"))


@pytest.mark.quick
def test_head_across_the_wall_is_checked_for_piping():
    river = [
        courses(2.5, 2, 1.5),
        DA1,
        "model.water={level=2.5, front=0.8}",
        "model.foundation.embedment=0.2",
    ]
    found = Checks(WALL, *river)
    assert found.factor("piping", "DA1-1") == pytest.approx(0.3 / (1.7 / 2.7))
    silt = Checks(WALL, *river, "materials.ground.permeability=1e-7")
    assert silt.factor("piping", "DA1-1") == pytest.approx(0.2 / (1.7 / 2.7))


@pytest.mark.quick
def test_an_apron_is_no_rigid_base():
    upper = "{width=2, height=1}, {width=1.5, height=1}"
    apron, cut = (
        Checks(
            WALL,
            "model.batter=0",
            f"model.courses=[{{width={width}, height=0.3}}, {{width=2.5, height=1}}, {upper}]",
        )
        for width in (5.5, 2.8)
    )
    for factor in ("sliding", "overturning", "bearing"):
        assert apron[factor] == pytest.approx(cut[factor]), factor


@pytest.mark.quick
def test_eurocode_keeps_a_wall_in_service_to_the_middle_third():
    found = Checks(WALL, DA1, "model.batter=0", courses(1.5, 1.5, 1, more=", setback=0"))
    assert found.entry("eccentricity", "characteristic")["limit"] == pytest.approx(1.5 / 6)
    assert "eccentricity" in failing(found)


def test_a_wall_that_gives_way_under_its_toe_long_before_any_circle_fails():
    site = [
        "checks.code=eurocode-7-da2",
        "model.batter=0",
        "model.backfill={material='sand', surcharge=1e4, slope=14, slope_length=12}",
        *(f"materials.{key}" for key in ("sand.friction=36", "ground.friction=33", "ground.cohesion=2e3")),
    ]
    assert failing(Checks(WALL, *site)) == {"bearing, with reduced strength", "slip surface"}
    assert Run(WALL, *site, SAFETY).summary["safety_factor"] < 0.92 * 1.35 * 1.1


@pytest.mark.quick
def test_free_water_draws_away_from_the_face_in_an_earthquake():
    """Westergaard's force is 7/12 kh γw H². With no backfill, there is water on both faces."""
    pool = ["model.batter=0", "model.backfill=none", "model.water={level=2, front=2}"]
    found = Checks(WALL, *pool, "model.earthquake.horizontal=0.1")
    assert found["shear_force"] == pytest.approx(0.1 * (4.5 * 17.5e3 + 2 * 7 / 12 * 9807 * 2**2), rel=1e-3)


@pytest.mark.quick
def test_passive_resistance_falls_in_an_earthquake():
    """Mononobe and Okabe's coefficient for 30 deg, a smooth wall and kh = 0.2 is 2.63, where Rankine's is 3."""
    buried = [
        "model.batter=0",
        "model.foundation={material='sand', embedment=1}",
        "model.earthquake.horizontal=0.2",
    ]
    bare, held = (Checks(WALL, *buried, f"checks.passive={share}") for share in (0, 1))
    for name, coefficient in (("sliding", 3), ("sliding, in the earthquake", 2.63)):
        gain = held.entry(name)["resistance"] - bare.entry(name)["resistance"]
        assert gain == pytest.approx(coefficient * 18e3 / 2, rel=3e-3)


@pytest.mark.quick
def test_a_scan_counts_its_invalid_draws_as_failures():
    varied = ["--vary", "materials.ground.cohesion=normal(5 kPa, 6 kPa)", "--samples", "100"]
    changes = with_changes([ROUGH, "materials.ground.friction=29"])
    done = jakago("scan", scene_file(WALL), "--checks-only", *varied, *changes, "-o", "out")
    table = rows("out/scan.csv")
    invalid = sum(row["status"] == "invalid" for row in table)
    failed = sum(row["checks.verdict"] == "fails" for row in table)
    assert invalid == pytest.approx(100 * 0.202, abs=1)
    assert f"{invalid + failed} of 100 variants" in done.stdout
