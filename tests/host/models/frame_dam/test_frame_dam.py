import math

import numpy as np
import pytest
from program import Run, refusal, summary

DAMS = "Frame dams"

ONE_BAY = ["model.bays=1", "model.storeys=1", "model.base=pinned", "model.displacement=60 mm"]
PASSIVE = math.tan(math.radians(65)) ** 2
RANKINE = 18e3 * 2**2 / 6 * (PASSIVE - 1 / PASSIVE)  # the moment of the two pressures, over the height


def misses(found, curve="resistance"):
    """Along the curve, as shares of what limit analysis gives."""
    limit = found["programme"]
    return found[curve][1:] / np.interp(found["displacement"][1:], limit["displacement"], limit[curve]) - 1


def stiffened(times):
    """This leaves the forces of limit analysis as they are, and divides the effect of large deformation."""
    return [
        f"materials.steel.young={205 * times} GPa",
        f"materials.stone.young={20 * times} MPa",
        f"model.displacement={0.12 / times}",
    ]


@pytest.mark.parametrize(
    ("name", "changes", "limit"), [("the shipped dam", [], 0.05), ("one pinned bay", ONE_BAY, 0.03)]
)
def test_fill_resists_as_limit_analysis_says(name, changes, limit, verify):
    run = Run("frame-dam", "model.increments=8", *changes)
    found = run.summary["frame_dam"]
    what = f"{name}: relaxation against limit analysis"
    verify.error(
        DAMS, f"{what}, the fill's resistance", np.abs(misses(found)).max(), limit, basis="ourselves"
    )
    verify.error(DAMS, f"{what}, empty", np.abs(misses(found, "empty")).max(), 0.02, basis="ourselves")
    events = found["programme"]["events"]
    moved = [event["displacement"] for event in events]
    assert moved == sorted(moved)
    assert events[0]["name"] in (run.folder / "report.html").read_text()


def test_large_deformation_and_the_mesh_account_for_the_miss_in_resistance(verify):
    newton = ["model.increments=8", "solver.method=newton"]
    final = [
        misses(Run("frame-dam", *newton, *stiffened(times)).summary["frame_dam"])[-1]
        for times in (1, 10, 100)
    ]
    assert (final[0] - final[1]) / (final[1] - final[2]) == pytest.approx(10, rel=0.5)
    refined = Run("frame-dam", *newton, *stiffened(100), options=["--refine"])
    fine = misses(summary(refined.folder / "refined")["frame_dam"])
    assert 0 < fine[-1] < final[2]
    verify.error(
        DAMS,
        "the shipped dam against limit analysis, the fill's resistance",
        np.abs(fine).max(),
        0.02,
        basis="ourselves",
        changed="Newton's method, 100 times the moduli, `--refine`",
    )


def test_springs_of_a_shearing_frame_resist_as_rankine_says(verify):
    """In one storey that sways, every spring yields, and does work in proportion to its height."""
    found = Run(
        "frame-dam",
        "model.storeys=1",
        "model.springs=10",
        "model.displacement=0.45",
        "model.section={shape='rectangle', width=0.1, height=0.2}",
        "solver.max_steps=50",
        status="undecided",
    )
    verify(
        DAMS,
        "springs resist sway as Rankine's pressures do, kN/m",
        found.summary["frame_dam"]["programme"]["shear_resistance"] / 1e3,
        RANKINE / 1e3,
        0.01,
    )


def test_brace_adds_its_yield_force():
    def strength(*changes):
        run = Run(
            "frame-dam",
            "model.bays=1",
            "model.storeys=1",
            "solver.max_steps=50",
            *changes,
            status="undecided",
        )
        return run.summary["frame_dam"]["programme"]["empty"][-1]

    braced = strength("model.bracing=diagonal", "model.brace_section={shape='circle', diameter='10 mm'}")
    assert braced - strength() == pytest.approx(235e6 * math.pi * 25e-6 / math.sqrt(2) / 2, rel=0.1)


def test_solid_fill_resists_as_rankine_says(verify):
    """Stiff, smooth columns turn about their feet, far enough apart for both wedges to form."""
    found = Run(
        "frame-dam",
        *ONE_BAY,
        "model.fill_model=solids",
        "model.bay_width=8",
        "model.element_size=0.25",
        "model.section={shape='rectangle', width=0.1, height=0.2}",
        "model.beam_section={shape='rectangle', width=0.2, height=0.04}",
        "materials.stone.dilation=40",
        "materials.stone.young=200 MPa",
        "model.displacement=0.03",
        "model.increments=3",
    ).summary["frame_dam"]
    what = "solid fill resists sway as Rankine's pressures do, kN/m"
    verify(DAMS, what, found["shear_resistance"] / 1e3, RANKINE / 1e3, 0.02, changed="associated flow")


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ("model.fill=steel", "mohr-coulomb"),
        ("model.k0=0.1", "active and passive"),
        ("model.displacement=120", "quarter of the height"),
    ],
)
def test_frame_dam_that_makes_no_sense_is_refused(change, cause):
    assert cause in refusal("frame-dam", change)
