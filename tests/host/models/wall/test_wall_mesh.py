"""A wall's default mesh gives the answer of a fine one. studies/mesh_study.py does the same for 30 walls."""

import math

import pytest
from mesh_study import SETTINGS
from ordinary_walls import ordinary_wall
from program import Run, jakago, refusal, scene_file

MESH = "A wall's mesh"
MESHES = {
    "chain-link": "title=chain-link",
    "welded": "materials.mesh={law='welded', preset='76x4'}",
    "double-twist": "materials.mesh={law='double-twist', preset='80x2.7'}",
}
ONE_BASKET = (
    "model.section=true",
    "model.courses=[{width=1, height=1}]",
    "model.foundation=none",
    "model.frame=none",
    "model.backfill.surcharge=0",
)
TIES = "model.ties={material='steel', diameter='3 mm'}"


def basket(mesh, *changes):
    return Run("wall", *ONE_BASKET, MESHES[mesh], *changes).summary


@pytest.mark.parametrize("number", [5, 10, 20])
def test_default_answer_is_that_of_a_fine_mesh_and_a_slow_ramp(number):
    default, fine = (Run(ordinary_wall(number), *SETTINGS[name]).summary for name in ("default", "reference"))
    assert fine["elements"] > 1.4 * default["elements"]
    found, expected = default["wall"], fine["wall"]
    assert found["bulge"] == pytest.approx(expected["bulge"], rel=0.15)
    assert found["mesh_utilisation"] == pytest.approx(expected["mesh_utilisation"], rel=0.2)
    assert found["sway"] == pytest.approx(expected["sway"], rel=0.15, abs=1e-3)
    for name in ("bulge", "mesh_utilisation", "sway", "settlement"):
        assert abs(found[name] - expected[name]) <= default["errors"][f"wall.{name}"]


@pytest.mark.parametrize(
    "mesh",
    ["double-twist", *(pytest.param(name, marks=pytest.mark.slow) for name in ("welded", "chain-link"))],
)
def test_ties_cut_the_bulge_as_they_do_on_the_finest_mesh(mesh, verify):
    default, finest = (
        basket(mesh, TIES, *size)["wall"]["bulge"] / basket(mesh, *size)["wall"]["bulge"]
        for size in ([], ["model.element_size=0.0625"])
    )
    assert finest < 0.5
    what = f"share of the bulge that ties take away, {mesh}: default against 0.0625 m"
    verify(MESH, what, 1 - default, 1 - finest, 0.1, basis="ourselves")


@pytest.mark.parametrize(("changes", "span"), [([], 1), ([TIES], 1 / 3)])
def test_slack_alone_bulges_a_span_as_a_parabola_of_that_length(changes, span, verify):
    rigid_fill = "materials.stone={law='elastic', young='200 MPa', poisson=0.2, unit_weight=17e3}"
    found = basket("welded", rigid_fill, "model.slack=1 %", *changes)["wall"]["bulge"]
    verify(
        MESH,
        f"1% of slack on a span of {span:.2f} m, mm",
        1e3 * found,
        1e3 * span * math.sqrt(3 * 0.01 / 8),
        0.002,
    )


@pytest.mark.parametrize("mesh", MESHES)
def test_pretension_pulls_on_the_ends_with_all_four_long_panels(mesh):
    found = basket(
        mesh,
        "model.backfill=none",
        "materials.stone={law='elastic', young='50 GPa', poisson=0, unit_weight=17e3}",
        "model.pretension=2 kN/m",
        "groups=[{name='end', y=0}]",
        "probes=[{name='pull', group='end', quantity='reaction.y', reduce='sum'}]",
    )
    assert found["probes"]["pull"] == pytest.approx(-4 * 2e3, rel=0.02)


def test_slack_adds_to_the_bulge_and_pulling_taut_takes_from_it():
    slack, usual, taut = (
        basket("chain-link", change)["wall"]["bulge"]
        for change in ("model.slack=0.5 %", "model.slack=0", "model.pretension=4 kN/m")
    )
    assert slack > 1.3 * usual > 1.3 * 1.2 * taut


def test_a_course_can_be_taut_in_a_slack_wall_that_is_later_dug_out():
    found = Run(
        "wall",
        "model.section=true",
        "model.element_size=0.5",
        "model.slack=2 %",
        "model.courses.0.pretension=4 kN/m",
        "stages=[{remove='course3'}]",
        "model.backfill=none",
    ).summary["wall"]["baskets"]
    assert found[0]["bulge"] < 0.04 < math.sqrt(3 * 0.02 / 8) < found[1]["bulge"]


def test_groups_bounded_by_lines_of_an_even_grid_keep_their_extent():
    """None of these bounds is a line that the graded mesh would have by itself."""
    found = Run(
        "wall",
        "model.section=true",
        "model.batter=0",
        "model.courses=[{width=2, height=1}]",
        "model.backfill={material='sand'}",
        MESHES["welded"],
        "groups=[{name='strip', x=[1.5, 1.75], y=[0.25, 0.5], z=1}, {name='band', x=0, z=[0.25, 0.5]}]",
        "stages=[{loads=[{group='strip', pressure=1.6e3}, {group='band', pressure=1e2}]}]",
        "solver.tolerance=1e-3",
    ).summary
    assert found["applied"][0] == pytest.approx(0.25 * 1e2, rel=0.02)
    unloaded = 2 * 17.5e3 + 2 * 18e3 + 19e3 * 3 * 7
    assert -found["applied"][2] - unloaded == pytest.approx(1.6e3 * 0.25 * 0.25, rel=0.02)


def test_wall_reports_the_mean_over_a_patch_and_the_worst_element_beside_it():
    run = Run("wall", *ONE_BASKET, MESHES["double-twist"])
    mesh = run.summary["mesh"]
    assert mesh["peak_utilisation"] == pytest.approx(
        run.mesh().cell_data_dict["peak_utilisation"]["triangle"].max()
    )
    assert 0.5 * mesh["peak_utilisation"] < mesh["utilisation"] < mesh["peak_utilisation"]
    assert run.summary["wall"]["mesh_utilisation"] == mesh["utilisation"]


@pytest.mark.parametrize(
    ("changes", "cause"),
    [
        (["materials.stone.particle_size=150"], 'Did you mean "150 mm"'),
        (["materials.stone.particle_size=0"], "particle_size"),
        (["materials.steel.particle_size=0.1"], "particle_size"),
        (["model.slack=1"], "model.slack"),
        (["model.slack=0.01", "model.pretension=1e3"], "no slack"),
        (["model.pretension=500 kN/m"], "no more than"),
        (["model.mesh=none", "model.slack=0.01"], "no mesh"),
    ],
)
def test_stone_or_tightness_that_cannot_be_is_refused(changes, cause):
    assert cause in refusal("wall", *changes)


def test_stone_that_would_fall_through_the_mesh_gets_a_warning():
    done = jakago("check", scene_file("wall"), "--set", "materials.stone.particle_size=2 mm")
    assert (done.returncode, "fall through" in done.stderr) == (0, True)
