"""Bearing capacity, earth pressure and slopes."""

import math
from pathlib import Path

import meshio
import numpy as np
import pytest
from meshes import gmsh
from program import Run, jakago, refusal

PRANDTL = (2 + math.pi) * 100e3
GROUND = """
    Point(1) = {0, 0, 0, 0.5 * s};  Point(2) = {3, 0, 0, 0.05 * s};  Point(3) = {20, 0, 0, 2 * s};
    Point(4) = {20, -10, 0, 3 * s};  Point(5) = {0, -10, 0, 2 * s};
    Line(1) = {1, 2};  Line(2) = {2, 3};  Line(3) = {3, 4};  Line(4) = {4, 5};  Line(5) = {5, 1};
    Curve Loop(1) = {1:5};  Plane Surface(1) = {1};
"""
PLANE = """Physical Surface("clay") = {1};  Physical Curve("footing") = {1};
    Physical Curve("sides") = {3, 5};  Physical Curve("base") = {4};"""
SLAB = """e[] = Extrude {0, 0, 0.3} { Surface{1}; };  Physical Volume("clay") = {e[1]};
    Physical Surface("footing") = {e[2]};  Physical Surface("sides") = {e[4], e[6]};
    Physical Surface("base") = {e[5]};  Physical Surface("cuts") = {1, e[0]};"""
FOOTING = """
    model = {kind="file", path="mesh.msh"}
    materials.clay = {law="mohr-coulomb", young=2.571e8, poisson=0.2857, cohesion=1e5, friction=0}
    parts = [{group="clay", material="clay"}]
    stages = [{increments=2, loads=[{group="footing", displacement={y=-0.08}}]}]
    probes = [{name="load", group="footing", quantity="reaction.y"}]
    solver = {large_deformation=false, tolerance=1e-4}
    supports = [{group="sides", fix=["x"]}, {group="base", fix=["x", "y"]}, {group="base", fix=["z"]}]
"""


@pytest.mark.parametrize(
    ("cells", "recipe"), [("quadrilaterals", "Recombine Surface{1};"), ("triangles", "")]
)
def test_footing_bears_what_prandtl_found(cells, recipe, verify):
    gmsh("s = 1;" + GROUND + recipe + PLANE)
    verify(
        "Ground",
        f"Prandtl's footing on Gmsh's {cells}, Pa",
        -Run(FOOTING)["load"] / 3,
        PRANDTL,
        0.02,
        changed="small deformation, tolerance 1e-4",
    )


def test_tetrahedra_do_not_lock_under_the_footing(verify):
    gmsh("s = 2;" + GROUND + SLAB)
    run = Run(FOOTING, "supports.2.group=cuts")
    verify(
        "Ground",
        "Prandtl's footing on Gmsh's tetrahedra, Pa",
        -run["load"] / 0.9,
        PRANDTL,
        0.02,
        changed="small deformation, tolerance 1e-4",
    )


def test_footing_template_runs_on_such_a_mesh():
    gmsh("s = 3;" + GROUND + PLANE, name="ground.msh")
    assert Run(jakago("new", "file").stdout)["settlement"] < 0


@pytest.mark.parametrize("wall_friction", [0, 20])
def test_thrust_on_a_yielding_wall_is_coulombs(wall_friction, verify):
    run = Run(f"""
        materials.block = {{law="elastic", young=1e8, poisson=0.2}}
        materials.sand = {{law="mohr-coulomb", young=3e7, poisson=0.3, cohesion=0, friction=30, dilation=30, unit_weight=18e3}}
        stages = [{{increments=2, loads=[{{group="wall", displacement={{x=-0.01}}}}]}}]
        supports = [{{group="wall", fix=["x", "z"]}}]
        probes = [{{name="thrust", group="wall", quantity="reaction.x"}}]
        solver.large_deformation = false
        [model]
        kind = "wall"
        length = 0.1
        element_size = 0.1
        courses = [{{width=0.2, height=4}}]
        mesh = "none"
        infill = "block"
        backfill = {{material="sand", wall_friction={wall_friction}, extent=5}}
        foundation = {{base_friction=0}}
    """)
    phi, delta = math.radians(30), math.radians(wall_friction)
    level = (math.cos(phi) / (1 + math.sqrt(math.sin(phi + delta) * math.sin(phi) / math.cos(delta)))) ** 2
    verify(
        "Ground",
        f"Coulomb's thrust, wall friction {wall_friction}°, horizontal part, N/m",
        run["thrust"] / 0.1,
        level * 18e3 * 8,
        0.05,
        changed="small deformation, associated flow",
    )


