"""Tails by FHWA-NHI-10-024. Each expected value is by hand."""

import json
import math
from pathlib import Path

import pytest
from design import BLOCK, Checks
from program import jakago, scene_file, with_changes

AASHTO = "checks.code=aashto-lrfd"
SITE = [
    "model.backfill={material='sand'}",
    "model.foundation.embedment=0.6",
    "materials.sand.friction=34",
    "materials.sand.unit_weight=19e3",
]


def tails(length=4.2, count=1):
    course = f"{{width=1, height=1, tail={{length={length}, count={count}, strength=4e4, stiffness=1e6}}}}"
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
        ([tails()], "spacing of the tails", "fails"),
        ([tails(count=2)], "spacing of the tails", "passes"),
        ([tails()], "embedment", "passes"),
        ([tails(), "model.foundation.embedment=0.5"], "embedment", "fails"),
        ([tails(), "model.foundation.slope=25"], "embedment", "fails"),
        ([tails(), "model.foundation.slope=25", "model.foundation.embedment=0.86"], "embedment", "passes"),
    ],
)
def test_layout(changes, name, verdict):
    found = Checks(BLOCK, *SITE, AASHTO, *changes)
    assert found.entry(name)["verdict"] == verdict


def test_layers_between_the_joints_share_the_load_and_hang_on_the_lacing():
    found = Checks(BLOCK, *SITE, tails(count=2), AASHTO)
    assert found.entry("rupture of tail 3.2")["effect"] == pytest.approx(
        1.35 * math.tan(math.radians(28)) ** 2 * 19e3 * 3.5 / 2, rel=1e-3
    )
    assert found.entry("connection of tail 3.2")["resistance"] == 20.4e3


def test_reduction_factors_divide_the_strength():
    reduced = tails().replace("stiffness", "creep=1.6, damage=1.25, durability=1.1, stiffness")
    assert Checks(BLOCK, *SITE, reduced).entry("rupture of tail 3")["resistance"] == pytest.approx(4e4 / 2.2)


def test_a_tail_of_the_baskets_own_mesh_has_its_strength_and_rusts_with_it():
    own = tails().replace("strength=4e4, stiffness=1e6", "material='mesh'")
    for more, diameter in (([], 4e-3), (["model.design_life={years=50, coating=0}"], 2.8e-3)):
        found = Checks(BLOCK, *SITE, own, *more)
        strength = 540e6 * math.pi * diameter**2 / 4 / 76.2e-3
        assert found.entry("rupture of tail 3")["resistance"] == pytest.approx(strength, rel=1e-3)
        assert found.entry("connection of tail 3")["resistance"] == pytest.approx(strength, rel=1e-3)


def test_reinforced_fill_loads_the_tails_and_the_retained_fill_loads_the_block():
    found = Checks(
        BLOCK,
        *SITE,
        tails(),
        AASHTO,
        "materials.sand.friction=28",
        "materials.ground.friction=38",
        "model.backfill.reinforced=ground",
    )
    assert found.entry("rupture of tail 3")["effect"] == pytest.approx(
        1.35 * math.tan(math.radians(26)) ** 2 * 19e3 * 4, rel=1e-3
    )
    assert found["block"]["shear_force"] == pytest.approx(
        math.tan(math.radians(31)) ** 2 * 19e3 * 18, rel=1e-3
    )


def test_the_facing_is_its_own_footing_only_where_the_tails_make_no_block():
    def names(length):
        return {entry["name"] for entry in Checks(BLOCK, *SITE, tails(length), AASHTO)["list"]}

    assert "bearing" in names(2)
    assert "bearing" not in names(4.2)
    assert "bearing of the reinforced block" in names(4.2)


def test_a_reinforced_wall_of_three_foot_baskets_is_sized():
    """FHWA-NHI-10-024 expects 0.7 of the height, and more with a surcharge and an earthquake."""
    course = "{width='3 ft', height='3 ft', tail={length='17 ft', strength='2400 plf'}}"
    changes = [
        *SITE,
        AASHTO,
        "checks.units=us",
        f"model.courses=[{', '.join(8 * [course])}]",
        "model.batter=6",
        "model.backfill.surcharge='250 psf'",
        "model.earthquake.horizontal=0.15",
        "materials.mesh={law='double-twist', preset='80x2.7'}",
    ]
    done = jakago("size", scene_file(BLOCK), "-o", "out", *with_changes(changes))
    assert done.returncode == 0, done.stdout + done.stderr
    found = json.loads(Path("out/sizing.json").read_text())
    assert found["widths"] == pytest.approx(8 * [0.9144])
    assert 0.7 <= found["tails"][0]["length"] / 7.3152 <= 0.9
    assert all(tail["count"] >= 2 for tail in found["tails"])
    assert Checks(found["scene"])["passes"]
