"""Tails by FHWA-NHI-10-024. Each expected value is by hand."""

import math

import pytest
from design import BLOCK, Checks

AASHTO = "checks.code=aashto-lrfd"
SITE = [
    "model.backfill={material='sand'}",
    "model.foundation.embedment=0.6",
    "materials.sand.friction=34",
    "materials.sand.unit_weight=19e3",
]


def tails(length=4.2):
    course = f"{{width=1, height=1, tail={{length={length}, strength=4e4, stiffness=1e6}}}}"
    return f"model.courses=[{', '.join(6 * [course])}]"


@pytest.mark.parametrize(("code", "factor"), [(AASHTO, 1.35), ("checks.code=global", 1)])
def test_a_tail_carries_rankines_pressure_behind_a_rough_wall(code, factor):
    found = Checks(BLOCK, *SITE, tails(), code)
    for tail in range(2, 6):
        expected = factor * math.tan(math.radians(28)) ** 2 * 19e3 * (7 - tail)
        assert found.entry(f"rupture of tail {tail}")["effect"] == pytest.approx(expected, rel=1e-3)


def test_grip_is_scaled_and_again_in_an_earthquake():
    site = [*SITE, tails(), AASHTO, "model.earthquake.horizontal=0.1"]
    whole = Checks(BLOCK, *site, "checks.conventions={pull_out_scale=1, seismic_pull_out=1}")
    scaled = Checks(BLOCK, *site)
    for name, scale in (("pull-out of tail 3", 0.8), ("pull-out of tail 3, in the earthquake", 0.64)):
        assert scaled.entry(name)["resistance"] == pytest.approx(scale * whole.entry(name)["resistance"])


@pytest.mark.parametrize(
    ("changes", "name", "verdict"),
    [
        ([tails()], "length of the tails", "passes"),
        ([tails(4.1)], "length of the tails", "fails"),
        ([tails()], "embedment", "passes"),
        ([tails(), "model.foundation.embedment=0.5"], "embedment", "fails"),
        ([tails(), "model.foundation.slope=25"], "embedment", "fails"),
        ([tails(), "model.foundation.slope=25", "model.foundation.embedment=0.86"], "embedment", "passes"),
    ],
)
def test_layout(changes, name, verdict):
    found = Checks(BLOCK, *SITE, AASHTO, *changes)
    assert found.entry(name)["verdict"] == verdict
    assert "tails that are over 0.8 m apart" in found["unchecked"]
