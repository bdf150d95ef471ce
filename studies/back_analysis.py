"""Fits simulated walls to noisy readings of their own, and counts the 90% ranges that hold the truth."""

import argparse
import json
import os
import random
import subprocess
import sys
from pathlib import Path
from typing import Any

ROOT = Path(__file__).parents[1]
PROGRAM = os.environ["JAKAGO_PROGRAM"]
PRIORS = {
    "materials.sand.friction": (29.0, 38.0),
    "materials.ground.young": (15e6, 80e6),
    "materials.stone.friction": (36.0, 46.0),
}
# Each has an error of this fraction of its value, and of 0.2 mm at least.
RESULTS = {"sway": 0.05, "bulge": 0.03, "settlement": 0.05}


def draw_wall(draw: random.Random) -> list[str]:
    widths = draw.choice([[1.5, 1], [2, 1.5], [2, 1.5, 1], [2.5, 1.5, 1]])
    courses = ", ".join(f"{{width={width}, height=1}}" for width in widths)
    mesh = draw.choice(["law='chain-link', preset='65x5'", "law='welded', preset='76x4'"])
    return [
        "model.section=true",
        f"model.courses=[{courses}]",
        f"model.batter={draw.choice([0, 3, 6])}",
        f"model.backfill={{material='sand', surcharge={draw.uniform(0, 15e3):.0f}}}",
        f"materials.mesh={{{mesh}}}",
    ]


def command(job: str, folder: Path, changes: list[str], *options: str) -> None:
    arguments = [PROGRAM, job, str(ROOT / "scenes/wall.toml"), "-q", "-o", str(folder), *options]
    subprocess.run([*arguments, *(f"--set={change}" for change in changes)], check=True, capture_output=True)


def trial(seed: int, folder: Path) -> tuple[list[bool], dict[str, Any]]:
    draw = random.Random(seed)
    wall = draw_wall(draw)
    true = {key: draw.uniform(*prior) for key, prior in PRIORS.items()}
    command("run", folder / "true", [*wall, *(f"{key}={value}" for key, value in true.items())])
    found = json.loads((folder / "true/summary.json").read_text())["wall"]
    lines = ["result,value,error"]
    for name, fraction in RESULTS.items():
        error = max(fraction * abs(found[name]), 2e-4)
        lines.append(f"wall.{name},{draw.gauss(found[name], error)} m,{error} m")
    (folder / "readings.csv").write_text("\n".join(lines))
    priors = [f"--vary={key}=uniform{prior}" for key, prior in PRIORS.items()]
    command("fit", folder / "fit", wall, f"--to={folder / 'readings.csv'}", *priors)
    fit = json.loads((folder / "fit/fit.json").read_text())
    return [fit["parameters"][key]["p5"] <= true[key] <= fit["parameters"][key]["p95"] for key in PRIORS], fit


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--walls", type=int, default=20)
    parser.add_argument("--first-seed", type=int, default=0)
    options = parser.parse_args()
    trials = []
    for seed in range(options.first_seed, options.first_seed + options.walls):
        trials.append(trial(seed, ROOT / f"build/studies/back-analysis/{seed}"))
        print(seed, trials[-1][0], trials[-1][1]["runs"], "runs", flush=True)
    counts = [sum(holds[k] for holds, _ in trials) for k in range(len(PRIORS))]
    for (key, (low, high)), count in zip(PRIORS.items(), counts, strict=True):
        widths = sorted(fit["parameters"][key]["p95"] - fit["parameters"][key]["p5"] for _, fit in trials)
        share = widths[len(widths) // 2] / (0.9 * (high - low))
        print(f"{key}: held in {count}; the median range is {share:.0%} of the prior's")
    print(f"all at once: {sum(all(holds) for holds, _ in trials)}")
    print(f"most runs: {max(fit['runs'] for _, fit in trials)}")
    sys.exit(min(counts) < 0.8 * options.walls)


if __name__ == "__main__":
    main()