ACADS = "crest=10, toe=5, depth=3"


def slope(shape, cohesion, friction, dilation):
    return (
        f"model={{kind='slope', material='soil', height=10, run=20, {shape}}}",
        f"materials.soil.cohesion={cohesion}",
        f"materials.soil.friction={friction}",
        f"materials.soil.dilation={dilation}",
    )


@pytest.mark.parametrize(
    ("name", "changes", "factor"),
    [
        ("Dawson's slope", (), 1.0),
        ("Griffiths and Lane's slope", slope("crest=12, depth=0", 10e3, 20, 0), 1.38),
        ("ACADS slope 1(a), associated flow", slope(ACADS, 3e3, 19.6, 19.6), 1.0),
    ],
)
def test_slopes_have_their_published_factors(name, changes, factor, verify):
    run = Run("slope", *changes)
    stands, fails = run.summary["safety_bracket"]
    assert 0 < fails - stands < 0.0101
    verify("Ground", f"{name}, factor of safety", run.summary["safety_factor"], factor, 0.03)

    mechanism = meshio.read(run.folder / "mechanism.vtu")
    moved = np.linalg.norm(mechanism.point_data["displacement"], axis=1)
    x, y, _ = mechanism.points.T
    assert moved[(x > 0.95 * x.max()) & (y < 2)].max() < 0.01 * moved.max()
    assert mechanism.point_data["displacement"][moved.argmax(), 0] < 0


@pytest.mark.slow
def test_soil_that_does_not_dilate_is_weaker_than_limit_equilibrium_says_but_above_davis_bound(verify):
    factor = Run("slope", *slope(ACADS, 3e3, 19.6, 0)).summary["safety_factor"]
    verify("Ground", "ACADS slope 1(a), no dilation, beside limit equilibrium", factor, 1.0)
    assert math.cos(math.radians(19.6)) < factor < 1


COARSE = ("model.element_size=1", "materials.soil.cohesion=25e3")


def test_safety_stage_leaves_the_state_as_it_found_it():
    plain = Run("slope", *COARSE, "stages=[{gravity=true}]")
    tried = Run("slope", *COARSE, "stages=[{gravity=true}, {analysis='safety'}]")
    assert tried.summary["state_hash"] == plain.summary["state_hash"]
    assert tried.summary["safety_factor"] > 1.2


def test_water_and_earthquake_each_lower_the_factor():
    dry, wet, shaken = (
        Run("slope", *COARSE, *change).summary["safety_factor"]
        for change in ((), ("stages.0.water={x=[0, 12], level=[0, 9]}",), ("stages.0.seismic={x=-0.2}",))
    )
    assert max(wet, shaken) < 0.9 * dry


def test_step_limit_gives_the_bracket_so_far_and_no_low_factor():
    whole = Run("slope", *COARSE).summary
    cut = Run("slope", *COARSE, f"solver.max_steps={whole['steps'] // 5}", status="undecided").summary
    stands, fails = cut["safety_bracket"]
    assert stands <= whole["safety_factor"]
    assert fails is None or fails > whole["safety_factor"]


def test_elastic_model_has_no_factor_of_safety():
    assert "nothing in the model has a strength" in refusal("tunnel", "stages=[{analysis='safety'}]")
    assert not Path("results").exists()


@pytest.mark.parametrize(("pull", "factor"), [(5e3, 2), (2e4, 0.5)])
def test_tension_cut_off_is_reduced_with_the_other_strengths(pull, factor):
    run = Run(
        f"""
        model = {{kind="box", size=[1, 1], divisions=[2, 2]}}
        materials.s = {{law="mohr-coulomb", young=5e7, poisson=0.3, cohesion=1e5, friction=30, tension=1e4}}
        parts = [{{group="all", material="s"}}]
        supports = [{{group="ymin", fix=["y"]}}, {{group="xmin", fix=["x"]}}]
        stages = [{{analysis="safety", loads=[{{group="ymax", pressure={-pull}}}]}}]
        """
    )
    assert run.summary["safety_factor"] == pytest.approx(factor, abs=0.01)


