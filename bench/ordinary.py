"""A dozen ordinary walls, which have every kind of wire mesh. Half of them have ties."""

import statistics
import sys
from pathlib import Path

from timing import GRID, PROGRAM, ROOT, command, released, seconds_for, solve_in_turn, table

sys.path.append(str(ROOT / "studies"))
from ordinary_walls import ordinary_wall

SEEDS = range(60, 72)
UNTIED, TIED = SEEDS[::2], SEEDS[1::2]
SAFETY = "--set=stages=[{analysis='safety'}]"


def scene_of(seed: int) -> Path:
    path = Path(f"ordinary-{seed}.toml")
    path.write_text(ordinary_wall(seed))
    return path


def sections() -> str:
    rows = []
    for name, seeds in (("without ties", UNTIED), ("with ties", TIED)):
        runs = solve_in_turn(*((PROGRAM, scene_of(seed), []) for seed in seeds))
        sizes, times = [run["elements"] for run in runs], [run.seconds for run in runs]
        seconds = (f"{pick(times):.1f} s" for pick in (min, statistics.median, max))
        rows.append([name, f"{min(sizes):,.0f} to {max(sizes):,.0f}", *seconds])
    return table(["six sections", "elements", "quickest", "median", "slowest"], rows)


def against_the_release() -> str:
    """Each job is timed once with each program, in turn."""
    jobs: dict[str, list[list[str | Path]]] = {
        "sections without ties": [["run", scene_of(seed)] for seed in UNTIED],
        "sections with ties": [["run", scene_of(seed)] for seed in TIED],
        "sections with a safety factor": [["run", scene_of(seed), SAFETY] for seed in (60, 65, 70)],
        "a whole tied wall of 24 m": [
            ["run", scene_of(65), "--set=model.section=false", "--set=model.length=24"]
        ],
        "a scan of 64 tied sections": [["scan", scene_of(65), *GRID]],
    }
    programs = {"now": PROGRAM, "then": released()}
    rows = []
    for name, cases in jobs.items():
        times = [
            [
                seconds_for(command(program, *case, folder=f"{when}-{case[0]}"))
                for when, program in programs.items()
            ]
            for case in cases
        ]
        now, then = map(sum, zip(*times, strict=True))
        each = ", ".join(f"{own / other:.2f}" for own, other in times)
        rows.append([name, f"{now:.1f} s", f"{then:.1f} s", f"{now / then:.2f}", each])
    return table(["job", "now", "the last release", "ratio", "of each"], rows)
