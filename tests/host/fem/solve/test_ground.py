"""Initial stress, water, construction and excavation."""

import math

import numpy as np
import pytest
from meshes import gmsh
from program import Run, refusal

MODULUS = 3e7 * 0.7 / (1.3 * 0.4)
LAYERS = """
    model = {kind="box", size=[2, 10], divisions=[2, 10]}
    groups = [{name="upper", y=[6, 10]}, {name="lower", y=[0, 6]}, {name="joint", y=6}]
    materials.sand = {law="mohr-coulomb", young=3e7, poisson=0.3, cohesion=0, friction=30, unit_weight=20e3}
    materials.fill = {law="elastic", young=3e7, poisson=0.3, unit_weight=15e3}
    parts = [{group="lower", material="sand"}, {group="upper", material="fill"}]
    supports = [{group="xmin", fix=["x"]}, {group="xmax", fix=["x"]}, {group="ymin", fix=["y"]}]
    stages = [{initial_stress={k0=0.6}}]
    probes = [{name="joint", group="joint", quantity="displacement.y"}, {name="base", group="ymin", quantity="reaction.y"},
              {name="vertical", at=[0.5, 0.5], quantity="stress.yy"}, {name="level", at=[0.5, 0.5], quantity="stress.xx"}]
    solver.large_deformation = false
"""


@pytest.mark.parametrize(("level", "buoyancy"), [(-1, 0), (4, 3.5), (4.5, 4), (30, 9.5)])
def test_ground_at_rest_has_its_effective_overburden_and_does_not_move(level, buoyancy):
    run = Run(LAYERS, f"stages.0.water.level={level}")
    assert run["vertical"] == pytest.approx(-(4 * 15e3 + 5.5 * 20e3 - buoyancy * 9810), rel=1e-4)
    assert run["level"] == pytest.approx(0.6 * run["vertical"], rel=1e-4)
    assert abs(run["joint"]) < 1e-7


def test_ground_at_rest_on_tetrahedra_hardly_moves():
    gmsh('SetFactory("OpenCASCADE"); Box(1) = {0, 0, 0, 2, 2, 4}; Mesh.MeshSizeMax = 1;')
    run = Run("""
        model = {kind="file", path="mesh.msh"}
        groups = [{name="a", x=0}, {name="b", x=2}, {name="c", y=0}, {name="d", y=2}, {name="base", z=0}]
        supports = [{group="a", fix="x"}, {group="b", fix="x"}, {group="c", fix="y"}, {group="d", fix="y"}, {group="base", fix="z"}]
        materials.sand = {law="mohr-coulomb", young=3e7, poisson=0.3, cohesion=1e3, friction=30, unit_weight=20e3}
        parts = [{group="all", material="sand"}]
        stages = [{initial_stress={k0="jaky"}}]
        probes = [{name="level", group="all", quantity="stress.xx"}, {name="sunk", group="all", quantity="displacement.z"}]
    """)
    assert run["level"] == pytest.approx(-0.5 * 20e3 * 2, rel=0.01)
    assert abs(run["sunk"]) < 0.01 * 20e3 * 16 / (3 * MODULUS)


def test_excavation_heaves_and_refilling_undoes_it():
    run = Run(
        LAYERS,
        "materials.sand.cohesion=1e6",
        "stages=[{initial_stress={k0=0.6}}, {remove=['upper']}, {add=['upper']}]",
    )
    assert run.history("joint") == pytest.approx([0, 60e3 * 6 / MODULUS, 0], abs=1e-6)
    assert run.history("base") == pytest.approx([360e3, 240e3, 360e3], rel=1e-4)
    assert [len(run.mesh(frame).cells_dict["quad"]) for frame in range(3)] == [20, 12, 20]


def test_added_layer_is_absent_until_its_stage_and_starts_unstressed():
    run = Run(LAYERS, "stages=[{gravity=true, datum=true}, {add='upper'}]")
    assert run.history("base") == pytest.approx([240e3, 360e3], rel=1e-4)
    assert run["joint"] == pytest.approx(-60e3 * 6 / MODULUS, rel=1e-3)


def test_load_goes_with_the_ground_that_it_stood_on():
    run = Run(
        LAYERS,
        "stages=[{loads=[{group='ymax', pressure=1e4}]}, {remove='upper', loads=[{group='joint', pressure=3e3}]}]",
    )
    assert run.history("base") == pytest.approx([2e4, 6e3], rel=1e-3)


def test_lowering_the_water_settles_the_ground():
    run = Run(LAYERS, "stages=[{initial_stress={k0=0.6}, water={level=6}}, {water='none'}]")
    assert run["joint"] == pytest.approx(-9810 * 36 / 2 / MODULUS, rel=1e-3)


def test_pseudo_static_load_is_a_share_of_the_weight():
    run = Run(LAYERS, "stages=[{gravity=true}, {seismic={x=0.05, y=0.1}}]")
    assert run.summary["reaction"] == pytest.approx([-18e3, 324e3, 0], rel=1e-3)


def test_hourglass_forces_leave_stressed_and_distorted_ground_at_rest():
    run = Run("tunnel-bare", "model.support_pressure=100 tf/m2", "solver.large_deformation=true")
    assert np.abs(run.mesh().point_data["displacement"]).max() < 1e-6


def test_sheet_pile_leans_into_the_pit_and_bends_as_active_pressure_demands(verify):
    """At the floor of the pit the moment is that of the active pressure on 4 m of a perfectly rough wall.

    Coulomb's wedge bounds that from below, and Lancellotta's stress field from above. Cohesion enters by the
    theorem of corresponding states.
    """
    run = Run("sheet-pile")
    assert np.all(np.diff(run.history("head")[1:]) < 0)
    phi = math.radians(32)
    wedge = (math.cos(phi) / (1 + math.sqrt(2) * math.sin(phi))) ** 2
    stress_field = (1 - math.sin(phi)) * math.exp(-(math.pi / 2 - phi) * math.tan(phi))
    least, most = (
        k * 18e3 * 4**3 / 6 - (1 - k) * 2e3 / math.tan(phi) * 4**2 / 2 for k in (wedge, stress_field)
    )
    mesh = run.mesh()
    foot = mesh.points[mesh.cells_dict["line"], 1].min(axis=1)
    moment = mesh.cell_data_dict["bending_moment"]["line"][np.isclose(foot, 12)].item()
    what = "sheet pile's moment at the floor of the pit, against the middle of its two bounds, N m/m"
    verify("Beams and bolts", what, moment, (least + most) / 2, (most - least) / (most + least))
    assert run["moment"] > moment


def test_ground_in_front_of_a_wall_can_be_dug_out_by_its_bounds():
    trench = ("model.length=0.5", "groups=[{name='trench', x=[-3, -1], z=[-0.3, 0]}]")
    run = Run("wall", *trench, "stages=[{remove='trench'}]")
    assert len(run.mesh().cells_dict["hexahedron"]) < len(run.mesh(-2).cells_dict["hexahedron"])
    assert "already fills" in refusal("wall", *trench, "parts=[{group='trench', material='sand'}]")


def test_impossible_stages_are_named():
    assert "stages.1.remove" in refusal(LAYERS, "stages=[{remove='upper'}, {remove='upper'}]")
    assert "no elements left" in refusal(LAYERS, "stages=[{remove='all'}]")
    assert "already fills" in refusal(LAYERS, "parts.1.group=all")
    assert "only a stage with analysis" in refusal(LAYERS, "stages.0.duration=1")
