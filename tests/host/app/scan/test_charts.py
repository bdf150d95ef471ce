from pathlib import Path
from xml.etree import ElementTree

from design import BLOCK
from program import jakago, rows, scene_file


def chart(name):
    root = ElementTree.parse(f"out/chart-{name}.svg").getroot()
    return [one.text for one in root.iter() if one.text], [
        one.attrib for one in root.iter() if one.tag.endswith("path")
    ]


def scan(*options):
    assert (
        jakago(
            "scan", scene_file(BLOCK), "--checks-only", "--set=model.batter=6", "-o", "out", *options
        ).returncode
        == 0
    )


def test_two_inputs_give_named_lines_a_limit_and_a_map():
    scan("--vary=materials.sand.friction=28:40:4", "--vary=model.backfill.surcharge=0,10 kPa,30 kPa")
    words, paths = chart("checks.usage-against-materials.sand.friction")
    assert {
        "friction of sand, °",
        "usage of the governing check, %",
        "surcharge of backfill 30 kPa",
        "limit",
    } <= set(words)
    assert [one["d"].count("L") for one in paths if one.get("stroke-width") == "1.7"] == [3, 3, 3]
    passing = sum(row["checks.verdict"] == "passes" for row in rows("out/scan.csv"))
    assert [one["d"].count("M") for one in chart("map")[1] if one.get("stroke-width") == "10"] == [
        passing,
        12 - passing,
    ]

    scan("--vary=model.courses.0.width=2,3")
    assert [path.name for path in Path("out").glob("*.svg")] == [
        "chart-checks.usage-against-model.courses.0.width.svg"
    ]
    assert "width of course 1, m" in chart("checks.usage-against-model.courses.0.width")[0]
