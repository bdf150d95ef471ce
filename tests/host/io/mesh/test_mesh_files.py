import gzip
import math
import re
from pathlib import Path

import numpy as np
import pytest
from meshes import gmsh
from program import Run, jakago, refusal, scene_file

SQUARE = """
    Point(1) = {0, 0, 0, 0.6};  Point(2) = {1, 0, 0, 0.6};  Point(3) = {1, 1, 0, 0.4};  Point(4) = {0, 1, 0, 0.6};
    Line(1) = {1, 2};  Line(2) = {2, 3};  Line(3) = {3, 4};  Line(4) = {4, 1};
    Curve Loop(1) = {-4:-1};  Plane Surface(1) = {1};
"""
PLANE = """Physical Surface("body") = {1};  Physical Surface("again") = {1};
    Physical Curve("base") = {1};  Physical Curve("top") = {3};  Physical Curve("left") = {4};"""
LAYERS = "Layers{2}; Recombine;"
PRESSED = """
    model = {kind="file", path="mesh.msh"}
    materials.m = {law="elastic", young=1e6, poisson=0, unit_weight=1000}
    parts = [{group="body", material="m"}]
    supports = [{group="base", fix=["y"]}, {group="left", fix=["x"]}]
    stages = [{loads=[{group="top", pressure=1000}]}]
    probes = [{name="top", group="top", quantity="displacement.y"}]
    solver = {large_deformation=false, tolerance=1e-7}
"""


def cube(extrusion=""):
    return f"""{SQUARE} e[] = Extrude {{0, 0, 1}} {{ Surface{{1}}; {extrusion} }};  Physical Volume("body") = {{e[1]}};
        Physical Surface("left") = {{e[2]}};  Physical Surface("top") = {{e[3]}};  Physical Surface("base") = {{e[5]}};"""


def assert_passes_the_patch_test(*changes):
    run = Run(PRESSED, *changes)
    assert run["top"] == pytest.approx(-1e-3, rel=1e-4)
    assert np.allclose(run.mesh().cell_data["stress"][0], [0, -1000, 0, 0, 0, 0], atol=0.1)


CELLS = {
    "clockwise triangles": SQUARE + PLANE,
    "quadrilaterals": SQUARE + "Recombine Surface{1};" + PLANE,
    "tetrahedra": cube(),
    "wedges": cube(LAYERS),
    "hexahedra": cube(LAYERS) + "Recombine Surface{1};",
}


@pytest.mark.parametrize(
    "order", ["", "Mesh.ElementOrder = 2;", "Mesh.ElementOrder = 2; Mesh.SecondOrderIncomplete = 1;"]
)
@pytest.mark.parametrize("cells", CELLS)
def test_every_kind_of_cell_passes_the_patch_test(cells, order):
    gmsh(CELLS[cells] + order)
    assert_passes_the_patch_test()


@pytest.mark.parametrize(
    "options", ["-format msh22", "-format msh22 -bin", "-bin", "-save_all", "-save_parametric -bin"]
)
@pytest.mark.parametrize("cells", ["clockwise triangles", "tetrahedra"])
def test_every_form_of_msh_gives_the_same_model(cells, options):
    gmsh(CELLS[cells])
    elements = Run(PRESSED).summary["elements"]
    gmsh(CELLS[cells], *options.split())
    assert Run(PRESSED).summary["elements"] == elements
    assert_passes_the_patch_test()


@pytest.mark.parametrize("cells", ["quadrilaterals", "tetrahedra", "wedges", "hexahedra"])
def test_second_order_inp_from_gmsh_passes_the_patch_test(cells):
    gmsh(
        CELLS[cells] + "Mesh.ElementOrder = 2; Mesh.SecondOrderIncomplete = 1; Mesh.SaveGroupsOfNodes = 1;",
        name="mesh.inp",
    )
    assert_passes_the_patch_test("model.path=mesh.inp")


