import random
import resource
import shutil
import subprocess
import time
from pathlib import Path
from xml.etree import ElementTree

import pytest
from program import PROGRAM, SCENES, jakago, rows, summary, with_changes

BLOCK = SCENES / "block.toml"
COARSE_WALL = ["model.section=true", "model.element_size=0.5", "model.water.level=1"]


def run(scene, changes, *options):
    return jakago("run", SCENES / f"{scene}.toml", "-q", *with_changes(changes), *options)


def assert_same_run(folder, reference):
    found, expected = summary(folder), summary(reference)
    for name in ("status", "state_hash", "steps", "stages", "checks"):
        assert found.get(name) == expected.get(name), name
    assert Path(folder, "history.csv").read_text() == Path(reference, "history.csv").read_text()
    assert sorted(path.name for path in Path(folder).iterdir()) == sorted(
        path.name for path in Path(reference).iterdir()
    )


def test_run_killed_at_random_moments_ends_as_an_unbroken_one():
    changes = ["model.section=true", "solver.acceleration=coarse"]
    start = time.monotonic()
    run("wall", changes, "-o", "whole")
    duration = time.monotonic() - start
    draw = random.Random(1)
    command = [
        PROGRAM,
        "run",
        SCENES / "wall.toml",
        *with_changes(changes),
        "-o",
        "out",
        "--resume",
        "--checkpoint",
        "0",
    ]
    resumed = 0
    for _ in range(6):
        with subprocess.Popen(
            [*command, "--threads", draw.choice("12")], stderr=subprocess.PIPE, stdout=subprocess.DEVNULL
        ) as process:
            time.sleep(duration * draw.uniform(0.1, 0.25))
            process.kill()
            resumed += b"Resuming from" in process.stderr.read()
    assert resumed > 0
    assert run("wall", changes, "-o", "out", "--resume").returncode == 0
    assert_same_run("out", "whole")


@pytest.mark.parametrize(
    ("scene", "changes"),
    [
        ("wall", [*COARSE_WALL, "stages=[{analysis='safety'}]"]),
        ("bank", ["stages.0.duration=0.5", "stages.0.frames=4"]),
        ("panel", ["model.element_size=125 mm", "solver.history=frozen", "stages.0.increments=2"]),
        ("sheet-pile", ["model.divisions=[18, 8]", "parts.1.bond={friction=20}"]),
        (
            "block",
            [
                "model.divisions=[48, 48, 48]",
                "stages=[{loads=[{group='zmax', pressure=1e3}]}]",
                "solver.ramp=0.05",
                "solver.tolerance=0.1",
            ],
        ),
    ],
)
def test_every_kind_of_stage_resumes_exactly_after_the_step_limit(scene, changes):
    run(scene, changes, "-o", "whole")
    for share in (0.3, 0.7):
        limit = f"solver.max_steps={int(share * summary('whole')['steps'])}"
        assert run(scene, [*changes, limit], "-o", "out", "--resume").returncode == 4
    assert (
        "Resuming"
        in jakago("run", SCENES / f"{scene}.toml", *with_changes(changes), "-o", "out", "--resume").stderr
    )
    assert_same_run("out", "whole")


@pytest.mark.parametrize("control", ["load", "arc-length"])
def test_newton_resumes_from_its_last_converged_step(control):
    changes = [
        "solver.method=newton",
        f"stages.1.control={control}",
        "supports.0={group='xmin', fix=['x', 'y']}",
    ]
    run("block", changes, "-o", "whole")
    assert (
        run("block", [*changes, f"solver.max_steps={summary('whole')['steps'] // 2}"], "-o", "out").returncode
        == 4
    )
    assert run("block", changes, "-o", "out", "--resume").returncode == 0
    assert summary("out")["probes"] == pytest.approx(summary("whole")["probes"], rel=1e-4)


def test_newton_resumes_a_stage_whose_supports_move():
    changes = [
        "solver.method=newton",
        "materials.soil={law='elastic', young=1e8, poisson=0.3}",
        "stages.0.loads=[]",
        "solver.large_deformation=true",
    ]
    run("block", changes, "-o", "whole")
    stopped = run("block", [*changes, f"solver.max_steps={summary('whole')['steps'] // 2}"], "-o", "out")
    assert stopped.returncode == 4
    assert run("block", changes, "-o", "out", "--resume").returncode == 0
    assert summary("out")["probes"] == pytest.approx(summary("whole")["probes"], rel=1e-4)


