"""Walls and scans, large and small. Every figure is set beside another from the same run."""

import json
import os
import resource
import subprocess
import tempfile
from functools import cache, partial
from pathlib import Path

from timing import (
    GRID,
    PROGRAM,
    ROOT,
    WALL,
    Solved,
    command,
    medians,
    released,
    seconds_for,
    solve_in_turn,
    table,
)

SECTION, MILLION = "model.section=true", "model.length=370"


def walls() -> str:
    cases = {
        "`scenes/wall.toml`": [],
        "its section, with a safety stage": [SECTION, "stages=[{analysis='safety'}]"],
    }
    runs = solve_in_turn(*((PROGRAM, WALL, changes) for changes in cases.values()))
    rows = [row_of(name, run)[:4] for name, run in zip(cases, runs, strict=True)]
    (time,) = medians(partial(seconds_for, command(PROGRAM, "scan", WALL, f"--set={SECTION}", *GRID)))
    return table(
        LARGE[:4], [*rows, ["64 sections, of 8 frictions and 8 surcharges", "", "", f"{time:.1f} s"]]
    )


def seconds_on_one_thread(program: Path) -> float:
    """The time for which the second of two threads has no work, on a million elements.

    Threads are told to sleep when they wait. The wall takes few steps, so that little but the rest is timed.
    """

    def trial() -> float:
        def used() -> float:
            usage = resource.getrusage(resource.RUSAGE_CHILDREN)
            return usage.ru_utime + usage.ru_stime

        rough = [f"--set={change}" for change in (MILLION, "solver.ramp=0.02", "solver.tolerance=0.05")]
        before = used()
        seconds = seconds_for(["env", "OMP_WAIT_POLICY=passive", *command(program, "run", WALL, *rough)])
        return 2 * seconds - (used() - before)

    return medians(trial)[0]


def against_the_release() -> str:
    now, then = million_elements(), solve_in_turn((released(), WALL, [MILLION]))[0]
    figures = {
        "seconds outside the stepping": [run.seconds - run["seconds"] for run in (now, then)],
        "of those, on one thread": [seconds_on_one_thread(program) for program in (PROGRAM, released())],
        "seconds stepping": [run["seconds"] for run in (now, then)],
        "peak memory, MB": [run["peak_memory"] / 1e6 for run in (now, then)],
    }
    return table(
        ["a million elements", "now", "the last release", "ratio"],
        (
            [name, f"{own:.2f}", f"{other:.2f}", f"{own / other:.2f}"]
            for name, (own, other) in figures.items()
        ),
    )


def row_of(name: str, run: Solved) -> list[str]:
    return [
        name,
        f"{run['elements']:,.0f}",
        f"{run['steps']:,.0f}",
        f"{run.seconds:.1f} s",
        f"{run.seconds - run['seconds']:.1f} s",
        f"{run['peak_memory'] / 1e6:,.0f} MB",
        f"{run['peak_memory'] / run['elements']:.0f} B",
    ]


LARGE = ["wall", "elements", "steps", "time", "outside the stepping", "peak memory", "for each element"]


@cache
def million_elements() -> Solved:
    return solve_in_turn((PROGRAM, WALL, [MILLION]))[0]


def long_walls() -> str:
    (short,) = solve_in_turn((PROGRAM, WALL, ["model.length=37"]))
    runs = {"37 m": short, "370 m": million_elements()}
    ratio = f"Ten times the length takes {million_elements().seconds / short.seconds:.1f} times as long."
    return table(LARGE, map(row_of, runs, runs.values())) + "\n\n" + ratio


def ranks() -> str:
    alone = million_elements()
    launcher = ["mpirun", "--allow-run-as-root", "--oversubscribe", "--bind-to", "none", "-n", "4"]
    seconds_for([*launcher, *command(PROGRAM, "run", WALL, f"--set={MILLION}", threads=1)])
    shared = json.loads(Path("out/summary.json").read_text())
    results = ("sway", "bulge", "settlement", "mesh_utilisation")
    difference = max(abs(shared["wall"][name] / alone.summary["wall"][name] - 1) for name in results)
    memory = [f"{shared['peak_memory'] / 1e6:.0f} MB", f"{shared['peak_memory'] / alone['peak_memory']:.0%}"]
    return table(
        [
            "ranks",
            "the largest's peak memory",
            "of one process's",
            "sway, bulge, settlement and utilisation differ by",
        ],
        [["4", *memory, f"{difference:.4%}"]],
    )