def test_curved_sides_are_followed_and_untagged_cells_are_in_all():
    weights = []
    for order in ("1", "2"):
        gmsh('SetFactory("OpenCASCADE"); Sphere(1) = {0, 0, 0, 1}; Mesh.MeshSizeMin = 0.7;', "-order", order)
        run = Run(
            PRESSED,
            "parts.0.group=all",
            "supports=[{group='all', fix='z'}]",
            "stages=[{gravity=true}]",
            "probes=[]",
        )
        weights.append(run.summary["reaction"][2] / (4000 * math.pi / 3))
    assert 0 < 1 - weights[1] < 0.4 * (1 - weights[0])


TWO_QUADS = """$MeshFormat
2.2 0 8
$EndMeshFormat
$PhysicalNames
1
1 9 "top"
$EndPhysicalNames
$Nodes
6
900 1 1 0
10 0 0 0
20 0.5 0 0
35 1 0 0
7 0 1 0
81 0.4 1 0
$EndNodes
$Elements
4
70 3 2 0 1 10 20 81 7
4242 3 0 20 81 900 35
3 1 2 9 1 7 81
5 1 2 9 1 900 81
$EndElements
"""
BY_PLACE = ("parts.0.group=all", "groups=[{name='base', y=0}, {name='left', x=0}]")


def test_gaps_in_numbering_and_mixed_senses_are_ordinary():
    Path("mesh.msh").write_text(TWO_QUADS)
    assert_passes_the_patch_test(*BY_PLACE)


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ("20 81 900 35", "20 900 81 35", "element 4242 is tangled"),
        (
            "900 1 1 0\n10 0 0 0\n20 0.5 0 0\n35 1 0 0",
            "900 0.1 1 0\n10 0 0 0\n20 0.5 0 0\n35 0.1 0 0",
            "is tangled",
        ),
        ("81 900 35", "81 901 35", "element 4242 has node 901"),
        ("4242 3", "4242 7", "pyramid"),
        ("2.2 0", "4.0 0", "MSH 4.0 is not supported"),
        ("$Nodes\n6", "$Nodes\n6000000000000", "mesh.msh:16: found"),
        ("$EndElements", "", "cut short"),
        ("0.4 1 0", "0.4 nan 0", "mesh.msh:15"),
        ("0.4 1 0", "0.4 1 3", "leaves the x-y plane"),
    ],
)
def test_faulty_msh_is_refused_by_its_cause(old, new, cause):
    Path("mesh.msh").write_text(TWO_QUADS.replace(old, new))
    assert cause in refusal(PRESSED, *BY_PLACE)


def test_binary_file_cut_short_anywhere_is_refused():
    whole = gmsh(CELLS["clockwise triangles"], "-bin").read_bytes()
    for size in range(0, len(whole) - 20, 37):
        Path("mesh.msh").write_bytes(whole[:size])
        assert "mesh.msh" in refusal(PRESSED)


def test_mesh_in_millimetres_is_noticed_and_can_be_scaled():
    gmsh(SQUARE + PLANE + "Mesh.ScalingFactor = 1000;")
    assert 'unit = "mm"' in jakago("check", scene_file(PRESSED)).stderr
    assert_passes_the_patch_test("model.unit=mm")


ASSEMBLY = """*Heading
two halves, with 蛇籠 in a comment
*Part, name=Half
*NODE
1, 0., 0., 0.
2, 0.50000000000000000000000000001, 0, 0
3, 5.d-1, 1, 0
4, , 1.
*node, nset=Far
15, 0, 0, 1
16, .5, 0, 1
17, .5, 1, 1
18, 0, 1, 1
*Element,
 type=c3d8R, ELSET=Body
100, 1, 2, 3, 4,
15, 16, 17, 18
*Nset, nset=Low, generate
1, 2, 1
*Nset, nset=base
low, 15,
16
*Surface, type=ELEMENT, name=Top
body, S5
*End Part
** the second half is turned about its vertical axis
*Assembly, name=A
*Instance, name=One, part=HALF
*End Instance
*Instance, name=Two, part=half
1., 0., 1.
1., 0., 1., 1., 1., 1., 180.
*End Instance
*include, input=sets.inp
*End Assembly
*Step
*Node Output
U
"""


