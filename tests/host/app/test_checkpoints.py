import random
import resource
import subprocess
import time
from pathlib import Path

import pytest
from program import PROGRAM, SCENES, jakago, summary, with_changes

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
        ("soft-clay", ["model.element_size=0.5", "model.courses=[{width=1.5, height=1}]"]),
        ("river-wall", ["model.element_size=0.5", "model.river.scour=0.5", "situations=[]"]),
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
