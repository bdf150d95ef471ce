"""A wall from its long section."""

import json
from pathlib import Path

import ezdxf
import numpy as np
import pytest
from design import SOILS, Checks
from program import MPIRUN, PROGRAM, Run, jakago, output_of, refusal, rows, scene_file, summary, with_changes

WALL = (
    SOILS
    + """
materials.wire = {law="von-mises", young=2e11, poisson=0.3, yield_stress=35e7}
[model]
kind = "wall"
profile = {path="survey.csv"}
mesh = "mesh"
infill = "stone"
courses = [{width=2, height=1}, {width=1.5, height=1}, {width=1, height=1}]
backfill = {material="sand", surcharge=5e3}
foundation = {material="ground", embedment=0.3}
"""
)
SURVEY = [(1000, 21.5, 20.8), (1010, 22.6, 20.5), (1020, 23.1, 21.25), (1030, 22.75, 22.1)]
# Two courses on a level base, and then three.
STEP = "chainage,top,toe\n0,11,9.3\n6,11,9.3\n6,12,9.3\n12,12,9.3\n"


def table(heading="chainage,top,toe", row="{},{},{}", points=SURVEY):
    return "\n".join([heading, *(row.format(*point) for point in points)]) + "\n"


def drawn(text, *changes):
    """The baskets of the elevation, as their from, to, bottom and top."""
    Path("survey.csv").write_bytes(text.encode())
    done = jakago("check", scene_file(WALL), "-o", "out", *with_changes(changes))
    assert done.returncode == 0, done.stderr
    drawing = ezdxf.readfile("out/elevation.dxf")
    assert not drawing.audit().has_errors
    corners = [
        np.array(list(one.points()))[:, :2]
        for one in drawing.modelspace().query("POLYLINE[layer=='BASKETS']")
    ]
    return np.array([[*one[[0, 1], 0], *one[[0, 2], 1]] for one in corners])


@pytest.mark.parametrize("seed", range(5))
def test_the_wall_reaches_the_top_and_keeps_its_embedment_with_no_course_to_spare(seed):
    draw = np.random.default_rng(seed)
    at = np.arange(0, 101, 10)
    toe = np.cumsum(draw.uniform(-0.6, 0.6, len(at))).round(2)
    top = toe + draw.uniform(0.2, 2.3, len(at)).round(2)
    baskets = drawn(table(points=zip(at, top, toe, strict=True)))
    assert np.allclose(baskets[:, 1] - baskets[:, 0], 2)
    for start in range(0, 100, 2):
        own = baskets[np.isclose(baskets[:, 0], start)]
        highest, lowest = (
            np.interp([start, start + 2], at, top).max(),
            np.interp([start, start + 2], at, toe).min() - 0.3,
        )
        assert own[:, 3].max() >= highest - 2e-3
        assert own[:, 2].min() <= lowest + 2e-3
        assert len(own) == pytest.approx(own[:, 3].max() - own[:, 2].min())
        assert len(own) < highest - lowest + 2.3


@pytest.mark.parametrize(
    "text",
    [
        "\ufeff" + table().replace("\n", "\r\n"),
        table("Chainage (m);Top Level (m);Toe Level (m)", "{};{};{}").replace(".", ","),
        "Wall 7, long section\n\n" + table("CH\tTOP\tTOE\nm\tm\tm", "{}\t{}\t{}") + "\t\t\n",
        table("point,toe,remarks,chainage,top", 'P{0},{2},"kerb, north",{0},{1}')
        + "Note: levels are above the datum\n",
        table(
            "Station,Top of wall,Toe",
            points=[(f"{at // 1000}+{at % 1000:03d}.00", *rest) for at, *rest in SURVEY],
        ),
        table(row="CH {},{} m,{} m"),
        table(points=SURVEY[::-1]),
        table(
            "chainage [km],top [mm],toe [mm]",
            points=[(at / 1e3, round(1e3 * top), round(1e3 * toe)) for at, top, toe in SURVEY],
        ),
        table(points=[*SURVEY[:1], (1005, 22.05, ""), *SURVEY[1:], ("Average", 22.5, 21.2)]),
        table("| chainage | top | toe |\n|---|---|---|", "| {} | {} | {} |"),
    ],
    ids=range(10),
)
def test_a_survey_as_people_save_it_gives_the_same_wall(text):
    assert drawn(text) == pytest.approx(drawn(table()))


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (table("chainage,toe,top"), "wrong way round"),
        (table("chainage,top,level"), 'no column is headed "toe"'),
        (table("ch,station,top,toe", "{0},{0},{1},{2}"), "could be the chainage"),
        (table(points=[SURVEY[0], SURVEY[2], SURVEY[1]]), "survey.csv:4: the chainage turns back"),
        (table(points=[("10+00", 5, 4), ("11+00", 5, 4)]), "feet or in metres"),
        (table(points=[("No.1", 5, 4), ("No.2", 5, 4)]), "numbered station"),
        (table(points=[*SURVEY, (1040, "#REF!", 22)]), "survey.csv:6"),
        (table(points=[*SURVEY, (1040, 25, 22)]), "from chainage 1038 to 1040 m the profile needs 3.300 m"),
        (table(points=SURVEY[:1]), "two chainages"),
    ],
    ids=range(9),
)
def test_a_survey_that_is_unclear_is_refused_with_the_cause(text, words):
    Path("survey.csv").write_text(text)
    assert words in refusal(WALL)


