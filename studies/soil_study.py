"""Repeat the mesh study on ten walls of hardening soil, and time them against Mohr-Coulomb.

python3 studies/soil_study.py PROGRAM FOLDER

It fails if a wall is further from its reference than the error that jakago states.
"""

import os
import statistics
import sys
import tomllib
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from mesh_study import Summary, converged, describe, print_table, print_walls, solve, understated, value_of
from ordinary_walls import ordinary_wall

WALLS = (0, 1, 2, 5, 7, 10, 12, 13, 16, 21)

INTRODUCTION = """\
# Walls of hardening soil

These are ten walls of the mesh study, with its reference
and its aims. Each soil is now hardening soil of the same strength, whose `e50` is what its Young's
modulus was.

## The default mesh

The table gives the reference's value, and the default's difference from it.
One that misses the aim is in bold.
"""


def hardening(number: int) -> list[str]:
    """The changes that make every soil of a wall a hardening soil."""
    changes = []
    for name, keys in tomllib.loads(ordinary_wall(number))["materials"].items():
        if keys["law"] == "mohr-coulomb":
            kept = [
                f"{key}={keys[key]!r}"
                for key in ("unit_weight", "cohesion", "friction", "dilation", "porosity")
            ]
            changes.append(
                f"materials.{name}={{law='hardening-soil', e50={keys['young']!r}, {', '.join(kept)}}}"
            )
    return changes


def solve_three_ways(program: str, folder: Path, number: int) -> tuple[Summary, Summary, Summary]:
    return (
        solve(program, folder / "mohr-coulomb", number, "default"),
        solve(program, folder / "hardening", number, "default", *hardening(number)),
        solve(program, folder / "hardening", number, "reference", *hardening(number)),
    )


def main(program: str, folder: Path) -> None:
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        runs = dict(zip(WALLS, pool.map(lambda n: solve_three_ways(program, folder, n), WALLS), strict=True))
    pairs = {number: (default, reference) for number, (_, default, reference) in runs.items()}
    print(INTRODUCTION, end="")
    print_walls(pairs)

    ratios = {number: own["seconds"] / plain["seconds"] for number, (plain, own, _) in runs.items()}
    print("\n## Time\n")
    print("Each is over that of the same wall of Mohr-Coulomb soil, run just before it on one thread.")
    print(f"The median ratio of times is {statistics.median(ratios.values()):.2f}.")
    print_table(
        ["wall", "steps", "time"],
        (
            [describe(n), f"{own['steps'] / plain['steps']:.2f}", f"{ratios[n]:.2f}"]
            for n, (plain, own, _) in runs.items()
        ),
    )

    faults = [f"wall {number} did not converge" for number, pair in pairs.items() if not converged(pair)]
    for number, pair in pairs.items():
        stated = {
            path: error / abs(value_of(pair[0], path) or 1)
            for path, error in pair[0].get("errors", {}).items()
        }
        faults += [
            f"the stated error of {path} does not cover wall {number}" for path in understated(pair, stated)
        ]
    if faults:
        sys.exit("The study failed: " + "; ".join(faults))


if __name__ == "__main__":
    if len(sys.argv) != 3:
        sys.exit(__doc__)
    main(sys.argv[1], Path(sys.argv[2]))
