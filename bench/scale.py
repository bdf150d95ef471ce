"""Large walls, the coarse space and scans. Every figure is set beside another from the same run."""

import argparse
import csv
import json
import os
import re
import subprocess
import tempfile
import time
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

PROGRAM = Path(os.environ["JAKAGO_PROGRAM"])
WALL = Path(__file__).parents[1] / "scenes" / "wall.toml"


@dataclass
class Solved:
    summary: dict[str, Any]
    seconds: float  # of the whole process
    rate: float  # element updates a second

    @property
    def memory(self) -> float:
        return float(self.summary["peak_memory"])

    def describe(self) -> str:
        found = self.summary
        return (
            f"{found['elements']:,} elements, {found['steps']:,} steps, {found['status']}: "
            f"{self.seconds:.1f} s, of which {found['seconds']:.1f} s stepping; "
            f"{self.memory / 1e6:,.0f} MB, or {self.memory / found['elements']:.0f} B an element"
        )


def timed(*arguments: str | Path) -> tuple[float, str]:
    start = time.perf_counter()
    done = subprocess.run(
        [PROGRAM, *arguments, "-q", "-o", "out", "--backend", "cpu"],
        capture_output=True,
        text=True,
        check=False,
    )
    if done.returncode not in (0, 4):
        raise SystemExit(done.stdout + done.stderr)
    return time.perf_counter() - start, done.stdout


def solve(*changes: str, threads: int = 2) -> Solved:
    seconds, table = timed("run", WALL, "--threads", str(threads), *(f"--set={change}" for change in changes))
    rate = float(re.findall(r"\(([\d.]+) million element", table)[0]) * 1e6
    return Solved(json.loads(Path("out/summary.json").read_text()), seconds, rate)


def long_walls() -> None:
    limits = json.loads(
        subprocess.run(
            [PROGRAM.with_name("jakago_bench"), "--limits"], capture_output=True, check=True
        ).stdout
    )
    short, long = solve("model.length=28"), solve("model.length=280")
    print(f"28 m: {short.describe()}\n280 m: {long.describe()}")
    print(f"Time: {long.seconds / short.seconds:.1f} times. Memory: {long.memory / short.memory:.1f} times")
    print(f"Its report: {Path('out/report.html').stat().st_size / 1e6:.1f} MB")
    kernel = limits["kernel"]
    print(f"The solid kernel alone: {kernel / 1e6:.1f} M/s")
    print(f"The whole step: {long.rate / 1e6:.1f} M/s, or {long.rate / kernel:.0%} of that")
    for need, limit, unit in (("operations", "arithmetic", "GFLOP/s"), ("bytes", "memory", "GB/s")):
        used, most = kernel * limits[need] / 1e9, limits[limit] / 1e9
        print(f"The kernel's {limits[need]} {need}: {used:.1f} {unit}, {used / most:.0%} of {most:.1f}")


def huge_wall() -> None:
    """As one course, so that all of it is there in the first stage."""
    solved = solve(
        "model.length=1720",
        "model.courses=[{width=2, height=8}]",
        "model.foundation={}",
        "solver.max_steps=100",
    )
    print(f"{solved.describe()}; {solved.rate / 1e6:.1f} M/s")


def coarse_space() -> None:
    plain, quick = (
        solve("model.element_size=0.125", f"solver.acceleration={way}") for way in ("none", "coarse")
    )
    print(f"Plain: {plain.describe()}\nWith the coarse space: {quick.describe()}")
    change = quick.summary["wall"]["sway"] / plain.summary["wall"]["sway"] - 1
    print(f"{plain.seconds / quick.seconds:.2f} times as fast, with {change:+.1%} in the sway")


def scan() -> None:
    keys = ("materials.sand.friction", "model.backfill.surcharge")
    together, _ = timed(
        "scan",
        WALL,
        "--threads=2",
        "--set=model.section=true",
        f"--vary={keys[0]}=30:37:8",
        f"--vary={keys[1]}=0:14000:8",
    )
    rows = list(csv.DictReader(Path("out/scan.csv").read_text().splitlines()))
    alone = [solve("model.section=true", *(f"{key}={row[key]}" for key in keys), threads=1) for row in rows]
    miss = max(
        abs(float(row["wall.sway"]) / run.summary["wall"]["sway"] - 1)
        for row, run in zip(rows, alone, strict=True)
    )
    apart = sum(run.seconds for run in alone)
    print(f"{len(rows)} variants: {together:.1f} s against {apart:.1f} s")
    print(f"{apart / together:.2f} times as fast, with the sway within {miss:.2%}")


def registers() -> None:
    """Of the CUDA kernels that run in every step, in single precision."""
    entries = json.loads((PROGRAM.parent / "compile_commands.json").read_text())
    entry = next((entry for entry in entries if entry["file"].endswith(".cu")), None)
    if entry is None:
        print("This build has no CUDA code.")
        return
    command = re.sub(r" -o \S+", " -o /dev/null -Xptxas -v", entry["command"])
    usage = subprocess.run(
        f"{command} 2>&1 | c++filt",
        shell=True,
        cwd=entry["directory"],
        capture_output=True,
        text=True,
        check=True,
    ).stdout
    pattern = r"properties for .*run_packets<(.*float.*?)>\(.*\n"
    pattern += r".* (\d+) bytes spill stores.*\n.*Used (\d+) registers"
    for name, spilt, count in sorted(set(re.findall(pattern, usage))):
        if re.search("PostForces|MoveNodes|Coarse", name) and "double" not in name:
            short = re.sub("jakago::|cuda::|on_device::|<float>|, float| ", "", name)
            print(f"{short}: {count} registers, {spilt} B spilt")
    print(
        subprocess.run(
            [PROGRAM.with_name("jakago_bench"), "--sizes"], capture_output=True, text=True, check=True
        ).stdout,
        end="",
    )


PARTS: dict[str, Callable[[], None]] = {
    "long": long_walls,
    "huge": huge_wall,
    "coarse": coarse_space,
    "scan": scan,
    "registers": registers,
}

if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--parts", nargs="*", choices=PARTS, default=list(PARTS))
    parts = parser.parse_args().parts
    with tempfile.TemporaryDirectory() as folder:
        os.chdir(folder)
        solve("model.section=true", "solver.max_steps=50")  # trains the surrogate
        for part in parts:
            print(f"\n## {part}", flush=True)
            PARTS[part]()
