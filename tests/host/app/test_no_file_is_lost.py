"""No command replaces or removes an input, or a file that the same command did not write."""

import shutil
import signal
import subprocess
import time
from pathlib import Path

import pytest
from program import PROGRAM, SCENES, jakago, summary

BLOCK = SCENES / "block.toml"
WALL = [SCENES / "wall.toml", "--set=model.section=true", "--set=model.element_size=0.5"]
CHECKS_ONLY = ["scan", *WALL, "--checks-only"]
COMMANDS = {
    "run": (["run", BLOCK], ["summary.json", "history.csv", "results-0002.vtu", "results.pvd"]),
    "check": (["check", *WALL], ["checks.json"]),
    "size": (["size", *WALL], ["sized.toml", "section.dxf", "quantities.csv"]),
    "scan": ([*CHECKS_ONLY, "--vary=model.batter=0,6"], ["scan.csv", "scan.json"]),
    "cell": (["cell", BLOCK], ["soil.csv", "cell.json", "soil-1.svg"]),
    "compare": (["compare", BLOCK], ["compare.json", "newton/history.csv"]),
}


def contents(folder):
    return {
        str(path.relative_to(folder)): path.read_bytes() for path in Path(folder).rglob("*") if path.is_file()
    }


def succeeds(*words):
    done = jakago(*words)
    assert done.returncode == 0, done.stderr
    return done


@pytest.mark.parametrize("command", COMMANDS)
def test_a_users_file_is_refused_by_name_and_so_is_a_result_that_was_changed(command):
    words, names = COMMANDS[command]
    succeeds(*words, "-o", "own")
    for name in names:
        shutil.copytree("own", "changed", copy_function=shutil.copyfile)
        for folder, why in (("theirs", "not one of its own"), ("changed", "has been changed")):
            Path(folder, name).parent.mkdir(exist_ok=True, parents=True)
            Path(folder, name).write_text("measured on site")
            before = contents(folder)
            done = jakago(*words, "-o", folder)
            assert (done.returncode, name in done.stderr, why in done.stderr) == (2, True, True), done.stderr
            after = contents(folder)
            assert after.keys() == before.keys()
            assert [name for name in before if after[name] != before[name] and ".jakago" not in name] == []
            shutil.rmtree(folder)


@pytest.mark.parametrize("command", COMMANDS)
def test_a_command_runs_again_over_its_own_results_with_or_without_their_ledger(command):
    words, _ = COMMANDS[command]
    succeeds(*words, "-o", "out")
    names = contents("out").keys()
    succeeds(*words, "-o", "out")
    assert contents("out").keys() == names
    for ledger in Path("out").rglob(".jakago-files"):
        ledger.unlink()
    succeeds(*words, "-o", "out")
    assert contents("out").keys() == names


def test_inputs_are_never_replaced():
    Path("soil.csv").write_text("strain (%),deviator (kPa)\n1,230\n2,300\n4,357\n8,371\n")
    Path("sand.toml").write_text(
        "[materials.sand]\nlaw='hardening-soil'\ne50=28e6\nfriction=40\n"
        "triaxial=[{confinement=101e3, path='soil.csv'}]\n"
    )
    Path("scan.csv").write_text("name,model.batter\nA,0\nB,6\n")
    Path("history.csv").write_text("time (s),acceleration (m/s2)\n0,0\n0.01,1\n0.02,0\n")
    shaken = "--set=stages=[{analysis='dynamic', shaking={path='history.csv'}}]"
    shutil.copy(SCENES / "wall.toml", "wall.toml")
    succeeds("size", "wall.toml", "-o", ".")
    before = contents(".")
    for words in (
        ["cell", "sand.toml"],
        [*CHECKS_ONLY, "--cases", "scan.csv"],
        ["run", "wall.toml", "--set=model.section=true", shaken],
        ["size", "sized.toml"],
    ):
        done = jakago(*words, "-o", ".")
        assert (done.returncode, "one of its inputs" in done.stderr) == (2, True), done.stderr
    assert {
        name: text for name, text in contents(".").items() if ".jakago" not in name
    }.items() <= before.items()


@pytest.mark.quick
def test_a_run_leaves_what_it_does_not_write():
    Path("out").mkdir()
    for name in ("energy.csv", "checks.json"):
        Path("out", name).write_text("mine")
    for _ in range(2):
        succeeds("run", BLOCK, "-o", "out")
    assert [Path("out", name).read_text() for name in ("energy.csv", "checks.json")] == ["mine"] * 2


def test_commands_share_the_default_folder_and_each_keeps_its_pages():
    folder = Path("results/wall")
    succeeds("size", *WALL)
    sized = contents(folder)["calculation.html"]
    assert "run-calculation.html" in succeeds("run", *WALL).stderr
    report = contents(folder)["report.html"]
    for _ in range(2):
        succeeds(*COMMANDS["scan"][0])
    pages = {name: text for name, text in contents(folder).items() if name.endswith(".html")}
    assert sorted(pages) == ["calculation.html", "report.html", "run-calculation.html", "scan-report.html"]
    assert (pages["calculation.html"], pages["report.html"]) == (sized, report)


@pytest.mark.quick
def test_export_replaces_only_its_own_unchanged_deck():
    for _ in range(2):
        succeeds("export", BLOCK, "deck.inp")
    for text in ("*NODE\n", Path("deck.inp").read_text().replace("*STATIC", "*STATIC ", 1)):
        Path("deck.inp").write_text(text)
        assert jakago("export", BLOCK, "deck.inp").returncode == 2
        assert Path("deck.inp").read_text() == text


def test_two_commands_cannot_share_a_folder_and_a_killed_one_does_not_keep_it():
    endless = ["--set=stages.1.increments=100000", "--set=solver.max_steps=1000000000"]
    with subprocess.Popen([PROGRAM, "run", BLOCK, "-q", "--threads=1", "-o", "out", *endless]) as first:
        while first.poll() is None and not Path("out/results.pvd").exists():
            time.sleep(0.01)
        done = jakago("run", BLOCK, "-o", "out")
        first.send_signal(signal.SIGKILL)
    assert (done.returncode, "another jakago command" in done.stderr) == (2, True)
    succeeds("run", BLOCK, "-o", "out")


@pytest.mark.quick
def test_an_unfinished_run_is_set_aside_and_can_still_be_resumed():
    assert jakago("run", BLOCK, "-o", "out", "--set=solver.max_steps=300").returncode == 4
    checkpoint = Path("out/checkpoint.bin").read_bytes()
    assert "--resume -o out/earlier-1" in succeeds("run", BLOCK, "-o", "out").stderr
    assert Path("out/earlier-1/checkpoint.bin").read_bytes() == checkpoint
    assert "Resuming" in succeeds("run", BLOCK, "-o", "out/earlier-1", "--resume").stderr
    assert summary("out/earlier-1")["state_hash"] == summary("out")["state_hash"]


@pytest.mark.quick
def test_an_unfinished_scan_is_set_aside_too():
    words = [*COMMANDS["scan"][0], "-o", "out"]
    succeeds(*words)
    Path("out/scan.json").unlink()
    journal = Path("out/scan.journal").read_bytes()
    succeeds(*words)
    assert Path("out/earlier-1/scan.journal").read_bytes() == journal
