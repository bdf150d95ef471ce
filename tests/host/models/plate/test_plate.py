import math
from pathlib import Path

import numpy as np
import pytest
from calculix import card, solve
from program import Run, refusal

PLATES = "Stiffened plates"
YIELD = 315e6
NEWTON = "solver.method=newton"
SQUARE = (
    "model.length=0.5",
    "model.width=0.5",
    "model.ribs=none",
    "model.cross_ribs=none",
    "model.welding=none",
    "model.element_size=0.032",
)
RIBBED = (
    "model.length=0.8",
    "model.width=0.8",
    "model.ribs.count=1",
    "model.cross_ribs=none",
    "model.welding=none",
    "model.element_size=0.04",
)


def paik_and_thayamballi(beta, thickness):
    """For the rib of RIBBED with its 0.4 m of plate, clamped at both ends."""
    plating, rib = 0.4 * thickness, 0.09 * 0.009
    offset = (thickness + 0.09) / 2
    inertia = (plating * thickness**2 + rib * 0.09**2) / 12 + plating * rib / (plating + rib) * offset**2
    lam = 0.4 / math.pi * math.sqrt((plating + rib) / inertia * 315e6 / 205e9)
    return (0.995 + 0.936 * lam**2 + 0.170 * beta**2 + 0.188 * (lam * beta) ** 2 - 0.067 * lam**4) ** -0.5


def plate(*changes, **options):
    return Run("stiffened-plate", *changes, **options)


def thickness_for(slenderness, width):
    return width / slenderness * math.sqrt(YIELD / 205e9)


def test_simply_supported_plate_buckles_at_k_4(verify):
    """By Southwell's line, through the growth of a small imperfection."""
    euler = math.pi**2 * 205e9 / 12 / 0.91 * (0.004 / 0.5) ** 2
    run = plate(
        *SQUARE,
        NEWTON,
        "model.thickness=4 mm",
        "model.deflection=[{amplitude='0.001 mm'}]",
        f"model.shortening={3.6 * euler / 205e9}",
        "model.increments=4",
        "solver.tolerance=1e-9",
        "probes=[{name='w', at=[0.25, 0.25, 0], quantity='displacement.z'}]",
    )
    growth, stress = run.history("w"), np.array(run.summary["plate"]["stress"][1:])
    verify(
        PLATES,
        "buckling coefficient",
        np.polyfit(growth / stress, growth, 1)[0] / euler,
        4,
        0.02,
        changed="Newton's method, tolerance 1e-9",
    )


def calculix_strength(run, thickness):
    """The same nodes, elements and supports, on CalculiX's shells."""
    mesh = run.mesh()
    x, y, z = mesh.points.T
    deck = card("NODE,NSET=ALL", [(n + 1, *point) for n, point in enumerate(mesh.points)])
    for part, name, depth in ((0, "PLATE", thickness), (1, "RIB", 0.009)):
        cells = [
            (e + 1, *(cell + 1))
            for e, cell in enumerate(mesh.cells_dict["quad"])
            if mesh.cell_data_dict["part"]["quad"][e] == part
        ]
        deck += card(f"ELEMENT,TYPE=S4,ELSET={name}", cells) + card(
            f"SHELL SECTION,ELSET={name},MATERIAL=STEEL", [[depth]]
        )
    ends = (x < 1e-6) | (x > 0.8 - 1e-6)
    sets = {
        "FIRST": x < 1e-6,
        "LAST": x > 0.8 - 1e-6,
        "EDGES": (ends | (y < 1e-6) | (y > 0.8 - 1e-6)) & (z < 1e-6),
    }
    sets["MIDDLES"] = ends & (np.abs(y - 0.4) < 1e-6) & ((z < 1e-6) | (z > z[ends].max() - 1e-6))
    for name, chosen in sets.items():
        deck += card(f"NSET,NSET={name}", [np.flatnonzero(chosen) + 1])
    deck += (
        card("MATERIAL,NAME=STEEL")
        + card("ELASTIC", [[205e9, 0.3]])
        + card("PLASTIC", [[YIELD, 0], [1.0001 * YIELD, 1]])
    )
    deck += card("BOUNDARY", [["FIRST", 1, 1], ["EDGES", 3, 3], ["MIDDLES", 2, 2]]) + card(
        "STEP,NLGEOM,INC=200"
    )
    deck += card("STATIC", [[0.1, 1, 1e-4, 0.06]]) + card(
        "BOUNDARY", [["LAST", 1, 1, -0.8 * run.summary["plate"]["strain"][-1]]]
    )
    tables = solve(deck + card("NODE PRINT,NSET=FIRST,TOTALS=ONLY", [["RF"]]) + card("END STEP"))
    return max(rows[0, 0] for _, rows in tables) / run.summary["plate"]["squash_load"]


