"""The proof of a GPU. tests/install has the one that passes, from the bundle."""

import json
import os
import signal
import subprocess
import time
from pathlib import Path

import pytest
from program import jakago
from ptx import ON_PTX, needs_cuda, on_ptx


def results():
    proof = json.loads(Path("proof/proof.json").read_text())
    return proof["passes"], {check["name"]: check["result"] for check in proof["checks"]}


def put_on_path(monkeypatch, name, script):
    Path(name).write_text(f"#!/bin/sh\n{script}\n")
    Path(name).chmod(0o755)
    monkeypatch.setenv("PATH", f"{Path.cwd()}:{os.environ['PATH']}")


@pytest.mark.quick
def test_proof_with_no_card_fails_and_says_why(monkeypatch):
    monkeypatch.setenv("CUDA_VISIBLE_DEVICES", "")
    done = jakago("prove-gpu", "-o", "proof")
    assert done.returncode == 1
    passes, each = results()
    assert (passes, each.pop("the card"), set(each.values())) == (False, "failed", {"not run"})
    why = json.loads(Path("proof/proof.json").read_text())["checks"][0]["found"]
    assert why and f"No GPU is proved: {why}." in done.stdout


@needs_cuda
def test_proof_goes_on_after_a_crash_and_after_wrong_answers(monkeypatch):
    """It starts itself by the name that it was given. That is a script here, which spoils some of its runs."""
    put_on_path(
        monkeypatch,
        "spoiled",
        f"""case "$*" in
        selftest*) kill -SEGV $$ ;;
        *"-o section-cuda"* | *"-o again-cuda"*) exec {ON_PTX} "$@" --set=materials.sand.friction=36 ;;
        *) exec {ON_PTX} "$@" ;;
        esac""",
    )
    put_on_path(monkeypatch, "compute-sanitizer", 'case "$*" in *racecheck*) echo 2 hazards; exit 99 ;; esac')
    done = subprocess.run(
        ["spoiled", "prove-gpu", "--small", "-o", "proof"],
        executable=ON_PTX,
        capture_output=True,
        text=True,
        check=False,
    )
    passes, each = results()
    assert (done.returncode, passes) == (1, False)
    failed = {"self-test", "the wall again", "a section beside the CPU", "racecheck"}
    assert each == {name: "failed" if name in failed else "passed" for name in each}
    assert "2 hazards" in done.stdout and "Do not design with it" in done.stdout


@needs_cuda
def test_proof_that_is_interrupted_stops_its_command_and_keeps_what_it_has(monkeypatch):
    put_on_path(
        monkeypatch,
        "stuck",
        f'case "$*" in selftest*) echo $$ >../stuck.pid; exec sleep 100 ;; esac; exec {ON_PTX} "$@"',
    )
    with subprocess.Popen(
        ["stuck", "prove-gpu", "--small", "-o", "proof"], executable=ON_PTX, stdout=subprocess.DEVNULL
    ) as proof:
        while proof.poll() is None and not (Path("stuck.pid").exists() and Path("stuck.pid").read_text()):
            time.sleep(0.02)
        proof.send_signal(signal.SIGINT)
    passes, each = results()
    assert (proof.returncode, passes, each["the card"], each["self-test"]) == (
        130,
        False,
        "passed",
        "not run",
    )
    assert not Path("/proc", Path("stuck.pid").read_text().strip()).exists()


@needs_cuda
def test_proof_names_a_driver_that_is_too_old():
    done = on_ptx("prove-gpu", "-o", "proof", driver=11040)
    assert (done.returncode, "No GPU is proved: the driver is for CUDA 11.4" in done.stdout) == (1, True)