HELD_BLOCK = """
    model = {kind="box", size=[1, 1], divisions=[1, 1]}
    materials.clay = {law="von-mises", young=1e9, poisson=0.3, yield_stress=1e5}
    materials.strap = {law="elastic", young=1.5e7, poisson=0.3}
    parts = [
        {group="all", material="clay"},
        {group="xmin", material="strap", element="bar", section={shape="rectangle", width=0.1, height=0.1}},
        {group="xmax", material="strap", element="bar", section={shape="rectangle", width=0.1, height=0.1}},
    ]
    supports = [{group="ymin", fix=["y"]}, {group="xmin", fix=["x"]}]
    solver = {large_deformation=false}
"""


@pytest.mark.parametrize("pull", [1e5, 1.2e5])
@pytest.mark.parametrize("loaded_by_trials", [False, True])
def test_model_that_rests_only_after_moving_a_tenth_of_its_size_has_failed(pull, loaded_by_trials):
    """Elastic straps take whatever the yielding block sheds, so every trial could come to rest."""
    loads = f"loads=[{{group='ymax', pressure={-pull}}}]"
    stages = f"{{analysis='safety', {loads}}}" if loaded_by_trials else f"{{{loads}}}, {{analysis='safety'}}"
    run = Run(HELD_BLOCK, f"stages=[{stages}]")
    strength, straps = 2 / math.sqrt(3) * 1e5, 2 * 1.5e7 * 0.1**2
    stretch = 0.1 / math.sqrt(2)  # the free corner comes in as far as it goes up
    # What the straps took under the pull itself, at full strength, does not count.
    factor = strength / (min(pull, strength) - straps * stretch)
    assert run.summary["safety_factor"] == pytest.approx(factor, abs=0.01)

    assert run.summary["safety_is_limited"]
    assert run.summary["safety_limit"] == pytest.approx(0.1)
    for trial in run.summary["safety_trials"]:
        if trial["status"] == "converged" and trial["factor"] > 1:
            # This is in small strain, and the straps stretch by up to 7%.
            shed = max(min(pull, strength) - strength / trial["factor"], 0)
            assert trial["displacement"] == pytest.approx(math.sqrt(2) * shed / straps, rel=0.03, abs=2e-4)
        assert (trial["status"] == "collapsed") == (trial["displacement"] > 0.1)
    page = (run.folder / "report.html").read_text()
    assert "factor against displacement" in page
    assert "that limit sets the factor" in page


def test_solid_that_hardens_is_held_to_the_same_limit():
    run = Run(
        HELD_BLOCK,
        "parts=[{group='all', material='clay'}]",
        "materials.clay.hardening=3e-4",
        "stages=[{loads=[{group='ymax', pressure=-1e5}]}, {analysis='safety'}]",
    )
    strength, hardening = 2 / math.sqrt(3) * 1e5, 4 / 3 * 3e-4 * 1e9  # both in plane strain
    factor = (strength + hardening * 0.1 / math.sqrt(2)) / 1e5  # it divides the whole of the hardening curve
    assert run.summary["safety_factor"] == pytest.approx(factor, abs=0.01)
    assert (run.summary["safety_limit"], run.summary["safety_is_limited"]) == (pytest.approx(0.1), True)


def test_factor_of_solids_does_not_depend_on_their_stiffness():
    stiff, soft = (
        Run("slope", *COARSE, f"materials.soil.young={young}").summary["safety_factor"]
        for young in (1e9, 5e5)
    )
    assert soft == pytest.approx(stiff, abs=0.0101)


@pytest.mark.parametrize(
    "case",
    [
        ("slope", *COARSE),
        ("wall", "model.section=true", "model.element_size=0.5", "stages=[{analysis='safety'}]"),
    ],
)
def test_factor_moves_by_under_a_percent_when_the_search_starts_elsewhere(case):
    usual = Run(*case).summary["safety_factor"]
    for first in (0.77, 1.23):
        moved = Run(*case, f"solver.tuning.first_factor={first}").summary
        assert moved["safety_trials"][0]["factor"] == first
        assert moved["safety_factor"] == pytest.approx(usual, rel=0.01)
        assert any("Do not design with this run" in warning for warning in moved["warnings"])