def kilometre() -> str:
    scene = ROOT / "scenes/kilometre-wall.toml"
    jobs = {"check": "checked and drawn", "size": "sized and drawn", "run": "its distinct sections simulated"}
    times = medians(*(partial(seconds_for, command(PROGRAM, job, scene, folder=job)) for job in jobs))
    return table(
        ["`scenes/kilometre-wall.toml`", "time"],
        ([words, f"{seconds:.2f} s"] for words, seconds in zip(jobs.values(), times, strict=True)),
    )


def finer_elements() -> str:
    cases = [(0.25, "auto"), (0.125, "auto"), (0.125, "coarse")]
    runs = solve_in_turn(
        *(
            (PROGRAM, WALL, ["model.length=4", f"model.element_size={size}", f"solver.acceleration={way}"])
            for size, way in cases
        )
    )
    return table(
        ["`element_size`, `acceleration`", "elements", "steps", "time", "sway"],
        (
            [f"{size} m, `{way}`", *row_of("", run)[1:4], f"{1e3 * run.summary['wall']['sway']:.2f} mm"]
            for (size, way), run in zip(cases, runs, strict=True)
        ),
    )


def everyday() -> str:
    one, other = (command(PROGRAM, "run", WALL, folder=folder) for folder in ("one", "other"))
    alone, together = medians(partial(seconds_for, one), partial(seconds_for, one, other))

    preset = command(
        PROGRAM, "run", WALL, f"--set={SECTION}", "--set=materials.mesh={law='chain-link', preset='65x4'}"
    )

    def with_empty_cache() -> float:
        with tempfile.TemporaryDirectory() as folder:
            return seconds_for(["env", f"JAKAGO_CACHE={folder}", *preset])

    first, later = medians(with_empty_cache, partial(seconds_for, preset))

    def check_rate(count: int, *changes: str) -> float:
        draws = ["--vary=materials.sand.friction=normal(34, 1)", f"--samples={count}"]
        scan = command(PROGRAM, "scan", WALL, "--checks-only", *draws, *changes)
        return count / medians(partial(seconds_for, scan))[0]

    rigid = check_rate(5000, "--set=model.foundation={base_friction=30}")
    return table(
        ["case", "measured"],
        [
            ["two runs of the wall at once, each on two threads, over one run", f"{together / alone:.2f}"],
            ["a preset's first run, over a later one", f"{first / later:.2f}"],
            [
                "`--checks-only` on a rigid foundation, which has no slip circles",
                f"{rigid:,.0f} variants a second",
            ],
            ["`--checks-only` with slip circles", f"{check_rate(100):,.0f} variants a second"],
        ],
    )


def kernels() -> str:
    def output(*arguments: str) -> str:
        bench = PROGRAM.with_name("jakago_bench")
        return subprocess.run([bench, *arguments], capture_output=True, text=True, check=True).stdout

    rates = [
        line for line in output("--benchmark_enable_random_interleaving=true").splitlines() if "|" in line
    ]
    limits = json.loads(output("--limits"))
    rows = []
    for need, limit, unit in (("operations", "arithmetic", "GFLOP/s"), ("bytes", "memory", "GB/s")):
        used, most = limits["kernel"] * limits[need] / 1e9, limits[limit] / 1e9
        rows.append(
            [f"{limits[need]:,} {need}", f"{used:.1f} {unit}", f"{most:.1f} {unit}", f"{used / most:.0%}"]
        )
    headings = ["a yielding solid's update needs", "its kernel's rate", "the machine's limit", "share"]
    return "\n".join(rates) + "\n\n" + table(headings, rows)


def machine() -> str:
    lines = Path("/proc/cpuinfo").read_text().splitlines()
    facts = {key.strip(): value.strip() for key, _, value in (line.partition(":") for line in lines)}
    vectors = "AVX-512" if "avx512f" in facts["flags"] else "AVX2" if "avx2" in facts["flags"] else "SSE2"
    processor = f"{facts['model name']} (family {facts['cpu family']}, model {facts['model']})"
    return f"The machine has {os.cpu_count()} cores of an {processor}, with {vectors}."
