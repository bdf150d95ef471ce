"""Print the classical checks against the simulation, on seeded walls.

The argument is the program. It fails if a wall passes `jakago check` and is not safe, or if the classical
check of a face is far below the simulation.
"""

import json
import math
import os
import statistics
import subprocess
import sys
import tempfile
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path
from typing import Any

from awkward_sites import CODES, awkward_scene

SEEDS = range(2000, 2200)  # lower ones were used to choose the checks and to calibrate the face
COMPARED = range(1000, 1010)
CALM = "stages=[{analysis='safety'}]"
LEAST_SHARE, NEAR_SHARE = 0.9, 1.1
ALWAYS_FINE = SEEDS[:36]

OUTCOMES = """\
# The checks against the simulation

## Is a wall that passes safe?

Two hundred seeded walls of two to four courses have every code and mesh. Their sites have long slopes, soft
and thin layers, water, traffic and earthquakes in stages, steps in the base, and tails. Every second wall
is sized first, so that it only just passes. Each is checked, and each of its stretches is then simulated as
one bay, with a safety stage before any earthquake and one in it. Its elements are of 0.5
m. The first 36 walls, and each that passes with a share under 1.1, are solved again with the default 0.25
m, and that counts. The soil does not dilate. The first 64 walls were used to choose the guard
`least_reduction` and a tail's default connection. Nothing was chosen or calibrated on the rest.

A wall's **share** is its least factor by strength reduction, over the factor that its code asks. It is
**sound** if that is at least 1, and its simulated wire is within its limit.
"""

COMPARISON = """
## Spencer's method beside strength reduction

Ten more have associated flow and no earthquake. Strength reduction finds a mechanism of any shape,
and Spencer's method only circles under the whole wall. So the table also gives the factor by which the
same strengths can be divided before the wall fails as a rigid body, and how it then fails. Where strength
reduction is over 10% below Spencer, look at that column: the ground gives way under the toe, or the wall
slides, before any deep slip. The bearing formula is more cautious still, and `check` applies it as well
as the circles.

| seed | strength reduction | Spencer | gap | rigid body | which fails in | gap from the lower |
| ---: | ---: | ---: | ---: | ---: | --- | ---: |"""


def command(program: str, verb: str, scene: Path, result: str, *more: str) -> dict[str, Any]:
    out = scene.parent / verb
    words = [program, verb, str(scene), "-q", "--threads", "1", "-o", str(out), *more]
    done = subprocess.run(words, capture_output=True, text=True, check=False)
    if not (out / result).exists():
        raise RuntimeError(scene.read_text() + done.stderr)
    return dict(json.loads((out / result).read_text()))


@dataclass
class Trial:
    seed: int
    checks: dict[str, Any]
    share: float = math.inf  # 0 if it collapsed
    coarse_share: float | None = None  # if it was solved again with smaller elements
    is_undecided: bool = False
    wire: float = 0  # the greatest simulated usage
    faces: list[tuple[float, float]] = field(
        default_factory=list
    )  # the mesh's usage, classical and simulated

    def is_sound(self) -> bool:
        return self.share >= 1 and self.wire <= 1 and not self.is_undecided

    def add(self, summary: dict[str, Any]) -> None:
        entries = summary["checks"]["list"]
        shares = [1 / e["usage"] for e in entries if e["name"].startswith("strength reduction")]
        self.share = min([self.share, *shares, 0 if summary["status"] == "collapsed" else math.inf])
        self.is_undecided |= summary["status"] not in ("converged", "collapsed")
        simulated = {e["name"]: e["usage"] for e in entries if e["name"].endswith("utilisation")}
        self.wire = max([self.wire, *simulated.values()])
        classical = max(e["usage"] for e in entries if e["name"].startswith("mesh of"))
        if simulated and classical < 10:
            self.faces.append((classical, simulated["mesh utilisation"]))


def simulate(program: str, scene: Path, trial: Trial, *more: str) -> Trial:
    for chainage in (1, 3) if "to=2" in scene.read_text().replace(" ", "") else (1,):
        alone = [f"--set=model.section_at={chainage}", "--set=checks.only_section=true"]
        trial.add(command(program, "run", scene, "summary.json", *alone, *more))
    return trial


def try_wall(program: str, seed: int) -> Trial:
    with tempfile.TemporaryDirectory() as folder:
        scene = Path(folder, "wall.toml")
        scene.write_text(awkward_scene(seed))
        if seed % 2 == 0:
            scene.write_text(command(program, "size", scene, "sizing.json").get("scene", scene.read_text()))
        checks = command(program, "check", scene, "checks.json")
        trial = simulate(program, scene, Trial(seed, checks), "--set=model.element_size=0.5")
        if seed in ALWAYS_FINE or (checks["passes"] and trial.share < NEAR_SHARE):
            trial = simulate(program, scene, Trial(seed, checks, coarse_share=trial.share))
    found = [trial.checks[key] for key in ("code", "verdict", "governing", "usage")]
    print(seed, *found, trial.share, trial.wire, trial.is_undecided, trial.faces, sep=" | ", file=sys.stderr)
    return trial


