"""A checker with a calculator: every line of numbers must give the result that stands beside it."""

import html
import math
import re

import pytest
from design import BLOCK, Checks

THREE = "model.courses=[{width=2.5, height=1%s}, {width=2, height=1, setback=0%s}, {width=1, height=1, setback=0.2%s}]"
TAIL = ", tail={length=3, stiffness=1e6, strength=5e4}"
LOADED = [
    "model.batter=6",
    "model.backfill={material='sand', wall_friction=20, surcharge=1e4, slope=8}",
    "model.crest_load=5e3",
]
SITES = {
    "loaded": [
        THREE % ("", "", ""),
        *LOADED,
        "model.barrier={force=3e3, height=1}",
        "model.design_life.years=50",
    ],
    "shaken": [
        THREE % ("", "", ""),
        *LOADED,
        "model.earthquake={horizontal=0.12, vertical=0.05}",
        "model.water={level=1.5, front=0.5}",
    ],
    "reinforced": [
        THREE % (TAIL, TAIL, TAIL),
        *LOADED,
        "model.foundation={material='ground', embedment=0.8, slope=10}",
        "checks.passive=0.5",
    ],
    "clay": [
        "model.foundation={material='ground', allowable_pressure=2e5, layers=[{material='clay', thickness=1}]}",
        "materials.ground.friction=12",
        "materials.sand.cohesion=4e3",
    ],
    "steep": ["model.backfill.slope=28", "model.earthquake.horizontal=0.15"],
}


def tables(sheet, style):
    for table in re.findall(f'<table class="{style}">(.*?)</table>', sheet, re.DOTALL):
        yield [
            [html.unescape(cell) for cell in re.findall("<t[dh]>(.*?)</t[dh]>", row)]
            for row in re.findall("<tr.*?</tr>", table)
        ]


def calculate(numbers):
    text = re.sub(r"(sin|cos|tan) (\(−[\d.]+°\)|[\d.]+°)", r"\1(\2)", numbers)
    for old, new in (
        ("−", "-"),
        ("×", "*"),
        ("²", "**2"),
        ("^", "**"),
        ("√", "sqrt"),
        ("π", "pi"),
        ("°", "*pi/180"),
        ("atan", "angle_of"),
    ):
        text = text.replace(old, new)
    return eval(text, vars(math) | {"angle_of": lambda ratio: math.degrees(math.atan(ratio))})


def number(cell):
    return math.inf if "∞" in cell else float(re.match(r"-?[\d.]+", cell.replace("−", "-"))[0]) if cell else 0


@pytest.mark.parametrize("site", SITES)
@pytest.mark.parametrize(
    ("code", "units"), [("global", "si"), ("eurocode-7-da1", "si"), ("aashto-lrfd", "us"), ("jra", "si")]
)
def test_every_line_of_arithmetic_holds(site, code, units):
    sheet = Checks(BLOCK, *SITES[site], f"checks.code={code}", f"checks.units={units}").sheet
    lines = [
        row
        for table in tables(sheet, "working")
        for row in table[1:]
        if row[2] and "∞" not in row[2] + row[3]
    ]
    assert len(lines) >= 10
    for _, formula, numbers, result, *_ in lines:
        value = calculate(numbers)
        value = math.degrees(value) if formula.startswith("ω") else value
        value = max(value, 0) if number(result) == 0 else value
        assert value == pytest.approx(number(result), rel=0.006, abs=0.011), (formula, numbers)
    for table in (table for table in tables(sheet, "dense") if table[0][-1] == "γV V x"):
        total = next(i for i, row in enumerate(table) if row[0] == "Σ")
        cells = [[number(cell) for cell in row[1:]] for row in table[1:total]]
        for _, h, z, v, x, on_h, on_v, *products in cells:
            assert [on_h * h, on_v * v, on_h * h * z, on_v * v * x] == pytest.approx(
                products, rel=0.006, abs=0.03
            )
        assert [sum(row[i] for row in cells) for i in range(7, 11)] == pytest.approx(
            [number(c) for c in table[total][8:]], abs=0.05
        )


@pytest.mark.parametrize("site", SITES)
def test_the_worst_of_each_kind_of_check_is_worked_once_and_all_are_listed(site):
    found = Checks(BLOCK, *SITES[site], "checks.code=eurocode-7-da1")
    judged = [row[0] for table in tables(found.sheet, "working") for row in table[1:] if any(row[5:])]
    kinds = {}
    for entry in sorted(found["list"], key=lambda entry: -entry["usage"]):
        assert f"<td>{entry['name']}</td>" in html.unescape(found.sheet)
        if not entry["name"].startswith("slip"):
            kinds.setdefault(re.sub(r"[\d.]+|,.*", "", entry["name"]), entry["name"])
    assert sorted(judged) == sorted([*kinds.values(), "Spencer's factor"])


def test_us_sheet_has_no_metric_unit_and_japanese_one_no_english_sentence():
    words = re.sub(
        "<style.*?</style>|<.*?>",
        " ",
        Checks(BLOCK, *SITES["shaken"], "checks.units=us").sheet,
        flags=re.DOTALL,
    )
    assert not re.search(r"kN|kPa|\d m\b|\d mm\b", words)
    sheet = Checks(BLOCK, *SITES["reinforced"], "checks.language=ja", "checks.code=jra").sheet
    assert 'lang="ja"' in sheet
    prose = re.sub(
        "<style.*?</style>|<(h2|li)>.*?</\\1>|<p>Trial wedges.*?</p>|<.*?>", "|", sheet, flags=re.DOTALL
    )
    assert not re.findall("[a-z]{2,} (?:the|of|is|and) [a-z]+", prose)
