"""Runs a build of the program and times it."""

import json
import os
import statistics
import subprocess
import time
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

ROOT = Path(__file__).parents[1]
WALL = ROOT / "scenes/wall.toml"
GRID = ("--vary=materials.sand.friction=30:37:8", "--vary=model.backfill.surcharge=0:14000:8")
PROGRAM = Path(os.environ["JAKAGO_PROGRAM"])

# A run that takes longer than this is made once.
LONG_RUN = 20


@dataclass
class Solved:
    summary: dict[str, Any]
    seconds: float  # of the whole process

    def __getitem__(self, key: str) -> float:
        return float(self.summary[key])


def released() -> Path:
    return Path(os.environ["JAKAGO_RELEASED"])


def command(program: Path, *arguments: str | Path, threads: int = 2, folder: str = "out") -> list[str]:
    return [*map(str, (program, *arguments)), "-q", "-o", folder, "--backend", "cpu", f"--threads={threads}"]


def seconds_for(*commands: list[str]) -> float:
    """Until they have all ended, if they start together."""
    start = time.perf_counter()
    running = [subprocess.Popen(one, stdout=subprocess.DEVNULL) for one in commands]
    if any([process.wait() != 0 for process in running]):
        raise SystemExit(f"This failed: {commands}")
    return time.perf_counter() - start


def medians(*trials: Callable[[], float]) -> list[float]:
    """Of three runs of each, taken in turn so that a drift in the machine's speed falls on all alike."""
    times = [[trial()] for trial in trials]
    for _ in range(2):
        for trial, own in zip(trials, times, strict=True):
            if own[0] < LONG_RUN:
                own.append(trial())
    return [statistics.median(own) for own in times]


def solve_in_turn(*runs: tuple[Path, Path, Sequence[str]]) -> list[Solved]:
    """Each is a program, a scene and its changes."""

    # Another version's results are not this one's to replace.
    folders = [f"{'out' if run[0] == PROGRAM else 'released'}{number}" for number, run in enumerate(runs)]

    def trial(number: int) -> Callable[[], float]:
        program, scene, changes = runs[number]
        options = [f"--set={change}" for change in changes]
        return lambda: seconds_for(command(program, "run", scene, *options, folder=folders[number]))

    times = medians(*map(trial, range(len(runs))))
    return [
        Solved(json.loads(Path(folders[number], "summary.json").read_text()), seconds)
        for number, seconds in enumerate(times)
    ]


def table(headings: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    lines = [headings, ["---", *["---:"] * (len(headings) - 1)], *rows]
    return "\n".join(f"| {' | '.join(line)} |" for line in lines)
