"""What a mesh file means by its sets, its surfaces and the names of its elements."""

import itertools
import random
from pathlib import Path

import meshio
import numpy as np
import pytest
from calculix import card
from meshes import PLATE, gmsh, plate_deck
from program import Run, refusal, warnings_of

pytestmark = pytest.mark.quick

COLUMN = """
    model = {kind="file", path="mesh.inp"}
    materials.s = {law="elastic", young=1e7, poisson=0}
    parts = [{group="all", material="s"}]
    supports = [{group="Base", fix=["x", "y"]}]
    stages = [{loads=[{group="Top", displacement={y=-0.004}}]}]
    probes = [{name="R", quantity="reaction.y", group="Base"}, {name="u", quantity="displacement.y", at=[0, 4]}]
    solver = {large_deformation=false}
"""


def column_deck(more=""):
    """Four squares, whose ends were picked as Abaqus/CAE picks them."""
    text = card("Part, name=Col") + card("Node", [(n + 1, n % 2, n // 2) for n in range(10)])
    text += card(
        "Element, type=CPE4R, elset=Body",
        [(e + 1, 2 * e + 1, 2 * e + 2, 2 * e + 4, 2 * e + 3) for e in range(4)],
    )
    text += "*End Part\n*Assembly, name=A\n*Instance, name=Col-1, part=Col\n*End Instance\n"
    for name, nodes, element in (("Base", (1, 2), 1), ("Top", (9, 10), 4)):
        text += card(f"Nset, nset={name}, instance=Col-1", [nodes]) + card(
            f"Elset, elset={name}, instance=Col-1", [[element]]
        )
    Path("mesh.inp").write_text(text + more + "*End Assembly\n")


@pytest.mark.parametrize("load", ["displacement={y=-0.004}", "pressure=1e4", "force=[0, -1e4]"])
@pytest.mark.parametrize("surface", ["", "*Surface, name=TOP\ntop, S3\n"])
def test_picked_face_is_held_and_loaded_by_its_nodes_and_not_by_the_solids_behind_it(load, surface):
    column_deck(surface)
    run = Run(COLUMN, f"stages.0.loads.0={{group='Top', {load}}}")
    assert (run["R"], run["u"]) == pytest.approx((1e4, -0.004), rel=1e-4)
    assert run.summary["warnings"] == []


def test_parts_digging_and_stresses_take_the_elements_of_a_name():
    column_deck(
        "*Elset, elset=Ends, instance=Col-1\n1, 3\n*Elset, elset=Rest, instance=Col-1\n2, 4\n*Nset, nset=Ends\nTop\n"
    )
    parts = "parts=[{group='Ends', material='s'}, {group='Rest', material='s'}]"
    probe = "probes.1={name='s', quantity='stress.yy', group='Ends', reduce='sum'}"
    run = Run(
        COLUMN, parts, probe, "materials.s.unit_weight=1e4", "stages=[{gravity=true}, {remove=['Top']}]"
    )
    assert (run["R"], run["s"]) == pytest.approx((3e4, -2.5e4 - 0.5e4), rel=1e-4)


@pytest.mark.parametrize(
    ("surface", "pushes"),
    [
        ("*Surface, name=S\nTop\n", [0, 1e4]),
        (
            '*Surface, name=a\nTop, S3\n*Surface, name="b, c"\nCol-1.4, S2\n*Surface, name=S, combine=UNION\na, "b, c"\n',
            [1e4, 1e4],
        ),
        ("*Surface, name=S\nTop, S3\nCol-1.4, S3\n", [0, 1e4]),
        ("*Surface, name=S, type=NODE\nTop, 1.\n", [0, 1e4]),
    ],
)
def test_surface_with_no_label_is_the_free_faces_and_each_face_counts_once(surface, pushes):
    column_deck(surface)
    run = Run(COLUMN, "stages.0.loads.0={group='S', pressure=1e4}")
    assert run.summary["reaction"][:2] == pytest.approx(pushes, abs=2)


@pytest.mark.parametrize(("label", "sign"), [("SPOS", 1), ("SNEG", -1), ("S2", 1), ("S1", -1), ("", 1)])
@pytest.mark.parametrize("kind", ["S4R", "S3"])
def test_pressure_pushes_on_the_side_of_a_shell_that_its_surface_names(kind, label, sign):
    plate_deck(kind, f"*SURFACE, NAME=face\nplate, {label}\n")
    assert Run(PLATE)["R"] == pytest.approx(sign * 1e4, rel=1e-3)


@pytest.mark.parametrize("label", ["E1", "S3"])
def test_edge_of_a_shell_takes_a_force_along_its_length(label):
    plate_deck("S4", f"*SURFACE, NAME=edge\n1, {label}\n2, {label}\n")
    mesh = Run(PLATE, "stages.0.loads=[{group='edge', force=[0, 0, -400]}]").mesh()
    assert mesh.point_data["reaction"][:4, 2] == pytest.approx([100, 200, 100, 0], abs=1e-3)


@pytest.mark.parametrize(("label", "sign"), [("SPOS", 1), ("SNEG", -1)])
def test_positive_side_of_a_plane_beam_is_on_its_left(label, sign):
    text = (
        card("NODE", [(1, 0, 0), (2, 1, 0)])
        + "*ELEMENT, TYPE=B23, ELSET=b\n1, 1, 2\n*SURFACE, NAME=Base\nb, END1\n"
    )
    Path("mesh.inp").write_text(text + f"*SURFACE, NAME=Top\nb, {label}\n")
    beam = "parts.0={group='b', material='s', element='beam', section={shape='circle', diameter=0.5}}"
    changes = ["materials.s.young=2e11", "supports.0.fix=['x', 'y', 'rz']", "probes.1.at=[1, 0]"]
    run = Run(COLUMN, beam, *changes, "stages.0.loads.0={group='Top', pressure=1e4}")
    assert run["R"] == pytest.approx(sign * 1e4, rel=1e-3)


HALVES = """
    Point(1) = {0, 0, 0};  Point(2) = {0.5, 0, 0};  Point(3) = {0.5, 1, 0};  Point(4) = {0, 1, 0};
    Point(5) = {1, 0, 0};  Point(6) = {1, 1, 0};  Line(1) = {1, 2};  Line(2) = {2, 3};  Line(3) = {3, 4};
    Line(4) = {4, 1};  Line(5) = {2, 5};  Line(6) = {5, 6};  Line(7) = {6, 3};
    Curve Loop(1) = {1:4};  Plane Surface(1) = {1};  Curve Loop(2) = {2, -7, -6, -5};  Plane Surface(2) = {2};
    Transfinite Curve{1:7} = 3;  Transfinite Surface{1, 2};  Recombine Surface{1, 2};  Physical Curve("rim") = {1, 3:7};
"""


@pytest.mark.parametrize("version", ["msh22", "msh41"])
def test_gmsh_group_faces_the_way_that_its_signs_say_and_mixed_normals_take_no_pressure(version):
    groups = 'Physical Surface("plate") = {1, 2};  Physical Surface("up") = {1, -2};  Physical Surface("down") = {-1, 2};'
    gmsh(HALVES + groups, "-format", version)
    file = "model.path=mesh.msh"
    for group, sign in (("up", 1), ("down", -1)):
        run = Run(PLATE, file, f"stages.0.loads.0.group={group}", f"parts.0.group={group}")
        assert (run["R"], run.summary["warnings"]) == (pytest.approx(sign * 1e4, rel=1e-3), [])
    assert "mixed normals: neighbours face opposite ways, as at (0.5, " in refusal(
        PLATE, file, "stages.0.loads.0.group=plate"
    )
    assert "mixed normals" in warnings_of(PLATE, file, "stages.0.loads=[]")


CUBE = [(x ^ y, y, z) for z, y, x in itertools.product((0, 1), repeat=3)]
EDGES = {
    4: [(0, 1), (1, 2), (2, 3), (3, 0)],
    8: [(0, 1), (1, 2), (2, 3), (3, 0), (4, 5), (5, 6), (6, 7), (7, 4), (0, 4), (1, 5), (2, 6), (3, 7)],
}


@pytest.mark.parametrize(
    ("name", "corners", "nodes"),
    [
        *((name, 2, 2) for name in ("B23", "B33", "B31H", "PIPE31", "FRAME3D", "RB3D2")),
        *((name, 3, 3) for name in ("STRI3", "S3R", "R3D3")),
        *((name, 4, 4) for name in ("S4R5", "S4RSW", "R3D4", "SFM3D4R")),
        ("S8R5", 4, 8),
        ("S9R5", 4, 9),
        ("SC8R", 8, 8),
        ("DC3D20", 8, 20),
        ("C3D27R", 8, 27),
    ],
)
def test_ordinary_names_of_elements_give_their_shapes(name, corners, nodes):
    points = np.array(CUBE[:corners], dtype=float)
    middles = [(points[a] + points[b]) / 2 for a, b in EDGES.get(corners, [])]
    points = [*points, *middles, *[points.mean(axis=0)] * 7][:nodes]
    text = card("NODE", [(n + 1, *at) for n, at in enumerate(points)])
    Path("deck.msh").write_text(text + card(f"ELEMENT, TYPE={name}", [(1, *range(1, nodes + 1))]))
    part = {2: "element='bar', section={shape='rectangle', width=1, height=1}", 8: "element='solid'"}.get(
        corners, "element='shell', thickness=1"
    )
    run = Run(
        COLUMN,
        "model={kind='file', path='deck.msh', dimension=3}",
        f"parts.0={{group='all', material='s', {part}}}",
        "supports.0={group='all', fix=['x', 'y', 'z', 'rx', 'ry', 'rz']}",
        "materials.s.unit_weight=1e4",
        "stages=[{gravity=true}]",
        "probes=[]",
    )
    assert run.summary["reaction"][2] == pytest.approx(5e3 if corners == 3 else 1e4)
    assert any("not rigid" in warning for warning in run.summary["warnings"]) == name.startswith("R")


@pytest.mark.parametrize(
    ("more", "named"),
    [
        (
            "*Boundary\n1, 1\n*Step\n*Static\n*Cload\n1, 1, 5.\n*Node Print\nU\n*End Step\n",
            "left out: *Boundary, *Cload.",
        ),
        ("*Transform, nset=rim\n0, 1, 0, 1, 0, 0\n", "*Transform"),
        ("*Shell Section, elset=plate, material=m, offset=SPOS\n0.02\n", "OFFSET"),
        (
            "*Kinematic Coupling, ref node=1\nrim\n",
            "*Kinematic Coupling is not read, so what it joins is left apart",
        ),
        ("*Node\n1, 0, 0, 0.001\n", "defined twice"),
        ("*Surface, name=ram, type=CYLINDER\nSTART, 0., 0.\n", '"ram" is not read'),
        ("*Surface, name=both\nplate, SPOS\nplate, SNEG\n", "both sides"),
        ("*Element, type=B31\n99, 1, 2, 7\n", "give a beam's direction as up"),
    ],
)
def test_what_a_deck_says_and_is_not_honoured_is_named(more, named):
    plate_deck("S4", "*SURFACE, NAME=face\nplate, SPOS\n" + more)
    assert named in warnings_of(PLATE)


@pytest.mark.parametrize(
    ("more", "cause"),
    [
        ("*SURFACE, NAME=face\nplate, S7\n", 'element 1 has no face "S7"'),
        ("*NSET, NSET=n\nplate\n", "nor a set of nodes"),
    ],
)
def test_label_or_name_of_the_wrong_kind_is_refused(more, cause):
    plate_deck("S4", more)
    assert cause in refusal(PLATE)


BLOCK = """
    model = {kind="file", path="mesh.msh"}
    materials.s = {law="elastic", young=1e7, poisson=0.3, unit_weight=2e4}
    parts = [{group="body", material="s"}]
    supports = [{group="base", fix=["x", "y", "z"]}]
    stages = [{gravity=true, loads=[{group="side", pressure=1e4}, {group="top", force=[1e3, 2e3, -3e3]}]}]
    probes = [{name="u", quantity="displacement.x", group="top"}, {name="s", quantity="stress.zz", group="body", reduce="min"}]
    solver = {method="newton", tolerance=1e-9}
"""
FACES = [(0, 1, 2, 3), (4, 7, 6, 5), (0, 4, 5, 1), (1, 5, 6, 2), (2, 6, 7, 3), (3, 7, 4, 0)]


def cae_deck(mesh, shift):
    """The mesh as an instance of a part, with each face picked as a node set, an element set and a surface."""
    bricks = mesh.cells_dict["hexahedron"]
    text = "*Part, name=P\n" + card("Node", [(10 * n + 7, *(at - shift)) for n, at in enumerate(mesh.points)])
    text += card(
        "Element, type=C3D8R, elset=body", [(3 * e + 1, *(10 * nodes + 7)) for e, nodes in enumerate(bricks)]
    )
    text += "*End Part\n*Assembly, name=A\n" + card("Instance, name=I, part=P", [shift]) + "*End Instance\n"
    for name in ("base", "side", "top"):
        nodes = set(mesh.cells_dict["quad"][mesh.cell_sets_dict[name]["quad"]].ravel())
        faces = [
            (3 * e + 1, f + 1)
            for e, brick in enumerate(bricks)
            for f, face in enumerate(FACES)
            if nodes >= set(brick[list(face)])
        ]
        text += card(f"Nset, nset={name}, instance=I", [[10 * n + 7] for n in nodes])
        text += card(f"Elset, elset={name}, instance=I", [[e] for e, _ in faces])
        text += (
            card(f"Surface, name={name}", [(f"I.{e}", f"S{f}") for e, f in faces]) if name != "base" else ""
        )
    Path("cae.inp").write_text(text + "*End Assembly\n")


@pytest.mark.parametrize("seed", [1, 2])
def test_one_mesh_in_every_form_gives_one_answer(seed):
    draw = random.Random(seed)
    corners = [(x + draw.uniform(-0.2, 0.2), y + draw.uniform(-0.2, 0.2)) for x, y, _ in CUBE[:4]]
    geometry = "".join(f"Point({i + 1}) = {{{x}, {y}, 0, 0.6}};" for i, (x, y) in enumerate(corners))
    geometry += "".join(f"Line({i + 1}) = {{{i + 1}, {(i + 1) % 4 + 1}}};" for i in range(4))
    geometry += f"""Curve Loop(1) = {{{draw.choice(["1:4", "-4:-1"])}}};  Plane Surface(1) = {{1}};  Recombine Surface{{1}};
        Transfinite Curve{{1:4}} = {draw.randint(3, 4)};  Transfinite Surface{{1}};
        e[] = Extrude {{{draw.uniform(-0.2, 0.2)}, 0, 1}} {{ Surface{{1}}; Layers{{3}}; Recombine; }};
        Physical Volume("body") = {{e[1]}};  Physical Surface("base") = {{1}};  Physical Surface("top") = {{-e[0]}};
        Physical Surface("side") = {{e[{draw.randint(2, 5)}]}};"""
    cae_deck(
        meshio.read(gmsh(geometry.replace("-e[0]", "e[0]"))),
        np.array([draw.uniform(-5, 5) for _ in range(3)]),
    )
    first = Run(BLOCK)
    names = ["cae.inp"]
    for i, options in enumerate(
        [
            "-bin",
            "-save_all -save_parametric",
            "-format msh22",
            "-format msh22 -save_parametric",
            "-format msh22 -save_parametric -bin",
        ]
    ):
        names.append(gmsh(geometry, *options.split(), name=f"{i}.msh").name)
    names.append(gmsh(geometry, name="elements.inp").rename("elements.txt").name)
    names.append(gmsh(geometry + "Mesh.SaveGroupsOfNodes = 1;", name="nodes.inp").name)
    for name in names:
        run = Run(BLOCK, f"model.path={name}")
        assert run.summary["probes"] == pytest.approx(first.summary["probes"], rel=1e-6), name
        assert run.summary["warnings"] == [], name
