"""Set the default mesh of 30 ordinary walls against a fine one, and print the tables.

python3 studies/mesh_study.py PROGRAM FOLDER

It takes about half an hour on two cores. Runs that are in FOLDER already are not made again. It fails if a
wall is further from its reference than the error that jakago states.
"""

import json
import os
import statistics
import subprocess
import sys
import tomllib
from collections.abc import Iterable
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import Any

from ordinary_walls import ordinary_wall

WALLS = range(44, 74)  # the defaults were chosen on those before
WITH_SAFETY = (45, 46, 50, 55, 60, 70)
STILL_FINER = (50, 55, 60)
FULL_GRID = "groups=[{name='everything'}]"
SAFETY = "stages=[{analysis='safety'}]"
SETTINGS = {
    "default": [],
    "reference": [FULL_GRID, "model.element_size=0.1", "solver.ramp=2"],
    "finer": [FULL_GRID, "model.element_size=0.0625", "solver.ramp=3"],
    "begun": [SAFETY],
    "limit": [SAFETY],
}
# For each result: its heading, what it is multiplied by to show it, and the difference that is aimed for.
RESULTS = {
    "wall.bulge": ("bulge, mm", 1e3, 0.15),
    "wall.mesh_utilisation": ("mesh utilisation, %", 100, 0.2),
    "wall.sway": ("sway, mm", 1e3, 0.15),
    "wall.settlement": ("settlement, mm", 1e3, None),
    "safety_factor": ("safety factor", 1, 0.03),
}
LEAST_SWAY_AIM, LEAST_SWAY_ERROR = 1e-3, 3e-3
NEAR_COLLAPSE = 1.1

Summary = dict[str, Any]
Pair = tuple[Summary, Summary]

INTRODUCTION = """\
# The mesh study

The walls are 30 that `studies/ordinary_walls.py` draws, from seeds that played no part in choosing the
defaults. Each is one bay of a long wall, solved with the default settings and again as a **reference**, on
the full grid with `model.element_size = 0.1` and `solver.ramp = 2`.
A difference is the default less the reference, over the reference. The aim for sway is 15%
or 1 mm, so a sway under 6.7 mm is measured against 6.7 mm.
"""


def solve(program: str, folder: Path, number: int, setting: str, *more: str) -> Summary:
    place = folder / f"{number}-{setting}"
    if not (place / "summary.json").exists():
        place.mkdir(parents=True, exist_ok=True)
        (place / "wall.toml").write_text(ordinary_wall(number))
        changes = [*SETTINGS[setting], *more] + [SAFETY] * (number in WITH_SAFETY and setting != "finer")
        command = [program, "run", f"{place}/wall.toml", "-q", "--threads", "1", "-o", str(place)]
        done = subprocess.run([*command, *(f"--set={change}" for change in changes)], capture_output=True)
        if done.returncode not in (0, 3, 4):
            sys.exit(f"Wall {number}, {setting}: {done.stderr.decode()}")
        for frame in place.glob("*.vtu"):
            frame.unlink()
    summary: Summary = json.loads((place / "summary.json").read_text())
    return summary


def value_of(summary: Summary, path: str) -> float | None:
    group, _, name = path.rpartition(".")
    value: float | None = (summary[group] if group else summary).get(name)
    return value


def difference(pair: Pair, path: str) -> float | None:
    found, reference = (value_of(summary, path) for summary in pair)
    if found is None or reference is None:
        return None
    least = LEAST_SWAY_AIM / 0.15 if path == "wall.sway" else 0
    return (found - reference) / max(abs(reference), least)


def misses(pair: Pair, share: float = 1) -> list[str]:
    """The results that differ by more than that share of what is aimed for."""
    return [
        path for path, (*_, aim) in RESULTS.items() if aim and abs(difference(pair, path) or 0) > share * aim
    ]


def converged(pair: Pair) -> bool:
    return all(summary["status"] == "converged" for summary in pair)


def describe(number: int) -> str:
    scene = tomllib.loads(ordinary_wall(number))
    model = scene["model"]
    features = {
        "ties": "ties" in model,
        "water": "water" in model,
        "slope": model["backfill"]["slope"] > 0,
        "embedded": model["foundation"]["embedment"] > 0,
        "earthquake": "earthquake" in model,
    }
    return ", ".join([f"{number}: {scene['title']}", *(name for name, has in features.items() if has)])


def print_table(headings: list[str], rows: Iterable[list[str]]) -> None:
    print(f"\n| {' | '.join(headings)} |\n| --- |{' ---: |' * (len(headings) - 1)}")
    for row in rows:
        print(f"| {' | '.join(row)} |")


