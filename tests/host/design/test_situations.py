import json
from pathlib import Path

import pytest
from design import BLOCK, Checks
from program import SCENES, Run, jakago, refusal, rows, scene_file, summary, with_changes

WALL = BLOCK.replace(
    "{width=2, height=3}]", "{width=2, height=1}, {width=1.5, height=1}, {width=1, height=1}]\nbatter = 6"
)
FLOOD = ["model.water.level=2", "model.water.front=1.5"]
SITUATIONS = (
    "situations=[{name='dry'}, {name='<flood>', set={'model.water.level'=2, 'model.water.front'=1.5}}]"
)
CLAY = "materials.clay={law='mohr-coulomb', unit_weight=17e3, young=3e6, poisson=0.3, %s}"
DRAINED, UNDRAINED = "friction=18, cohesion=0", "friction=0, cohesion=45e3"
ON_CLAY = ["model.foundation={material='clay', embedment=0.5}", "checks.code=eurocode-7-da1"]


def usages(checks, situation="as described"):
    return {(e["name"], e["combination"]): e["usage"] for e in checks["list"] if e["situation"] == situation}


def test_each_situation_is_checked_as_its_own_scene_would_be():
    both = Checks(WALL, SITUATIONS)
    assert usages(both, "dry") == usages(Checks(WALL))
    assert usages(both, "<flood>") == usages(Checks(WALL, *FLOOD))
    assert Checks(WALL)["passes"]
    assert not both["passes"]
    assert [one["passes"] for one in both["situations"]] == [True, False]
    assert "The situation that governs: &#60;flood&#62;" in both.sheet
    assert 'in the situation "<flood>"' in both.words


def test_the_scene_as_it_is_described_is_always_one():
    assert not Checks(WALL, *FLOOD, "situations=[{name='dry', set={'model.water'='none'}}]")["passes"]


@pytest.mark.parametrize("asked", ["materials.clay.undrained_strength=45e3", "checks.settlement=0.05"])
def test_the_ground_is_deep_enough_to_hold_a_settlement_that_is_in_question(asked):
    """The classical sum is an independent estimate, and 25% is the stated error of a simulated settlement."""
    changes = [*ON_CLAY, CLAY % "friction=25, cohesion=5e3", "model.element_size=0.5", asked]
    simulated = Run(WALL, *changes).summary["wall"]["settlement"]
    assert simulated == pytest.approx(Checks(WALL, *changes)["settlement"]["total"], rel=0.25)


def test_a_clay_with_both_strengths_is_checked_with_each():
    both = Checks(WALL, *ON_CLAY, CLAY % f"{DRAINED}, undrained_strength=45e3")
    assert usages(both, "long term") == usages(Checks(WALL, *ON_CLAY, CLAY % DRAINED))
    assert usages(both, "short term") == pytest.approx(usages(Checks(WALL, *ON_CLAY, CLAY % UNDRAINED)))
    assert not both["not_shown"]
    assert usages(both, "long term")["bearing", "DA1-2"] > 1 > usages(both, "short term")["bearing", "DA1-2"]


def test_sizing_finds_the_wall_that_the_worst_situation_needs():
    def sized(*changes):
        assert jakago("size", scene_file(WALL), "-o", "out", *with_changes(changes)).returncode == 0
        return json.loads(Path("out/sizing.json").read_text())["widths"]

    assert sized() < sized(*FLOOD) == sized(SITUATIONS)
    assert Checks(Path("out/sized.toml"))["passes"]


def test_a_run_and_a_scan_judge_them_all():
    changes = [
        SITUATIONS,
        "model.element_size=0.5",
        "model.courses=[{width=2.5, height=2}]",
        "model.ties={material='wire', diameter=3e-3}",
        "materials.wire={law='von-mises', young=2e11, poisson=0.3, yield_stress=35e7}",
    ]
    run = Run(WALL, *changes)
    dry, flood = run.summary["checks"]["situations"]
    assert (
        flood["wall"]["sway"]
        == Run(WALL, *changes[1:], *FLOOD).summary["wall"]["sway"]
        != dry["wall"]["sway"]
    )
    assert summary(run.folder / "situation-2")["wall"] == flood["wall"]
    assert run.summary["checks"]["usage"] == max(dry["usage"], flood["usage"])
    done = jakago("scan", "scene.toml", "--vary=model.batter=6", "-o", "scan", *with_changes(changes))
    assert done.returncode == 0, done.stderr
    assert float(rows("scan/scan.csv")[0]["checks.usage"]) == pytest.approx(run.summary["checks"]["usage"])
    jakago("run", "scene.toml", "-o", run.folder, *with_changes(changes[1:]))
    assert not (run.folder / "situation-2").exists()


def test_a_collapse_in_one_situation_is_the_runs():
    run = Run(
        WALL,
        "model.element_size=0.5",
        "model.mesh=none",
        "materials.stone.cohesion=1e5",
        "situations=[{name='heap', set={'model.backfill.surcharge'=1e5}}]",
        status="collapsed",
    )
    assert 'situation "heap"' in run.summary["reason"]
    assert run.summary["checks"]["verdict"] == "fails"


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ("situations=[{name='a', set={'model.batterr'=3}}]", 'In the situation "a"'),
        ("situations=[{name='a'}, {name='a', set={title='b'}}]", "another situation"),
        ("situations=[{set={title='b'}}]", "name"),
        ("situations=3", "situations"),
        ("materials.clay.undrained_strength=4e4", "drained ones"),
    ],
)
def test_bad_situations_are_refused(change, words):
    assert words in refusal(WALL, change)


def test_only_a_wall_or_a_slope_has_situations():
    assert "only a wall or a slope" in refusal("block", "situations=[{name='a', set={title='b'}}]")
    assert (
        Checks(SCENES / "slope.toml", "situations=[{name='a', set={title='b'}}]")["situations"][1]["name"]
        == "a"
    )
