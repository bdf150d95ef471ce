"""Several ranks, on this machine."""

import os
import subprocess
from pathlib import Path

import pytest
from program import MPIRUN, PROGRAM, SCENES, Run, jakago, rows, summary, with_changes

WALL = ["model.length=1", "model.element_size=0.34", "solver.acceleration=coarse"]


def launch(*words):
    return subprocess.run([*MPIRUN, *words], capture_output=True, text=True, check=False, timeout=300)


def on_ranks(count, command, scene, *arguments):
    return launch("-n", str(count), PROGRAM, command, SCENES / f"{scene}.toml", "-o", "out", *arguments)


@pytest.mark.parametrize("count", [2, 3])
def test_ranks_agree_with_one_on_a_wall(count, verify):
    done = on_ranks(count, "run", "wall", *with_changes(WALL))
    assert done.returncode == 0, done.stderr
    assert f"each of {count} ranks" in done.stderr
    assert done.stdout.count("Results are in") == 1
    alone = Run("wall", *WALL).summary["wall"]
    for name in ("sway", "bulge"):
        verify(
            "Walls",
            f"{name} on {count} ranks against one, mm",
            1e3 * summary("out")["wall"][name],
            1e3 * alone[name],
            0.0005,
            basis="ourselves",
            changed="coarse space on, 0.34 m elements",
        )


def test_ranks_refine_together():
    done = on_ranks(2, "run", "block", "--refine", "--set", "model.divisions=[2, 2, 4]")
    assert done.returncode == 0, done.stderr
    assert summary("out")["refinement"]["probes.axial"]["refined"] == pytest.approx(
        -(3e5 + 2e4 * 3**0.5), rel=0.005
    )


def test_ranks_share_a_dynamic_stage_and_resume_on_another_count():
    changes = ["stages.0.duration=0.5"]
    assert on_ranks(3, "run", "bank", *with_changes([*changes, "solver.max_steps=300"])).returncode == 4
    assert "Resuming" in on_ranks(2, "run", "bank", "--resume", *with_changes(changes)).stderr
    alone = Run("bank", *changes).summary
    assert summary("out")["probes"] == pytest.approx(alone["probes"], rel=0.005)
    assert summary("out")["energy"]["work"] == pytest.approx(alone["energy"]["work"], rel=0.005)


def test_ranks_follow_sliding_contact():
    boulder = "stages.0.boulder={mass=2000, diameter=1, centre=[4, 5.55], velocity=[0, -8]}"
    changes = [
        "model.element_size=0.5",
        "materials.clay.cohesion=5e4",
        "stages.0.duration=0.1",
        "stages.0.interval=0.02",
        boulder,
    ]
    done = on_ranks(2, "run", "bank", *with_changes(changes))
    assert done.returncode == 0, done.stderr
    alone = Run("bank", *changes).summary["rockfall"]
    for name in ("peak_force", "penetration"):
        assert summary("out")["rockfall"][name] == pytest.approx(alone[name], rel=0.01)


def test_more_ranks_than_elements_still_solve():
    assert on_ranks(3, "run", "block", "--set", "model.divisions=[1,1,1]").returncode == 0
    assert summary("out")["probes"]["axial"] == pytest.approx(-(3e5 + 2e4 * 3**0.5), rel=0.005)


def test_ranks_share_out_a_scan_and_report_bad_input_once():
    assert on_ranks(3, "scan", "block", "--vary", "materials.soil.friction=20:30:7").returncode == 0
    found = [float(row["axial"]) for row in rows("out/scan.csv")]
    assert len(found) == 7
    assert found == sorted(found, reverse=True)
    done = on_ranks(2, "run", "block", "--set", "model.sise=1")
    assert (done.returncode, done.stderr.count("sise")) == (2, 1)


BLOCK = [SCENES / "block.toml", "-o", "out", "--set", "model.divisions=[2, 2, 2]"]


def test_launch_through_pmix_alone_is_one_run():
    done = launch("-n", "2", "env", "-u", "OMPI_COMM_WORLD_SIZE", PROGRAM, "run", *BLOCK)
    assert "each of 2 ranks" in done.stderr
    assert (done.returncode, done.stdout.count("Results are in")) == (0, 1)


@pytest.mark.parametrize(
    ("variables", "is_alone"),
    [
        ({"SLURM_STEP_ID": "0", "SLURM_STEP_NUM_TASKS": "2", "SLURM_PROCID": "0"}, False),
        ({"SLURM_NTASKS": "2", "SLURM_PROCID": "1"}, False),
        ({"SLURM_NTASKS": "2", "SLURM_PROCID": "0"}, True),
        ({"SLURM_NTASKS": "2", "SLURM_STEP_ID": "0", "SLURM_STEP_NUM_TASKS": "1"}, True),
        ({"SLURM_STEP_NUM_TASKS": "2", "JAKAGO_MPI": "off"}, True),
    ],
)
def test_task_of_a_slurm_step_that_cannot_reach_the_others_does_not_run_alone(variables, is_alone):
    done = jakago("run", *BLOCK, env=os.environ | variables)
    assert done.returncode == (0 if is_alone else 2)
    assert ("srun --mpi=pmix" in done.stderr, Path("out").exists()) == (not is_alone, is_alone)


@pytest.mark.parametrize(
    ("command", "rank", "more", "cause"),
    [
        (["run"], 1, ["--set", "model.sise=1"], "On rank 1: "),
        (["scan", "--vary", "materials.soil.friction=20,30"], 0, ["--set", "model.sise=1"], "sise"),
        (["check"], 1, ["--unheard-of"], "--unheard-of"),
        (["run"], 1, ["--set", "materials.soil.friction=31"], "ranks 0 and 1 do not have the same scene"),
    ],
)
def test_bad_input_on_one_rank_ends_them_all_with_its_message(command, rank, more, cause):
    first, second = (["-n", "1", PROGRAM, *command, *BLOCK, *(more if own == rank else [])] for own in (0, 1))
    done = launch(*first, ":", *second)
    assert (done.returncode, done.stderr.count(cause)) == (2, 1), done.stderr
    assert not list(Path().glob("out/*"))