def test_parts_instances_and_sets_of_sets_are_read():
    Path("mesh.inp").write_text(ASSEMBLY)
    Path("sets.inp").write_text(
        "*NSET, NSET=LEFT, instance=one\n1, 4, 15, 18\n*nset,nset=left\nTwo.2, two.16\n"
    )
    assert_passes_the_patch_test("model.path=mesh.inp")
    points = Run(PRESSED, "model.path=mesh.inp").mesh().points
    assert np.allclose([points[8:].min(axis=0), points[8:].max(axis=0)], [[0.5, 0, 0], [1, 1, 1]])


@pytest.mark.parametrize(
    ("sets", "cause"),
    [
        ("*include, input=sets.inp", "includes itself"),
        ("*nset, nset=a\nb", 'sets.inp:2: "b" is not a number'),
        ("*ngen\n1, 5", "*ngen is not supported"),
        ("*element, type=CAX4\n1, 1, 2, 3, 4", "CAX4 are not supported"),
        ("*element, type=C3D4\n1, 1, 2", "needs 4 nodes"),
        ("*nset, nset=a, generate\n1, 9, 0", "positive step"),
    ],
)
def test_faulty_inp_is_refused_by_its_cause(sets, cause):
    Path("mesh.inp").write_text(ASSEMBLY)
    Path("sets.inp").write_text(sets)
    assert cause in refusal(PRESSED, "model.path=mesh.inp")


NODE_COUNTS = {
    "C3D20": 20,
    "C3D15": 15,
    "C3D10": 10,
    "C3D8": 8,
    "C3D6": 6,
    "C3D4": 4,
    "CPE8": 8,
    "CPS8": 8,
    "CPE4": 4,
    "CPS4": 4,
    "S8": 8,
    "S6": 6,
    "B32": 3,
    "B31": 2,
    "T3D2": 2,
}


def counts_in(deck):
    """Nodes and elements, counted apart from the program's reader, and the types that it need not know."""
    nodes, elements, foreign = set(), 0, set()
    for block in re.split(r"^\s*\*", re.sub(r"^\s*\*\*.*\n", "", deck.upper(), flags=re.M), flags=re.M)[1:]:
        heading, *lines = block.replace(" ", "").splitlines()
        if heading.split(",")[0] == "NODE":
            nodes |= {int(line.split(",")[0]) for line in lines if line.strip()}
        if heading.startswith("ELEMENT,"):
            kind = re.search(r"TYPE=(\w+)", heading)[1]
            if size := NODE_COUNTS.get(kind.rstrip("RI")):
                held = 0
                for line in lines:
                    held += len(re.findall(r"\d+", line))
                    elements, held = (elements + 1, 0) if held > size else (elements, held)
            else:
                foreign.add(kind)
    return len(nodes), elements, foreign


def test_each_calculix_example_loads_with_its_counts_or_is_refused_by_name():
    decks = sorted(Path("/usr/share/doc/calculix-ccx-test/examples/test").glob("*.inp*"))
    if not decks:
        pytest.skip("the package calculix-ccx-test is not installed, or this system drops /usr/share/doc")
    loaded, wrong = 0, []
    for deck in decks:
        raw = gzip.decompress(deck.read_bytes()) if deck.suffix == ".gz" else deck.read_bytes()
        Path("deck.inp").write_bytes(raw)
        nodes, elements, foreign = counts_in(raw.decode("latin-1"))
        for element in (
            "",
            ", element='membrane', thickness=1",
            ", element='bar', section={shape='circle', diameter=1}",
        ):
            scene = f"""model = {{kind='file', path='deck.inp'}}
                materials.m = {{law='elastic', young=1, poisson=0}}
                parts = [{{group='all', material='m'{element}}}]
                stages = [{{}}]"""
            done = jakago("check", scene_file(scene), "--encoding=latin1")
            if done.returncode == 0 or "cannot be used" in done.stderr:
                break
        loaded += done.returncode == 0
        if foreign:
            right = any(f"type {kind} are not supported".upper() in done.stderr.upper() for kind in foreign)
        else:
            right = f"{nodes} nodes and {elements} elements" in done.stdout or (
                elements == 0 and "no elements" in done.stderr
            )
        if not right:
            wrong.append((deck.name, nodes, elements, done.stderr or done.stdout))
    assert not wrong
    assert loaded > 200
