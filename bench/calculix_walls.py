"""Solve walls of growing difficulty here and in CalculiX, and print their differences and times.

python3 bench/calculix_walls.py JAKAGO CCX

It fails unless the shipped wall agrees within 10% in sway and thrust, and is solved 50 times as fast.
"""

import json
import subprocess
import sys
import tempfile
from pathlib import Path

SCENE = Path(__file__).parents[1] / "scenes/calculix-wall.toml"
WALLS = {
    "`scenes/calculix-wall.toml`": [],
    "with ties": [
        "materials.steel={law='von-mises', young=2e11, poisson=0.3, yield_stress=4e8}",
        "model.ties={material='steel', diameter=0.003}",
    ],
    "with dilation of 10° in the stone and 5° in the sand": [
        "materials.stone.dilation=10",
        "materials.sand.dilation=5",
    ],
    "with no cohesion": [
        "materials.stone.cohesion=0",
        "materials.sand.cohesion=0",
    ],
}


def compare(program: str, calculix: str, name: str) -> bool:
    """Prints a row, and returns whether the wall meets the aims."""
    changes = [word for change in WALLS[name] for word in ("--set", change)]
    with tempfile.TemporaryDirectory() as folder:
        options = ["--calculix", calculix, "--threads", "1", "-q", "-o", folder]
        subprocess.run([program, "compare", str(SCENE), *options, *changes], check=True, capture_output=True)
        found = json.loads(Path(folder, "compare.json").read_text())
    ours, theirs = found["relax"]["seconds"], found["calculix"]["seconds"]
    if found["calculix"]["status"] != "converged":
        print(f"| {name} | | | | {ours:.2f} s | gave up after {theirs:.0f} s | |", flush=True)
        return False
    results = found["results"]
    pairs = (results["sway of the highest lid"], results["wall friction, x"])
    sway, thrust = (pair["relax"] / pair["calculix"] - 1 for pair in pairs)
    differences = f"{sway:+.1%} | {thrust:+.1%} | {found['displacement_difference']:.1%}"
    print(f"| {name} | {differences} | {ours:.2f} s | {theirs:.0f} s | {theirs / ours:.0f} |", flush=True)
    return bool(max(abs(sway), abs(thrust)) < 0.1 and theirs > 50 * ours)


def main(program: str, calculix: str) -> None:
    print("| wall | sway | thrust | all displacements | jakago | CalculiX | ratio |")
    print("| --- | ---: | ---: | ---: | ---: | ---: | ---: |")
    shipped, *_ = (compare(program, calculix, name) for name in WALLS)
    if not shipped:
        sys.exit("The shipped wall misses an aim.")


if __name__ == "__main__":
    if len(sys.argv) != 3:
        sys.exit(__doc__)
    main(sys.argv[1], sys.argv[2])
