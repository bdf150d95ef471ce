"""Walls above walls. Expected values are by hand, or from Leshchinsky and Han (2004)."""

import json
import math
from pathlib import Path

import pytest
from design import BLOCK, Checks
from program import SCENES, Run, jakago, refusal, scene_file

ALONE = 18e3 * 9 / 6


def tier(x, level=3, courses="{width=1.5, height=2}"):
    return f"model.tiers=[{{toe=[{x}, {level}], courses=[{courses}]}}]"


def test_each_tier_is_checked_on_its_own_ground():
    found = Checks(BLOCK, tier(30))
    assert found["thrust"] == pytest.approx(ALONE, rel=1e-4)
    (upper,) = found["tiers"]
    assert upper["thrust"] == pytest.approx(18e3 * 4 / 6, rel=1e-4)
    assert found.factor("sliding, in tier 2") == pytest.approx(
        51e3 * math.tan(math.radians(30)) / 12e3, rel=1e-4
    )


def test_a_tier_close_behind_gives_the_thrust_of_the_whole_height():
    """With stone as heavy as the sand, and a base so wide that it presses evenly, it is only more fill."""
    found = Checks(BLOCK, tier(2.1, courses="{width=40, height=2}"), "materials.stone.unit_weight=18e3")
    assert found["thrust"] == pytest.approx(ALONE + 36e3 * 3 / 3, rel=0.06)
    narrow = Checks(BLOCK, tier(2.1), "materials.stone.unit_weight=18e3")
    assert narrow["thrust"] == pytest.approx(18e3 * 25 / 6, rel=0.1)


def test_the_thrust_falls_as_the_upper_tier_moves_back():
    thrusts = [Checks(BLOCK, tier(x))["thrust"] for x in (2.2, 3, 4, 6)]
    assert thrusts == sorted(thrusts, reverse=True)
    assert thrusts[2] > 1.05 * ALONE


def test_a_load_above_the_upper_tier_reaches_the_lower_with_its_own_factor():
    site = [tier(2.5), "checks.code=eurocode-7-da1"]
    bare, permanent, variable = (
        Checks(BLOCK, *site, *more).entry("sliding", "DA1-2")["effect"]
        for more in (
            [],
            *(
                ["model.backfill.surcharge=5e3", f"model.backfill.surcharge_action={kind}"]
                for kind in ("permanent", "variable")
            ),
        )
    )
    assert variable - bare == pytest.approx(1.3 * (permanent - bare), rel=0.03)


def test_tiers_that_each_pass_may_fail_together():
    deep = [
        "model.foundation={material='clay', layers=[{material='ground', thickness=4}]}",
        "materials.clay.cohesion=18e3",
    ]
    assert Checks(BLOCK, *deep).factor("slip circle") > 1.5
    assert Checks(BLOCK, *deep, tier(8, courses="{width=2, height=3}")).factor("slip circle") < 1.2


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ([tier(1.5)], "has a toe at (1.5, 3), but a tier must stand 0.1 m behind the crest below, at x = 2"),
        ([tier(5, 0.5)], "must be higher than those of the one before"),
        (
            [tier(4, 1.5), "model.courses.0.tail={length=4, strength=1e4, count=2}"],
            "the tail of course 1 must pass",
        ),
        ([tier(4, courses="{width=1, height=1, to=1}")], "every course must run the whole length"),
        (["model.courses=[{width=1, height=1}, {width=1, height=1, setback=3}]"], "is one of model.tiers"),
    ],
)
def test_a_tier_that_cannot_stand_there_is_refused(changes, words):
    assert words in refusal(BLOCK, *changes)


@pytest.mark.parametrize("level", [2.5, 3, 3.4])
def test_the_simulated_tiers_stand_where_they_were_put(level):
    stack = "{width=1.5, height=1}, {width=1, height=1}"
    run = Run(
        BLOCK,
        tier(4, level, stack),
        "model.tiers.0.batter=6",
        "materials.sand.friction=38",
        "model.element_size=0.5",
    )
    assert [stage["name"] for stage in run.summary["stages"]] == [
        "ground",
        "course 1",
        "course 2",
        "course 3",
    ]
    mesh = run.mesh()
    at = mesh.points[:, [0, 2]]
    sine, cosine = math.sin(math.radians(6)), math.cos(math.radians(6))
    crest = [4 + 1.5 * cosine + 2 * sine, level + 2 * cosine - 1.5 * sine]
    assert abs(at - crest).sum(axis=1).min() < 1e-5
    assert run.summary["checks"]["simulated"]["normal_force"] == pytest.approx(102e3, rel=0.01)


def leshchinsky_and_han(strength, length=6.3):
    """Three tiers of 3 m, 1.2 m apart, with sheets at 0.6 m from 0.3 m up. Their facing is 0.3 m thick."""
    sheet = f", tail={{length={length - 0.3}, strength={strength}, stiffness=1e6, connection={strength}}}"
    stack = ", ".join(
        f"{{width=0.3, height={height}{sheet if i else ''}}}"
        for i, height in enumerate([0.3, *4 * [0.6], 0.3])
    )
    return [
        f"model.courses=[{stack}]",
        f"model.tiers=[{{toe=[1.2, 3], courses=[{stack}]}}, {{toe=[2.4, 6], courses=[{stack}]}}]",
        "model.backfill={material='sand', crack='none'}",
        "model.foundation.depth=6",
        "model.joint_friction=34",
        "checks.conventions.joint_cohesion=false",
        "materials.sand.friction=34",
        "materials.ground.unit_weight=18e3",
        "materials.ground.cohesion=1e4",
        "materials.stone.unit_weight=18e3",
    ]


def test_leshchinsky_and_hans_tiers_just_stand_with_the_strength_that_they_found(verify):
    least = Checks(BLOCK, *leshchinsky_and_han(1e4))["slip"]["least"]
    verify("Slopes", "Leshchinsky and Han's three tiers, of baskets and tails", least, 1, 0.05)


def test_the_shipped_tiers_are_sized_and_pass():
    done = jakago("size", SCENES / "tiers.toml", "-o", "out")
    assert done.returncode == 0, done.stdout + done.stderr
    found = json.loads(Path("out/sizing.json").read_text())
    assert found["stone"] < 7 * 30
    assert found["scene"].startswith("# Two tiers")
    assert Checks(scene_file(found["scene"]))["passes"]
