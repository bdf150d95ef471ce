import itertools
import json
import tomllib
from pathlib import Path

import ezdxf
import pytest
from design import BLOCK, Checks
from program import SCENES, jakago, rows, scene_file, with_changes


def sized(scene, *changes, code=0):
    done = jakago("size", scene, "-o", "out", *with_changes(changes))
    assert done.returncode == code, done.stderr
    return json.loads(Path("out/sizing.json").read_text()) | {"words": done.stdout}


def courses(widths, more=""):
    return f"model.courses=[{','.join(f'{{width={width}, height=1{more}}}' for width in widths)}]"


@pytest.mark.parametrize(
    ("more", "changes"),
    [
        ("", ["model.backfill.surcharge=2e4", "model.foundation.embedment=0.3"]),
        (
            ", setback=0",
            ["model.batter=6", "model.water={level=1.5, front=0.9}", "model.backfill.wall_friction=20"],
        ),
        (
            ", setback=0",
            ["checks.code=jra", "model.earthquake.horizontal=0.15", "model.backfill.wall_friction=20"],
        ),
        ("", ["checks.overall=1.85", "model.backfill.wall_friction=26", "model.batter=6"]),
    ],
)
def test_size_finds_the_wall_that_trying_every_one_finds(more, changes):
    found = sized(scene_file(BLOCK), courses([1, 1, 1], more), "model.sizing.widest=3", *changes)
    walls = sorted(itertools.combinations_with_replacement([3, 2.5, 2, 1.5, 1], 3), key=sum)
    lightest = next(wall for wall in walls if Checks(BLOCK, courses(wall, more), *changes)["passes"])
    assert lightest != walls[0]
    assert sum(found["widths"]) == sum(lightest)
    assert Checks(Path("out/sized.toml"))["passes"]


def test_sized_scene_is_the_users_own_but_for_its_widths():
    Path("annex.toml").write_text('base = "jra"')
    text = (
        jakago("new", "wall")
        .stdout.replace("Gabion wall", "蛇籠")
        .replace("[checks]", "[checks]\ncode = 'annex.toml'")
    )
    Path("wall.toml").write_text(text)
    sized("wall.toml")
    lines = zip(text.splitlines(), Path("out/sized.toml").read_text().splitlines(), strict=True)
    assert all("width" in old or "annex" in old for old, new in lines if old != new)
    assert Checks(Path("out/sized.toml"))["code"] == "jra"


def test_bill_and_drawings_are_of_the_sized_wall():
    ties = "model.ties={material='steel', diameter='4 mm'}"
    found = sized(
        SCENES / "wall.toml",
        "model.length=8",
        ties,
        "model.backfill.surcharge=4e4",
        "model.batter=0",
        "model.sizing={widths=[1], widest=4}",
    )
    across = sum(found["widths"])
    totals = {
        row["item"]: float(row["quantity"]) for row in rows("out/quantities.csv") if row["stretch"] == "total"
    }
    assert totals["baskets"] == 4 * across
    assert totals["stone"] == found["stone"] == 8 * across
    assert (
        totals["mesh"] == 11 * totals["baskets"]
    )  # six sides and a diaphragm, of a basket 2 m by 1 m by 1 m
    assert totals["ties"] == 8 * totals["baskets"]
    for name, area in (("section", across), ("elevation", 8 * 3)):
        drawing = ezdxf.readfile(f"out/{name}.dxf")
        assert not drawing.audit().has_errors
        outlines = drawing.modelspace().query("POLYLINE[layer=='BASKETS']")
        assert sum(ezdxf.math.area(list(outline.points())) for outline in outlines) == pytest.approx(area)


def test_each_stretch_is_sized_by_itself_too():
    stepped = "model.courses=[{width=1, height=1}, {width=1, height=1}, {width=1, height=1, from=4}, {width=1, height=1, from=4}]"
    found = sized(scene_file(BLOCK), "model.length=10", stepped)
    low, tall = found["stretches"]
    assert tall["widths"] == found["widths"]
    assert low["widths"] == sized_alone(2)
    assert low["stone"] + tall["stone"] < found["stone"]
    checked = Checks(Path("out/stretch-1/sized.toml"))
    assert checked["passes"]
    assert len(checked["joints"]) == 1


def sized_alone(count):
    assert jakago("size", scene_file(BLOCK), "-o", "alone", "--set", courses([1] * count)).returncode == 0
    scene = tomllib.loads(Path("alone/sized.toml").read_text())
    return [float(str(course["width"]).removesuffix(" m")) for course in scene["model"]["courses"]]


def test_where_nothing_passes_it_says_what_governs_and_leaves_no_earlier_wall():
    sized(scene_file(BLOCK))
    found = sized(scene_file(BLOCK), "model.foundation.allowable_pressure=4e4", code=5)
    assert found["governing"] == "allowable pressure"
    assert "what governs is allowable pressure" in found["words"]
    assert sorted(path.name for path in Path("out").iterdir()) == [".jakago-files", "sizing.json"]


def test_only_a_wall_is_sized():
    assert "cannot be sized" in jakago("size", SCENES / "slope.toml").stderr
