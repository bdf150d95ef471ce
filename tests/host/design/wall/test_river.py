import math

import numpy as np
import pytest
from design import BLOCK, Checks
from program import SCENES, Run, refusal

RIVER = [
    "model.river={depth=2, gradient=0.01, filter={opening=2e-4, permeability=1e-2}}",
    "materials.stone.particle_size=0.15",
    "materials.stone.porosity=0.35",
    *(f"materials.{soil}.{key}" for soil in ("sand", "ground") for key in ("d85=1e-3", "permeability=1e-4")),
]
APRON = ["model.river.apron={length=3, thickness=0.3}", "model.river.scour=1"]
BUOYANT, SHEAR = 17e3 / 0.65 - 9810, 9810 * 2 * 0.01


def test_stone_and_apron_follow_their_rules():
    checks = Checks(BLOCK, *RIVER, *APRON)
    on_bank = math.sqrt(1 - 0.25 / math.sin(math.radians(41)) ** 2)
    assert checks.factor("stone of the face, against the flow") == pytest.approx(
        0.15 * BUOYANT * 0.15 / SHEAR
    )
    assert checks.factor("stone of the apron, against the flow") == pytest.approx(
        on_bank * 0.1 * BUOYANT * 0.15 / SHEAR
    )
    assert checks.factor("length of the apron") == pytest.approx(3 / 4)
    assert checks.factor("thickness of the apron, in stones") == pytest.approx(2)
    assert checks.factor('retention of the filter, on "sand"') == pytest.approx(5)
    assert checks.factor('permeability of the filter, on "ground"') == pytest.approx(100)


@pytest.mark.parametrize("ground", [False, True])
def test_scour_takes_the_ground_in_front_away(ground):
    def site(embedment):
        if not ground:
            return [f"model.foundation.embedment={embedment}"]
        surface = f"[[0, {embedment}], [1, {embedment}], [1.9, 3]]"
        return [
            "model.backfill={wall_friction=0}",
            "model.foundation={}",
            f"model.ground={{material='ground', surface={surface}}}",
        ]

    water = "model.water={level=2, front=2}"
    scoured, bare = (
        Checks(BLOCK, *RIVER, water, *site(1.5), "model.river.scour=1"),
        Checks(BLOCK, *RIVER, water, *site(0.5)),
    )
    assert scoured.factor("bearing") == pytest.approx(bare.factor("bearing"))
    assert scoured.factor("depth of the toe, below the scour") == pytest.approx(0.5 / 0.6)
    assert (
        Checks(BLOCK, *RIVER, water, *site(0.5), "model.river.scour=1").factor(
            "depth of the toe, below the scour"
        )
        == 0
    )


def test_an_apron_is_no_part_of_the_base():
    assert Checks(BLOCK, *RIVER, APRON[0]).factor("bearing") == Checks(BLOCK, *RIVER).factor("bearing")


def test_the_exit_gradient_is_khoslas():
    checks = Checks(
        BLOCK,
        *RIVER,
        "model.foundation.embedment=1",
        "model.water={level=2, front=1.5}",
        "materials.ground.porosity=0",
    )
    gradient = 0.5 / (math.pi * math.sqrt((1 + math.sqrt(5)) / 2))
    assert checks.factor("exit gradient at the toe") == pytest.approx((19e3 / 9810 - 1) / gradient)


def test_a_river_wall_with_no_filter_is_not_shown_to_be_safe():
    assert "washing" in Checks(BLOCK, *RIVER, "model.river.filter=none")["not_shown"][0]["what"]


def test_a_mattress_lies_on_a_slope():
    checks = Checks(
        BLOCK[: BLOCK.index("[model]")] + "model = {kind='slope', height=4, run=7, material='ground'}",
        *RIVER,
        "model.river.mattress={thickness=0.5, infill='stone'}",
    )
    assert checks.entry("run of the bank, over its rise")["usage"] == pytest.approx(2 / 1.75)
    assert checks.factor("slip circle") > 1
    assert not checks["passes"]


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        (RIVER[:1], "particle_size"),
        ([*RIVER, "model.foundation=none", "model.river.scour=1"], "a material"),
        ([*RIVER, "model.river.filter={opening=1e-3}"], "geotextile"),
    ],
)
def test_a_river_that_cannot_be_checked_is_refused(changes, words):
    assert words in refusal(BLOCK, *changes)


def test_the_apron_falls_into_the_scour_hole():
    assert Checks(SCENES / "river-wall.toml")["passes"]
    probes = "probes=[{name='tip', group='apron', quantity='displacement.z', reduce='min'}]"
    run = Run("river-wall", "situations=[]", "model.river.scour=1", probes)
    assert run["tip"] == pytest.approx(-1, rel=0.15)
    assert np.all(np.diff(run.history("tip")[-4:]) < -0.1)
    assert run.summary["wall"]["settlement"] < 0.005


@pytest.mark.parametrize(
    ("protection", "coating"),
    [("zinc", 2 + (0.245 / 7140 - 30e-6) / 4e-6), ("zinc-aluminium", 25), ("polymer", 120)],
)
def test_wire_that_rusts_away_fails_a_check(protection, coating):
    checks = Checks(
        BLOCK,
        f"model.design_life={{years=150, protection='{protection}', lacing_diameter=2e-3, steel_loss=12e-6}}",
    )
    life = checks.entry("life of the wire of the lacing")
    assert life["resistance"] == pytest.approx(coating + 0.9 * 2e-3 / 24e-6)
    assert life["passes"] == (protection == "polymer")
