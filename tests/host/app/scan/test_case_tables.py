"""Tables of cases, as people keep them."""

from pathlib import Path

import pytest
from program import jakago, rows, scene_file

pytestmark = pytest.mark.quick

BAR = """
    model = {kind="box", size=[1, 1], divisions=[1, 1]}
    materials.Clay = {law="elastic", young="1 MPa", poisson=0}
    parts = [{group="all", material="Clay"}]
    supports = [{group="ymin", fix=["x", "y"]}]
    stages = [{loads=[{group="ymax", pressure="1 kPa"}]}]
    probes = [{name="u", quantity="displacement.y", group="ymax"}]
    solver = {large_deformation=false}
"""
E, P = "materials.Clay.young", "stages.0.loads.0.pressure"
PLAIN = f"{E} (kPa),{P} (kPa)\n5000,2.5\n8000,12\n"


def scan(text):
    Path("cases.csv").write_text(text)
    return jakago("scan", scene_file(BAR), "--cases", "cases.csv", "-o", "out", "-q")


@pytest.mark.parametrize(
    ("text", "warning"),
    [
        (f"name,{E},{P}\nunit,kPa,[kPa]\nsoft,5000,2.5\nfirm,8000,12\n", ""),
        (f"Here they are, as asked:\n```csv\n{PLAIN}```\nMore, if you like.\n", ""),
        (f"{PLAIN}```\n", ""),
        (f"| {E} (kPa) | {P} (kPa) |\n|---:|---:|\n| 5000 | 2.5 |\n| 8000 | 12 |\n", ""),
        (PLAIN.upper().replace("KPA", "kPa"), ""),
        (f"{E} (kPa),{P} (kPa),Remarks\n5000,2.5,from the lab; wet\n8000,12,1.500 m deep; dry\n", ""),
        (f"{E} (kPa);{P} (kPa)\n5.000;2,5\n8.000,0;12\n", ""),
        (f"{E} (kPa)\t{P} (kPa)\n5,000\t2.5\n8 000\t12\n", ""),
        (f"#,{E} (kPa),{P} (kPa)\n#1,5000,2.5\n#old,1,1\n#2,8000,12\n", ""),
        (f"S.No.,{E} (kPa),{P} (kPa)\n1,5000,2.5\n2,8000,12\n", ""),
        (f"Sl. No,{E} (kPa),{P} (kPa)\n1.,5000,2.5\n2.,8000,12\n", ""),
        (f",{E} (kPa),{P} (kPa)\n0,5000,2.5\n1,8000,12\n", ""),
        (f"name,{E} (kPa),{P} (kPa)\nmin,5000,2.5\nmax,8000,12\n", ""),
        (f"{E} (kPa),{P} (kPa)\n5000,2.5\n{E} (kPa),{P} (kPa)\n8000,12\n", ""),
        (
            f"name,{E} (kPa),{P} (kPa)\na,5000,2.5\nb,8000,12\nTotal,13000,14.5\n",
            'cases.csv:4: the row that starts "Total" is taken for a summary',
        ),
        (f"{PLAIN}Average,7.25\n", "is taken for a summary"),
        (f"{PLAIN}Source: the site report\n", "is taken for a note"),
        (f"{E} (MPa);{P} (Pa)\n5.000;2500\n8;12000\n", '"5.000" is read as a decimal mark'),
    ],
    ids=range(18),
)
def test_table_gives_its_two_cases_and_no_other(text, warning):
    done = scan(text)
    assert done.returncode == 0, done.stderr
    found = rows("out/scan.csv")
    assert [float(row[E]) for row in found] == [5e6, 8e6]
    assert [float(row["u"]) for row in found] == pytest.approx([-5e-4, -1.5e-3], rel=1e-4)
    assert warning in done.stderr
    assert bool(done.stderr) == bool(warning)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (
            f"{E} (kPa);{P} (kPa)\n5.000;2,5\n8000;12.5\n",
            'cases.csv:2: "5.000" could have a decimal mark or a thousands',
        ),
        (f"{E} (kPa),{P}\nMPa,kPa\n5,2\n", "not the unit in its heading"),
        (f"{E},{P}\nMPa,kPaa\n5,2\n", '"kPaa" under stages.0.loads.0.pressure is not a known unit'),
        (f"{E},young\n5e6,5e6\n", "young"),
        (f"{E},{E.upper()}\n5e6,6e6\n", "varied twice"),
    ],
    ids=range(5),
)
def test_table_that_could_mean_two_things_is_refused(text, cause):
    done = scan(text)
    assert (done.returncode, cause in done.stderr) == (2, True), done.stderr


def test_unnamed_row_that_adds_up_the_others_is_solved_with_a_warning():
    assert "looks like a summary" in scan(PLAIN + "13000,14.5\n").stderr
    assert len(rows("out/scan.csv")) == 3


def test_warning_about_one_variant_stands_in_its_row():
    assert scan(f"{E}\n5 MPa\n50\n").returncode == 0
    assert ["MPa" in row["warnings"] for row in rows("out/scan.csv")] == [False, True]
