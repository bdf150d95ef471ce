"""The drawings, the bill and the sheet that a contractor gets."""

import re
import subprocess
from pathlib import Path

import ezdxf
import pytest
from design import BLOCK, Checks
from ezdxf.lldxf.encoding import decode_dxf_unicode
from program import SCENES, jakago, rows, scene_file, with_changes

AWKWARD = '%%d 蛇籠 ^J \\P </style>"'


def check(scene, *changes):
    done = jakago("check", scene, "-o", "out", *with_changes(changes))
    assert done.returncode == 0, done.stderr
    return done.stdout


@pytest.mark.parametrize("scene", ["wall", "tiers", "river-wall"])
def test_the_drawings_pass_an_audit_and_their_dimensions_are_true(scene):
    check(SCENES / f"{scene}.toml", f"checks.job={{number='J-12', author='{AWKWARD}'}}")
    for name in ("section", "elevation"):
        drawing = ezdxf.readfile(f"out/{name}.dxf")
        audit = drawing.audit()
        assert not audit.has_errors
        assert not audit.has_fixes
        entities = drawing.modelspace()
        assert {"BASKETS", "GROUND", "DRAIN", "LEVELS", "DIMENSIONS", "TITLE"} <= {
            one.dxf.layer for one in entities
        }
        assert any(AWKWARD in decode_dxf_unicode(one.dxf.text) for one in entities.query("TEXT"))
        for dimension in entities.query("DIMENSION"):
            (text,) = dimension.get_geometry_block().query("TEXT")
            assert float(text.dxf.text.split()[-1]) == pytest.approx(dimension.get_measurement(), abs=1e-3)
    assert ezdxf.readfile("out/section.dxf").modelspace().query("*[layer=='GEOTEXTILE']")


def test_a_printed_sheet_is_short_and_has_its_job_its_verdict_and_its_page_numbers():
    check(
        SCENES / "tiers.toml",
        f"checks.job={{number='J-12 {AWKWARD}', revision='B'}}",
        "model.earthquake.horizontal=0.1",
    )
    subprocess.run(
        [
            "chromium",
            "--headless",
            "--no-sandbox",
            "--no-pdf-header-footer",
            "--print-to-pdf=sheet.pdf",
            Path("out/calculation.html").resolve().as_uri(),
        ],
        capture_output=True,
        check=True,
    )
    pages = subprocess.run(
        ["pdftotext", "sheet.pdf", "-"], capture_output=True, text=True, check=True
    ).stdout.split("\f")[:-1]
    assert len(pages) <= 20
    assert "The classical checks" in pages[0]
    for number, page in enumerate(pages, 1):
        assert f"{number} / {len(pages)}" in page
        assert "J-12 %%d" in page
        assert '</style>"' in page


def test_us_units_reach_the_terminal_the_bill_and_the_drawings():
    changes = [
        "checks.units=us",
        "model.courses=[{width='6 ft', height='3 ft'}]",
        "model.length=18 ft",
        "model.basket_length=9 ft",
        "model.diaphragm_spacing=3 ft",
    ]
    words = check(scene_file(BLOCK), *changes)
    totals = {row["item"]: row for row in rows("out/quantities.csv") if row["stretch"] == "total"}
    assert (totals["baskets"]["description"], totals["baskets"]["quantity"]) == ("9 x 6 x 3 ft", "2")
    assert (totals["stone"]["quantity"], totals["stone"]["unit"]) == ("12", "yd3")
    (basket,) = ezdxf.readfile("out/section.dxf").modelspace().query("POLYLINE[layer=='BASKETS']")
    assert ezdxf.math.area(list(basket.points())) == pytest.approx(18)
    words += Path("out/quantities.csv").read_text()
    for command in ("size", "run"):
        words += jakago(command, "scene.toml", "-o", command, *with_changes(changes)).stdout
    assert "kip/ft" in words
    assert not re.findall(r"[\d)] (?:m|mm|m³|kN|kPa)\b", words)


@pytest.mark.parametrize(
    ("code", "more", "length"),
    [("global", "", 2), ("aashto-lrfd", "", 3.5), ("eurocode-7-da1", ", spacing=1.5", 1.5)],
)
def test_a_force_on_the_crest_is_spread_along_it(code, more, length):
    wall = [
        f"checks.code={code}",
        "model.length=20",
        "model.courses=[{width=2, height=1}, {width=2, height=1}]",
    ]
    post = Checks(BLOCK, *wall, f"model.barrier={{force='21 kN', height=1{more}}}")
    assert post["list"] == Checks(BLOCK, *wall, f"model.barrier={{force={21e3 / length}, height=1}}")["list"]