@pytest.mark.quick
@pytest.mark.parametrize(
    ("damage", "changes", "cause"),
    [
        (lambda data: data, ["materials.soil.friction=31"], "have changed"),
        (lambda data: data[: len(data) // 2], [], "damaged"),
        (lambda data: data[:500] + bytes([data[500] ^ 1]) + data[501:], [], "checksum"),
        (lambda data: data[:8] + b"\x09" + data[9:], [], "format is 9"),
        (lambda data: b"", [], "too short"),
    ],
)
def test_resume_refuses_a_changed_scene_or_a_damaged_file(damage, changes, cause):
    run("block", ["solver.max_steps=100"], "-o", "out")
    path = Path("out/checkpoint.bin")
    path.write_bytes(damage(path.read_bytes()))
    before = {file: file.read_bytes() for file in Path("out").iterdir()}
    done = run("block", changes, "-o", "out", "--resume")
    assert (done.returncode, cause in done.stderr) == (2, True), done.stderr
    assert {file: file.read_bytes() for file in Path("out").iterdir()} == before


@pytest.mark.quick
def test_full_disk_leaves_the_last_good_checkpoint():
    run("block", ["solver.max_steps=100"], "-o", "out")
    before = Path("out/checkpoint.bin").read_bytes()
    options = ["-o", "out", "--resume", "--checkpoint", "0"]
    done = jakago(
        "run", BLOCK, *options, preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (999, 999))
    )
    assert (done.returncode, "cannot write" in done.stderr) == (1, True)
    assert Path("out/checkpoint.bin").read_bytes() == before
    assert [path.name for path in Path("out").glob(".*")] == [".jakago-files"]
    assert jakago("run", BLOCK, *options).returncode == 0


@pytest.mark.quick
def test_checkpoint_of_format_1_still_resumes():
    shutil.copytree(Path(__file__).parent / "format-1", "out")
    done = jakago("run", "out/block.toml", "-o", "out", "--resume")
    assert "Resuming" in done.stderr
    assert summary("out")["probes"]["axial"] == pytest.approx(-(3e5 + 2e4 * 3**0.5), rel=0.005)


# What the release that wrote the files in format-1-wall found for that wall, in an unbroken run.
RELEASED_WALL = {"sway": 0.5116e-3, "bulge": 9.227e-3, "mesh_utilisation": 0.10924}


@pytest.mark.quick
def test_wall_of_format_1_resumes_on_its_even_mesh_and_keeps_it_in_later_checkpoints():
    shutil.copytree(Path(__file__).parent / "format-1-wall", "out")
    resume = ["run", "out/wall.toml", "-o", "out", "--resume"]
    assert jakago(*resume, "--set", "solver.max_steps=1300").returncode == 4
    assert Path("out/checkpoint.bin").read_bytes()[8] == 3
    done = jakago(*resume)
    assert "Resuming" in done.stderr
    assert "even mesh" in done.stderr
    found = summary("out")
    assert (found["elements"], found["status"], found["checks"]["passes"]) == (408, "converged", False)
    assert {name: found["wall"][name] for name in RELEASED_WALL} == pytest.approx(RELEASED_WALL, rel=0.005)


@pytest.mark.quick
def test_scan_of_format_1_finishes_on_the_mesh_that_its_rows_had():
    shutil.copytree(Path(__file__).parent / "format-1-wall", "out")
    done = jakago("scan", "out/wall.toml", "-o", "out", "--vary", "model.batter=6,0", "--resume")
    assert "1 done already" in done.stderr
    assert "even mesh" in done.stderr
    assert float(rows("out/scan.csv")[1]["wall.bulge"]) == pytest.approx(RELEASED_WALL["bulge"], rel=0.005)


@pytest.mark.quick
def test_run_and_scan_of_format_2_resume_with_their_mesh_file_and_record():
    released_sway = -0.32698e-3  # as the release that wrote the files found it, in an unbroken run
    shutil.copytree(Path(__file__).parent / "format-2", "out")
    done = jakago("run", "out/column.toml", "-o", "out", "--resume")
    assert "Resuming" in done.stderr
    assert "An earlier version" in done.stderr
    assert summary("out")["probes"]["sway"] == pytest.approx(released_sway, rel=0.005)
    frames = ElementTree.parse("out/results.pvd").iter("DataSet")
    assert [float(frame.get("timestep")) for frame in frames] == pytest.approx([0, 0.05, 0.1, 0.15, 0.2])
    done = jakago("scan", "out/column.toml", "-o", "out", "--vary", "stages.1.shaking.scale=1,2", "--resume")
    assert "1 done already" in done.stderr


def test_wall_of_format_3_goes_on_with_its_former_defaults_and_does_not_pass():
    """The forces are those with which the release that wrote the files ended, and it passed the wall."""
    shutil.copytree(Path(__file__).parent / "format-3-wall", "out")
    resume = ["out/wall.toml", "-o", "out", "--resume"]
    assert jakago("run", *resume, "--set", "solver.max_steps=400").returncode == 4
    assert "Resuming" in jakago("run", *resume).stderr
    checks = summary("out")["checks"]
    assert [checks["simulated"][name] for name in ("shear_force", "normal_force")] == pytest.approx(
        [2695.1, 19413.1], rel=1e-3
    )
    assert checks["verdict"] == "not shown"

    done = jakago("scan", *resume, "--checks-only", "--vary", "model.batter=0,3,6")
    assert "1 done already" in done.stderr
    assert [row["checks.verdict"] for row in rows("out/scan.csv")] == ["not shown"] * 3


def test_checkpoint_of_a_mesh_that_cut_its_load_short_is_kept_and_solved_again():
    shutil.copytree(Path(__file__).parent / "format-3-slope", "out")
    stored = Path("out/checkpoint.bin").read_bytes()
    done = jakago("run", "out/slope.toml", "-o", "out", "--resume")
    assert done.returncode == 0, done.stderr
    assert "its mesh did not follow the loads" in done.stderr
    assert Path("out/earlier-1/checkpoint.bin").read_bytes() == stored
    assert summary("out")["applied"][1] == pytest.approx(-1e4 * 1.2, rel=1e-3)
