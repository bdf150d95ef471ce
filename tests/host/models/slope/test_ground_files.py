"""A ground's keys, and the drawings and boreholes that other programs write."""

from pathlib import Path

import ezdxf
import pandas as pd
import pytest
from design import Checks
from ground import seam_slope, slope, soil
from program import refusal
from python_ags4 import AGS4

pytestmark = pytest.mark.quick

SURFACE = [(-23, 0), (0, 0), (24.5, 12.25), (41, 12.25)]
BARE = slope(
    f"surface = {[list(at) for at in SURFACE]}\nbedrock = -7.75",
    soil("soil", 18.84, 28.5, 20),
    soil("seam", 18.84, 0, 10),
)
STRATA = [("0.00", "13.00", "soil"), ("13.00", "13.50", "Seam"), ("13.50", "18.00", "soil")]


def factor(scene, *changes):
    return pytest.approx(Checks(scene, *changes)["slip"]["least"], rel=0.005)


def from_drawing(more=""):
    return f"model.ground.surface={{path='{Path('site.dxf').resolve()}', layer='Ground'{more}}}"


def from_borehole(more=""):
    return f"model.ground.borehole={{path='{Path('site.ags').resolve()}'{more}}}"


def write_borehole(strata=STRATA, holes=("BH1",)):
    loca = [["UNIT", "", "m"], ["TYPE", "ID", "2DP"], *(["DATA", hole, "12.25"] for hole in holes)]
    geol = [["UNIT", "", "m", "m", "", ""], ["TYPE", "ID", "2DP", "2DP", "PA", "X"]]
    geol += [["DATA", hole, *stratum, 'Firm, "brown" CLAY'] for hole in holes for stratum in strata]
    headings = {
        "LOCA": ["HEADING", "LOCA_ID", "LOCA_GL"],
        "GEOL": ["HEADING", "LOCA_ID", "GEOL_TOP", "GEOL_BASE", "GEOL_GEOL", "GEOL_DESC"],
    }
    tables = {
        name: pd.DataFrame(rows, columns=headings[name]) for name, rows in (("LOCA", loca), ("GEOL", geol))
    }
    AGS4.dataframe_to_AGS4(tables, headings, "site.ags")


@pytest.mark.parametrize("kind", ["polyline", "backwards", "old polyline", "lines", "millimetres"])
def test_a_drawn_surface_is_the_typed_one(kind):
    drawing = ezdxf.new("R12" if kind == "old polyline" else "R2018", units=4 if kind == "millimetres" else 6)
    space, layer = drawing.modelspace(), {"layer": "GROUND"}
    space.add_circle((0, 0), 3)
    space.add_text("existing ground", dxfattribs=layer)
    if kind == "lines":
        for start, end in ((2, 1), (0, 1), (2, 3)):
            space.add_line(SURFACE[start], SURFACE[end], layer)
    elif kind == "old polyline":
        space.add_polyline2d(SURFACE, dxfattribs=layer)
    else:
        points = [(1e3 * x, 1e3 * y) for x, y in SURFACE] if kind == "millimetres" else SURFACE
        space.add_lwpolyline(points[::-1] if kind == "backwards" else points, dxfattribs=layer)
    drawing.saveas("site.dxf")
    drawn = from_drawing(", unit='m'" if kind == "old polyline" else "")
    assert Checks(seam_slope(), drawn)["slip"]["least"] == factor(seam_slope())


@pytest.mark.parametrize(
    ("units", "layer", "points", "cause"),
    [
        (0, "ground", SURFACE, "what unit"),
        (6, "grund", SURFACE, "grund"),
        (6, "ground", [(0, 0, 0, 0, 0.4), (20, 10)], "straight"),
        (6, "ground", [(0, 0), (9, 5), (8, 7), (20, 9)], "turns back at (9, 5)"),
    ],
)
def test_a_drawing_that_is_unclear_is_refused(units, layer, points, cause):
    drawing = ezdxf.new(units=units)
    drawing.modelspace().add_lwpolyline(points, dxfattribs={"layer": layer})
    drawing.saveas("site.dxf")
    assert cause in refusal(BARE, from_drawing())


@pytest.mark.parametrize(
    "saved",
    [
        lambda text: text,
        lambda text: "\ufeffSite log\n\n" + text.lower(),
        lambda text: text.replace('","', '";"').replace(".", ","),
        lambda text: text.replace("\n", ",,,\n"),
    ],
    ids=["as written", "titled, in lower case", "semicolons", "padded"],
)
def test_a_borehole_gives_the_typed_layers(saved):
    write_borehole(STRATA[::-1])
    Path("site.ags").write_text(saved(Path("site.ags").read_text()))
    assert Checks(BARE, from_borehole())["slip"]["least"] == factor(seam_slope())


def test_a_borehole_is_chosen_and_its_codes_are_given_soils():
    write_borehole([(top, base, code.replace("Seam", "LC")) for top, base, code in STRATA], ("BH1", "BH2"))
    assert "BH2" in refusal(BARE, from_borehole())
    assert '"LC"' in refusal(BARE, from_borehole(", id='BH2'"))
    assert Checks(BARE, from_borehole(", id='BH2', strata=[{code='LC', material='seam'}]"))["slip"][
        "least"
    ] == factor(seam_slope())


def test_a_gap_in_a_borehole_is_refused_with_its_line():
    write_borehole([STRATA[0], STRATA[2]])
    assert "site.ags:12" in refusal(BARE, from_borehole())


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        (
            "zones=[{material='seam', outline=[[0, -1], [4, -5], [4, -1], [0, -5]]}]",
            "crosses itself at (2, -3)",
        ),
        ("zones=[{material='seam', outline=[[0, 20], [4, 20], [4, 25]]}]", "zones.0 is empty"),
        ("zones=[{material='seam', below=-3}, {material='soil', below=-2}]", "zones.0 is empty"),
        ("zones=[{material='seam'}]", "below and outline"),
        ("bedrock=20", "leaves no ground"),
        ("surface=[[0, 0]]", "two points"),
        ("surface=[]", "surface"),
        ("surface=[[0, 0], [1, 2, 3]]", "must be a pair"),
        ("surface=[[0, 0], [0, 0]]", "two points"),
        ("loads=[{from=4, to=2, pressure=1e4}]", "greater than from"),
        ("reinforcement=[{line=[[0, 3], [12, 3]], strength=1e4, stiffness=1e6}]", "leaves the ground at"),
        ("crack={depth=1, water_depth=2}", "more than the crack"),
    ],
)
def test_a_section_that_cannot_be_is_refused_with_the_place(change, cause):
    assert cause in refusal(BARE, f"model.ground.{change}")


def test_a_section_past_the_limits_is_refused():
    points = slope(f"surface = {[[i, i % 2] for i in range(10_001)]}", soil("soil", 20, 10, 30))
    assert "limit of 10000 points" in refusal(points)
    zones = ", ".join(f"{{material='seam', below={-i / 100}}}" for i in range(201))
    assert "limit of 200" in refusal(BARE, f"model.ground.zones=[{zones}]")