def print_walls(pairs: dict[int, Pair], share: float = 1) -> None:
    def cell(pair: Pair, path: str) -> str:
        apart = difference(pair, path)
        if apart is None:
            return ""
        text = f"{RESULTS[path][1] * (value_of(pair[1], path) or 0):.3g} ({100 * apart:+.1f}%)"
        return f"**{text}**" if path in misses(pair, share) else text

    paths = [path for path in RESULTS if any(difference(pair, path) is not None for pair in pairs.values())]
    print_table(
        ["wall", *(RESULTS[path][0] for path in paths)],
        ([describe(number), *(cell(pair, path) for path in paths)] for number, pair in pairs.items()),
    )


def print_overview(pairs: dict[int, Pair], stated: dict[str, float]) -> None:
    rows = []
    for path, (heading, _, aim) in RESULTS.items():
        found = [apart for pair in pairs.values() if (apart := difference(pair, path)) is not None]
        within = f"{sum(abs(apart) <= aim for apart in found)} of {len(found)}" if aim else ""
        rows.append(
            [
                heading.split(",")[0],
                f"{100 * statistics.median(map(abs, found)):.1f}%",
                f"{100 * max(found, key=abs):+.1f}%",
                f"{100 * aim:.0f}%" if aim else "",
                within,
                f"{100 * stated[path]:.0f}%",
            ]
        )
    print_table(
        ["result", "median size", "worst", "aim", "walls within it", "error that jakago states"], rows
    )


def stated_errors(program: str, folder: Path) -> dict[str, float]:
    """As shares, from a fresh run of a wall that sways enough for its share to count."""
    (folder / "6-limit" / "summary.json").unlink(missing_ok=True)
    summary = solve(program, folder, 6, "limit")
    return {path: summary["errors"][path] / abs(value_of(summary, path) or 0) for path in RESULTS}


def factor_of(program: str, folder: Path, number: int, default: Summary) -> float:
    """A wall's safety factor, or enough of the search to show that it is not near collapse."""
    if number in WITH_SAFETY:
        return default.get("safety_factor") or 0
    begun = solve(program, folder, number, "begun", f"solver.max_steps={2 * default['steps']}")
    if (begun.get("safety_factor") or 0) >= NEAR_COLLAPSE:
        return float(begun["safety_factor"])
    return solve(program, folder, number, "limit").get("safety_factor") or 0


def understated(pair: Pair, stated: dict[str, float]) -> list[str]:
    """The results whose reference lies outside the error that is stated round the default's value."""
    outside = []
    for path, share in stated.items():
        found, reference = (value_of(summary, path) or 0 for summary in pair)
        if abs(found - reference) > max(share * abs(found), LEAST_SWAY_ERROR * (path == "wall.sway")):
            outside.append(path)
    return outside


def main(program: str, folder: Path) -> None:
    stated = stated_errors(program, folder)
    runs = [(number, setting) for number in WALLS for setting in ("default", "reference")]
    runs += [(number, "finer") for number in STILL_FINER]
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        found = dict(zip(runs, pool.map(lambda run: solve(program, folder, *run), runs), strict=True))
        pairs = {number: (found[number, "default"], found[number, "reference"]) for number in WALLS}
        doubtful = [number for number, pair in pairs.items() if misses(pair) or not converged(pair)]
        limits = pool.map(lambda number: factor_of(program, folder, number, pairs[number][0]), doubtful)
        factors = dict(zip(doubtful, limits, strict=True))
    apart = {
        number: pairs.pop(number)
        for number, factor in factors.items()
        if factor < NEAR_COLLAPSE or pairs[number][0]["wall"]["lacing_utilisation"] > 0.99
    }

    print(INTRODUCTION, end="")
    print_overview(pairs, stated)
    print("\n## Each wall\n\nThe reference's value, and the difference. One that misses the aim is in bold.")
    print_walls(pairs)
    if apart:
        print("\n## Walls that fail\n")
        print("These missed an aim, and are within 10% of collapse or have lacing that has yielded.")
        print("No error is claimed for such a wall, so they are left out of the figures above.")
        print_walls(apart)
    print("\n## The reference against a finer run\n")
    print("The finer run has `model.element_size = 0.0625` and `solver.ramp = 3`. The table gives its value,")
    print("and the reference's difference from it. The aims are half of those above.")
    print_walls({number: (found[number, "reference"], found[number, "finer"]) for number in STILL_FINER}, 0.5)

    faults = [f"wall {number} did not converge" for number, pair in pairs.items() if not converged(pair)]
    faults += [
        f"the stated error of {path} does not cover wall {number}"
        for number, pair in pairs.items()
        for path in understated(pair, stated)
    ]
    if faults:
        sys.exit("The mesh study failed: " + "; ".join(faults))


if __name__ == "__main__":
    if len(sys.argv) != 3:
        sys.exit(__doc__)
    main(sys.argv[1], Path(sys.argv[2]))