@pytest.mark.parametrize(
    "slenderness", [pytest.param(1.2, marks=pytest.mark.slow), 2, pytest.param(3, marks=pytest.mark.slow)]
)
def test_ultimate_strength_agrees_with_calculix_and_with_arc_length(slenderness, verify):
    thickness = thickness_for(slenderness, 0.4)
    changes = (*RIBBED, f"model.thickness={thickness}", "model.shortening=0.0028", "model.increments=16")
    run = plate(*changes)
    found = run.summary["plate"]
    verify(
        PLATES,
        f"strength ratio at β = {slenderness}, against CalculiX",
        found["strength_ratio"],
        calculix_strength(run, thickness),
        0.05,
    )
    arc = plate(*changes, NEWTON, "model.control=arc-length").summary["plate"]
    verify(
        PLATES,
        f"strength ratio at β = {slenderness}, against arc-length",
        found["strength_ratio"],
        arc["strength_ratio"],
        0.005,
        basis="ourselves",
    )
    verify(PLATES, "beside Faulkner's formula", found["strength_ratio"], 2 / slenderness - 1 / slenderness**2)
    formula = paik_and_thayamballi(slenderness, thickness)
    verify(PLATES, "beside Paik and Thayamballi's", found["strength_ratio"], formula)
    assert found["paik"] == pytest.approx(formula, rel=1e-6)
    assert found["passed_peak"]
    assert "mean stress against shortening" in (run.folder / "report.html").read_text()


def test_welding_stress_alone_is_in_equilibrium():
    run = plate(
        "model.deflection=none",
        "model.element_size=0.1",
        "model.shortening=1e-4",
        "model.increments=1",
        "model.cross_ribs=none",
    )
    mesh = run.mesh(0)
    stress = mesh.cell_data_dict["membrane_force"]["quad"][:, 0] / 0.009
    assert np.abs(mesh.point_data["displacement"]).max() < 1e-8
    assert abs(run.summary["stages"][0]["probes"]["end_force"]) < 1e-5 * run.summary["plate"]["squash_load"]
    assert stress[mesh.cell_data_dict["part"]["quad"] == 0].min() == pytest.approx(-0.3 * YIELD, rel=1e-4)
    assert np.ptp(stress[mesh.cell_data_dict["part"]["quad"] == 1]) > 0.3 * YIELD


def test_welding_stress_weakens_a_plate_of_medium_slenderness(verify):
    def strength(welding):
        changes = (
            f"model.thickness={thickness_for(2, 0.5)}",
            f"model.welding={welding}",
            "model.element_size=0.04",
        )
        return plate(*SQUARE, *changes).summary["plate"]["strength_ratio"]

    bare, along = strength("none"), strength("{along=0.3}")
    verify(PLATES, "strength ratio at β = 2 with welding stress, beside none", along, bare, basis="ourselves")
    verify(
        PLATES,
        "change from a cross-wise part of 0.1, beside the paper's",
        abs(strength("{along=0.3, across=0.1}") - along),
        0.001,
    )
    assert along < 0.97 * bare


@pytest.mark.parametrize(
    ("changes", "mode"),
    [
        (["model.thickness=4 mm"], "local buckling"),
        (["model.ribs.height=15 mm", "model.ribs.count=3"], "overall buckling"),
        (
            [
                "model.thickness=25 mm",
                "model.ribs={count=1, height=0.16, thickness=0.005}",
                "model.deflection=[{m=2, n=2, amplitude=1e-3}]",
            ],
            "tripping of the ribs",
        ),
    ],
)
def test_collapse_mode_is_told(changes, mode):
    assert (
        plate(*RIBBED, "model.element_size=0.07", "model.increments=6", *changes).summary["plate"]["mode"]
        == mode
    )


def write_points(heading, separator, mark, encoding):
    lines = heading
    for x in np.linspace(100, 2300, 9):
        for y in np.linspace(100, 1100, 6):
            rise = math.sin(math.pi * y / 1200) * (
                2 * math.sin(math.pi * x / 2400) - 0.5 * math.sin(3 * math.pi * x / 2400)
            )
            lines += separator.join(f"{value:.6f}".replace(".", mark) for value in (x, y, rise)) + "\r\n"
    Path("points.csv").write_bytes(lines.encode(encoding))
    return f"model.deflection={{path='{Path('points.csv').resolve()}', unit='mm', waves=[3, 2]}}"


@pytest.mark.quick
@pytest.mark.parametrize(
    "form", [("", ",", ".", "utf-8"), ("測定 結果\r\n\r\nX (mm);Y (mm);w (mm)\r\n", ";", ",", "shift-jis")]
)
def test_deflection_is_fitted_to_measured_points(form):
    found = plate(
        write_points(*form), "solver.max_steps=50", status="undecided", options=["--encoding", form[3]]
    ).summary["plate"]
    assert [1e3 * term["amplitude"] for term in found["deflection"]] == pytest.approx(
        [2, 0, 0, 0, -0.5, 0], abs=1e-5
    )


@pytest.mark.quick
@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ("model.deflection.unit=m", "off the plate"),
        ("model.deflection.waves=[10, 2]", "Ask for fewer"),
        ("model.thickness=9", "too thick"),
    ],
)
def test_plate_that_makes_no_sense_is_refused(change, cause):
    assert cause in refusal("stiffened-plate", write_points("", ",", ".", "utf-8"), change)


@pytest.mark.quick
@pytest.mark.parametrize("error", ["#DIV/0!", "#N/A", "#NAME?"])
def test_spreadsheet_error_is_not_taken_for_a_remark(error):
    points = write_points(f"x,y,w\n#a remark\n{error},100,0.5\n", ",", ".", "utf-8")
    assert f'points.csv:3: "{error}"' in refusal("stiffened-plate", points)
