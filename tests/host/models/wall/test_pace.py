"""A wall on clay that consolidates."""

import math

import numpy as np
import pytest
from design import BLOCK, Checks
from program import SCENES, Run, refusal

COARSE = ["model.element_size=0.5"]
YEAR = 365.25 * 86400


def test_under_a_wide_load_the_classical_settlement_is_the_oedometers():
    """The wall weighs as much as the soil on both sides of it would."""
    changes = [
        "model.courses=[{width=200, height=1}]",
        "materials.stone.unit_weight=18e3",
        "model.foundation.depth=5",
        "materials.ground.permeability=1e-9",
    ]
    found = Checks(BLOCK, *changes)["settlement"]
    modulus = 5e7 * 0.7 / (1.3 * 0.4)
    assert found["total"] == pytest.approx(18e3 * 5 / modulus, rel=0.005)
    assert found["time_90"] == pytest.approx(0.848 * 25 * 9810 / (1e-9 * modulus), rel=0.005)


def test_a_wall_that_is_built_at_a_pace_ends_where_a_drained_one_does(verify):
    run = Run("soft-clay", *COARSE)
    text = run.folder.joinpath("report.html").read_text()
    drained = Run(
        SCENES.joinpath("soft-clay.toml").read_text().replace("pace =", "# "),
        *COARSE,
        "model.backfill.extent=8",
        "model.foundation.extent=8",
    )
    verify(
        "Consolidation",
        "a wall on clay after 30 years, beside a drained run, m",
        run.summary["wall"]["settlement"],
        drained.summary["wall"]["settlement"],
        0.1,
        basis="ourselves",
    )
    time, sunk = run.history("time"), run.history("settlement of the base")
    assert time[-1] == pytest.approx(30 * YEAR + 30 * 86400)
    assert np.interp(30 * 86400, time, sunk) < 0.6 * sunk[-1]
    assert run.history("excess pressure").max() > 30e3
    assert abs(run["excess pressure"]) < 1
    assert "time, years" in text


def test_with_no_firm_base_the_ground_reaches_down_to_a_fifth_of_the_overburden():
    changes = [*COARSE, "model.foundation={material='clay', embedment=0.75}"]
    depth = Checks(SCENES / "soft-clay.toml", *changes)["settlement"]["depth"]
    run = Run("soft-clay", *changes)
    assert -run.mesh().points[:, 2].min() == pytest.approx(math.ceil(depth), abs=0.3)
    assert depth > 15


def test_a_pace_needs_a_soil_that_drains_slowly():
    assert "no soil has a permeability" in refusal(BLOCK, "model.pace=7 days")
    assert "Give it a unit" in refusal("soft-clay", "model.pace=7")
