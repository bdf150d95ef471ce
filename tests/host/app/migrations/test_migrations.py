"""What the releases stored opens. Each folder here was written by a build of one of them."""

import shutil
from pathlib import Path

import pytest
from program import jakago, rows, summary

pytestmark = pytest.mark.quick


def unpack(fixture):
    shutil.copytree(Path(__file__).parent / fixture, "out")
    (scene,) = Path("out").glob("*.toml")
    return scene


def test_checkpoint_of_format_1_resumes():
    done = jakago("run", unpack("format-1"), "-o", "out", "--resume")
    assert "Resuming" in done.stderr
    assert summary("out")["probes"]["axial"] == pytest.approx(-(3e5 + 2e4 * 3**0.5), rel=0.005)


def test_wall_of_format_3_carries_on_with_its_full_grid():
    scene = unpack("format-3-baskets")
    assert jakago("run", scene, "-o", "out", "--resume", "--set", "solver.max_steps=900").returncode == 4
    assert "Resuming" in jakago("run", scene, "-o", "out", "--resume").stderr
    jakago("run", scene, "-o", "fresh", "--set", "groups=[{name='everything'}]")
    resumed, fresh = summary("out"), summary("fresh")
    assert resumed["elements"] == fresh["elements"]
    for result in ("sway", "bulge"):
        assert resumed["wall"][result] == pytest.approx(fresh["wall"][result], rel=0.01)


@pytest.mark.parametrize(
    ("fixture", "cause"),
    [
        ("format-1-wall", "even mesh"),
        ("journal-2", "no release had its format"),
        ("format-3-wall", "defaults that were less cautious"),
        ("format-3-long-soil", "long elements"),
        ("format-3-settlement", "too shallow"),
        ("format-3-seepage", "flow in still water"),
        ("format-3-record", "the start of the record"),
        ("format-3-slope", "its mesh did not follow the layers, the loads"),
    ],
)
def test_checkpoint_with_a_known_fault_is_kept_and_its_scene_solved_again(fixture, cause):
    scene = unpack(fixture)
    stored = Path("out/checkpoint.bin").read_bytes()
    done = jakago("run", scene, "-o", "out", "--resume")
    assert (done.returncode, cause in done.stderr) == (0, True), done.stderr
    assert Path("out/earlier-1/checkpoint.bin").read_bytes() == stored
    jakago("run", scene, "-o", "fresh")
    assert summary("out")["state_hash"] == summary("fresh")["state_hash"]


def test_journal_of_format_2_keeps_its_rows():
    scan = ["scan", unpack("journal-2"), "--vary", "stages.1.shaking.scale=1,2"]
    assert "1 done already" in jakago(*scan, "-o", "out", "--resume").stderr
    jakago(*scan, "-o", "fresh")
    kept, added = (float(row["sway"]) for row in rows("out/scan.csv"))
    assert repr(kept) in (Path(__file__).parent / "journal-2/scan.journal").read_text()
    assert added == float(rows("fresh/scan.csv")[1]["sway"])


@pytest.mark.parametrize(
    ("fixture", "options"),
    [
        ("format-1-wall", ["--vary", "model.batter=6,0"]),
        ("format-3-wall", ["--checks-only", "--vary", "model.batter=0,3,6"]),
    ],
)
def test_journal_with_a_known_fault_is_kept_and_its_rows_found_again(fixture, options):
    scene = unpack(fixture)
    stored = Path("out/scan.journal").read_bytes()
    done = jakago("scan", scene, "-o", "out", *options, "--resume")
    assert (done.returncode, "0 done already" in done.stderr) == (0, True), done.stderr
    assert Path("out/earlier-1/scan.journal").read_bytes() == stored
    jakago("scan", scene, "-o", "fresh", *options)
    for column in ("checks.usage", "checks.verdict"):
        assert [row[column] for row in rows("out/scan.csv")] == [
            row[column] for row in rows("fresh/scan.csv")
        ]