def test_each_stretch_is_checked_and_sized_as_a_wall_of_its_own():
    Path("survey.csv").write_text(STEP)
    plain = ["model.profile=none", "model.length=6"]
    assert Checks(WALL)["usage"] == Checks(WALL, *plain)["usage"]
    assert jakago("size", "scene.toml", "-o", "sized").returncode == 0
    widths = json.loads(Path("sized/sizing.json").read_text())["widths"]
    assert Checks(Path("sized/sized.toml"))["passes"]
    for own in (widths, widths[1:]):
        assert Checks(
            WALL, *plain, "model.courses=[" + ",".join(f"{{width={w}, height=1}}" for w in own) + "]"
        )["passes"]


def test_the_quantities_are_those_of_a_count_by_hand():
    drawn(STEP, "model.ties={material='wire', diameter='3 mm'}")
    totals = {
        (row["item"], row["description"]): row
        for row in rows("out/quantities.csv")
        if row["stretch"] == "total"
    }
    count = lambda item: sum(float(row["quantity"]) for key, row in totals.items() if key[0] == item)  # noqa: E731
    baskets = {1: 6, 1.5: 6, 2: 3}
    assert {width: float(totals["baskets", f"2 x {width} x 1 m"]["quantity"]) for width in baskets} == baskets
    assert count("stone") == 2 * (6 + 9 + 6)
    assert count("mesh") == sum(n * (4 * width + 4 + 3 * width) for width, n in baskets.items())
    assert count("lacing") == sum(n * (8 + 6 * (width + 1)) for width, n in baskets.items())
    assert count("ties") == 15 * 8
    assert count("geotextile") == 6 * (1.5 + 2) + 6 * (2 + 3)
    assert count("drain") == 12
    assert count("digging") == pytest.approx(6 * 0.3 * (2.1 + 2.6))
    assert count("fill") == pytest.approx(6 * (0.3 * 2 + 2) + 6 * (0.3 * 3 + 4.5))
    assert "wire of 4.00 mm" in totals["mesh", "mesh"]["specification"]


def test_each_distinct_section_is_solved_once_and_the_worst_is_given():
    Path("survey.csv").write_text(STEP + "12,11,9.3\n16,11,9.3\n")
    run = Run(WALL, "model.section=true", "model.element_size=0.5")
    low, tall, again = run.summary["wall"]["sections"]
    assert [(one["from"], one["to"]) for one in (low, tall, again)] == [(0, 6), (6, 12), (12, 16)]
    alone = Run(WALL, "model.section_at=3", "model.element_size=0.5").summary["wall"]
    for result in ("sway", "bulge", "settlement"):
        assert low[result] == again[result] == alone[result]
        assert run.summary["wall"][result] == max(low[result], tall[result], key=abs)
    assert [folder.name for folder in run.folder.glob("section-*")] == ["section-2"]
    assert "Along the wall" in (run.folder / "report.html").read_text()


STEPS = "chainage,top,toe\n0,11,9.3\n{0},11,9.3\n{0},12,9.3\n{1},12,9.3\n{1},12,10.3\n{2},12,10.3\n".format


def test_the_whole_wall_steps_at_its_crest_and_its_base():
    Path("survey.csv").write_text(STEPS(2, 4, 6))
    changes = ["model.element_size=0.5", "model.mesh=none", "materials.stone.cohesion=3e4", "model.batter=6"]
    run = Run(WALL, *changes)
    mesh = run.mesh()
    assert [stage["name"] for stage in run.summary["stages"]] == [
        "ground",
        "level 9 m",
        "level 10 m",
        "level 11 m",
        "surcharge",
    ]
    stone = np.array(run.summary["parts"])[mesh.cell_data_dict["part"]["hexahedron"].ravel()] == "stone"
    bricks = mesh.points[mesh.cells_dict["hexahedron"][stone]]
    assert np.linalg.det(bricks[:, [1, 3, 4]] - bricks[:, :1]).sum() == pytest.approx(
        2 * (2.5 + 4.5 + 2.5), rel=1e-4
    )
    output_of(*MPIRUN, "-n", "2", PROGRAM, "run", "scene.toml", "-o", "cut", *with_changes(changes))
    for cut, whole in zip(summary("cut")["wall"]["sections"], run.summary["wall"]["sections"], strict=True):
        assert cut == pytest.approx(whole, rel=0.02, abs=2e-5)
    refused = jakago("run", "scene.toml", "--set=model.water.level=1")
    assert "water, on a base that steps" in refused.stderr


@pytest.mark.slow
def test_away_from_its_steps_the_whole_wall_agrees_with_its_sections(verify):
    Path("survey.csv").write_text(STEPS(12, 28, 40))
    changes = ["model.batter=6", "model.foundation.depth=3"]
    whole, sections = (
        Run(WALL, *changes),
        Run(WALL, *changes, "model.section=true").summary["wall"]["sections"],
    )
    points = whole.summary["wall"]
    for name, middle, own, section in zip(
        ("low", "tall", "raised"), (1, 20, 39), points["sections"], sections, strict=True
    ):
        bulge = max(one["bulge"] for one in points["baskets"] if one["from"] <= middle <= one["to"])
        verify(
            "Walls",
            f"a profile's {name} stretch, beside its section: bulge, m",
            bulge,
            section["bulge"],
            0.25,
            basis="ourselves",
        )
        assert own["sway"] == pytest.approx(section["sway"], rel=0.3, abs=3e-3)
        verify(
            "Walls",
            "the same: settlement, with the steps, m",
            own["settlement"],
            section["settlement"],
            basis="ourselves",
        )