def rigid_body_factor(program: str, scene: Path) -> tuple[float, str]:
    """By how much the strengths can be divided before the rigid wall fails, and how it then fails."""
    low, high, mode = 0.5, 4.0, ""
    while high - low > 0.005:
        factor = (low + high) / 2
        usual = f"checks={{combinations.usual={{friction={factor}, cohesion={factor}, undrained={factor}}}}}"
        entries = command(program, "check", scene, "checks.json", "--set", usual, "--set", CALM)["list"]
        modes = [
            e
            for e in entries
            if e["name"].startswith(("sliding", "shear", "overturning", "bearing")) and "," not in e["name"]
        ]
        worst = min(modes, key=lambda entry: math.inf if entry["found"] is None else entry["found"])
        low, high, mode = (factor, high, mode) if worst["found"] >= 1 else (low, factor, worst["name"])
    return low, mode


def compare_factors(program: str, seed: int) -> str:
    with tempfile.TemporaryDirectory() as folder:
        scene = Path(folder, "wall.toml")
        scene.write_text(awkward_scene(seed, associated=True))
        summary = command(program, "run", scene, "summary.json", "--set", CALM, "--set", "checks.code=global")
        rigid, mode = rigid_body_factor(program, scene)
    spencer, reduced = summary["checks"]["slip"]["spencer"], summary["safety_factor"]
    least = min(spencer, rigid)
    return (
        f"| {seed} | {reduced:.2f} | {spencer:.2f} | {reduced / spencer - 1:+.0%} | {rigid:.2f} | {mode} | "
        f"{reduced / least - 1:+.0%} |"
    )


def print_outcomes(trials: list[Trial]) -> None:
    print("| code | pass | their least share | not shown | fail |")
    print("| --- | ---: | ---: | ---: | ---: |")
    for code in CODES:
        own = [trial for trial in trials if trial.checks["code"] == code]
        counts = Counter(trial.checks["verdict"] for trial in own)
        least = min((trial.share for trial in own if trial.checks["passes"]), default=math.nan)
        print(f"| `{code}` | {counts['passes']} | {least:.2f} | {counts['not shown']} | {counts['fails']} |")
    passed = [trial for trial in trials if trial.checks["passes"]]
    print(
        f"\nOf the {len(passed)} that pass, {sum(trial.checks['usage'] > 0.9 for trial in passed)} are "
        f"within 10% of a limit. {sum(trial.share == 0 for trial in passed)} collapse, "
        f"{sum(trial.is_undecided for trial in passed)} are undecided, "
        f"{sum(trial.share < LEAST_SHARE for trial in passed)} have a share under {LEAST_SHARE}, and "
        f"{sum(trial.wire > 1 for trial in passed)} have simulated wire past its limit."
    )
    gains = [t.coarse_share / t.share for t in trials if t.coarse_share and 0 < t.share < math.inf]
    print(
        f"On the {len(gains)} that have a factor with both sizes of element, the coarse one is from "
        f"{min(gains):.2f} to {max(gains):.2f} times the fine one, with a median of "
        f"{statistics.median(gains):.2f}."
    )


def print_refusals(trials: list[Trial]) -> None:
    sound = [trial for trial in trials if trial.is_sound()]
    counts = Counter(trial.checks["verdict"] for trial in sound)
    print("\n## How many sound walls are refused?\n")
    print(
        f"Of the {len(sound)} sound walls, {counts['not shown']} ({counts['not shown'] / len(sound):.0%}) "
        f"are not shown by `check`, and {counts['fails']} ({counts['fails'] / len(sound):.0%}) fail a "
        "check. A code asks more than a factor on strength: it has its own factors on bearing and sliding, "
        "and limits that strength reduction cannot see. These govern those that fail.\n"
    )
    print("| check | sound walls that it fails |\n| --- | ---: |")
    names = [trial.checks["governing"] for trial in sound if trial.checks["verdict"] == "fails"]
    kinds = Counter(name.split(",")[0].split(" of ")[0].split(" under ")[0] for name in names)
    for kind, count in kinds.most_common():
        print(f"| {kind} | {count} |")


def face_ratios(trials: list[Trial]) -> list[float]:
    trials = [trial for trial in trials if trial.coarse_share is not None]
    return [
        classical / simulated for trial in trials for classical, simulated in trial.faces if simulated > 0.2
    ]


def main(program: str) -> None:
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        trials = list(pool.map(partial(try_wall, program), SEEDS))
        rows = list(pool.map(partial(compare_factors, program), COMPARED))
    print(OUTCOMES)
    print_outcomes(trials)
    print_refusals(trials)
    ratios = face_ratios(trials)
    print(
        f"\n## The face\n\nIn {len(ratios)} of the finer bays the simulated mesh uses over a fifth of "
        f"what it may. There the classical usage is from {min(ratios):.2f} to {max(ratios):.1f} times the "
        f"simulated one, with a median of {statistics.median(ratios):.1f}."
    )
    print(COMPARISON, *rows, sep="\n")
    if unsafe := [trial.seed for trial in trials if trial.checks["passes"] and trial.share < LEAST_SHARE]:
        sys.exit(f"The walls of seeds {unsafe} passed their checks, and are not safe.")
    if min(ratios) < 0.75:
        sys.exit("The classical check of a face is below the simulation by more than the simulation's error.")


if __name__ == "__main__":
    main(sys.argv[1])
