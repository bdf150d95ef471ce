"""`check` finds the usual slips in a mesh, a support or a selection, and is silent about a sound model."""

import pytest
from meshes import PLATE, gmsh, plate_deck
from program import Run, warnings_of

pytestmark = pytest.mark.quick

BLOCKS = """
    model = {kind="file", path="mesh.msh"}
    groups = [{name="base", y=0}]
    materials.s = {law="elastic", young="50 MPa", poisson=0.3, unit_weight=2e4}
    parts = [{group="all", material="s"}]
    supports = [{group="base", fix=["x", "y"]}]
    stages = [{name="weight", gravity=true}]
"""
OCC = 'SetFactory("OpenCASCADE"); Mesh.MeshSizeMax = 1; '


@pytest.mark.parametrize(
    ("geometry", "found"),
    [
        (
            "Rectangle(1) = {0, 0, 0, 2, 2}; Rectangle(2) = {2, 0, 0, 2, 2};",
            ["coincide with another but are not joined to it, as at (2, ", "2 separate pieces"],
        ),
        (
            "Box(1) = {0, 0, 0, 2, 2, 2}; Box(2) = {0.3, 2, 0.3, 1.1, 1, 1.1};",
            ["lie on the side of an element", "2 separate pieces", "has no support"],
        ),
        (
            "Rectangle(1) = {0, 0, 0, 2, 2}; Rectangle(2) = {0, 2.1, 0, 1, 1};",
            ["2 separate pieces", 'In stage "weight", a body of'],
        ),
        ("Rectangle(1) = {0, 0, 0, 2, 2}; Rectangle(2) = {2, 0, 0, 2, 2}; Coherence;", []),
        ("Box(1) = {0, 0, 0, 2, 2, 2}; Box(2) = {0.3, 2, 0.3, 1.1, 1, 1.1}; Coherence;", []),
    ],
)
def test_bodies_that_are_not_joined_are_found(geometry, found):
    gmsh(OCC + geometry)
    warnings = warnings_of(BLOCKS, "supports.0.fix=['x', 'y', 'z']").splitlines()
    assert len(warnings) == len(found), warnings
    for warning, words in zip(warnings, found, strict=True):
        assert words in warning


def test_crack_within_one_body_is_found():
    plate_deck(
        "S4",
        "*NODE\n17, 0.3333333, 0\n*ELEMENT, TYPE=S4, ELSET=plate\n10, 17, 3, 7, 6\n*ELSET, ELSET=cracked\n1, 3, 4, 5, 6, 7, 8, 9, 10\n",
    )
    warnings = warnings_of(PLATE, "parts.0.group=cracked", "stages=[{}]")
    assert "2 of the mesh's nodes coincide" in warnings
    assert "separate pieces" not in warnings


@pytest.mark.parametrize(
    ("more", "found"),
    [
        ("*ELEMENT, TYPE=S4, ELSET=plate\n10, 2, 6, 5, 1\n", "twice on the same nodes"),
        (
            "*NODE\n17, 0, 0, 1\n*ELEMENT, TYPE=B31, ELSET=post\n10, 1, 17\n",
            '"post" has lines or surfaces that belong to no part',
        ),
    ],
)
def test_element_that_counts_twice_or_not_at_all_is_found(more, found):
    plate_deck("S4", more)
    assert found in warnings_of(PLATE, "stages=[{}]")


BOX = """
    model = {kind="box", size=[10, 5], divisions=[10, 5]}
    groups = [{name="g", x=[0, 2], y=5}]
    materials.s = {law="elastic", young="50 MPa", poisson=0.3, unit_weight=2e4}
    parts = [{group="all", material="s"}]
    supports = [{group="ymin", fix=["x", "y"]}]
    stages = [{name="first", gravity=true}]
"""
SOLID = ("model={kind='box', size=[10, 5, 2], divisions=[10, 5, 2]}", "supports.0.fix=['x', 'y', 'z']")


@pytest.mark.parametrize(
    ("changes", "found"),
    [
        (["supports=[]"], '50 elements of "s" at (0, 0) m has no support.'),
        (["stages.0={water={level=3}}"], "water but no gravity"),
        (["supports.0.fix=['x']"], "no support along y, and is loaded that way"),
        (["supports.0.fix=['y']", "stages.0.loads=[{group='xmin', pressure=1e4}]"], "no support along x"),
        (
            ["groups.0={name='g', y=[2, 3]}", "stages=[{gravity=true}, {name='dig', remove=['g']}]"],
            'In stage "dig", a body of 20',
        ),
        (
            [
                "supports.0.fix=['y']",
                "stages.0.loads=[{group='xmin', pressure=1e4}, {group='xmax', pressure=1e4}]",
            ],
            "",
        ),
        (["supports=[]", "stages.0.loads=[{group='ymin', displacement={y=0}}]"], ""),
        (["supports=[]", "stages.0={analysis='dynamic', duration=1, gravity=true}"], ""),
    ],
)
def test_body_that_nothing_holds_against_its_loads_is_found(changes, found):
    warnings = warnings_of(BOX, *changes)
    assert found in warnings
    assert bool(warnings) == bool(found)


@pytest.mark.parametrize(
    ("bounds", "space", "found"),
    [
        ("x=[0, 1.9], y=5", (), "x = 0 to 1 m, y = 5 m, which is 53% of the length"),
        ("x=[0, 1.9], y=5", SOLID, "x = 0 to 1 m, y = 5 m, z = 0 to 2 m, which is 53% of the area"),
        ("y=[2.5, 5]", (), "y = 3 to 5 m, which is 80% of the area"),
        ("y=[2.5, 5]", SOLID, "80% of the volume"),
        ("x=[0.2, 1.9], y=5", (), "spans x = 1 m, y = 5 m."),
        ("y=[4.2, 5]", (), "y = 5 m."),
        ("x=[-9, 2], y=[4.9, 5.1]", (), ""),
        ("x=[-9, 2], y=[4.9, 5.1]", SOLID, ""),
        ("x=[1.999, 4.001], y=[3, 99]", SOLID, ""),
        ("x=[1.9, 2.1], y=[4.9, 5.1]", (), ""),
    ],
)
def test_group_that_shrinks_to_the_mesh_says_what_it_really_holds(bounds, space, found):
    warnings = warnings_of(BOX, f"groups.0={{name='g', {bounds}}}", *space)
    assert found in warnings
    assert bool(warnings) == bool(found)


def test_pressure_between_solids_says_which_way_it_pushes():
    run = Run(BOX, "groups.0={name='g', y=3}", "stages.0={loads=[{group='g', pressure=1e4}]}")
    assert "A positive pressure pushes along (0, -1) there" in run.summary["warnings"][0]
    assert run.summary["reaction"][1] == pytest.approx(1e5, rel=1e-3)


def test_bolt_that_snaps_to_a_coarse_mesh_says_where_it_lies():
    assert "The bolt follows the mesh" in warnings_of("tunnel", "model.divisions=[4, 4]")
    assert not warnings_of("tunnel")


def test_probe_that_is_far_from_any_node_says_what_it_reads():
    probe = "probes=[{name='u', quantity='displacement.y', at=[4, 5]}]"
    assert "the nearest node is at (5, 5) m" in warnings_of(BOX, probe, "groups=[]", "model.divisions=[2, 1]")
    assert not warnings_of(BOX, probe)
