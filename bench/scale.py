"""Walls and scans, large and small. Every figure is set beside another from the same run."""

import json
import os
import subprocess
import tempfile
from functools import cache, partial
from pathlib import Path

from timing import PROGRAM, RELEASED, ROOT, WALL, Solved, command, medians, seconds_for, solve_in_turn, table

SECTION, LONG, MILLION = "model.section=true", "model.long_soil=true", "model.length=280"


def against_the_release() -> str:
    rows = []
    for name, changes in (
        ("`scenes/wall.toml`", []),
        ("the same with `long_soil`, which 6a9b6a2 lacks", [LONG]),
        ("its section, with a safety stage", [SECTION, "stages=[{analysis='safety'}]"]),
    ):
        now, then = solve_in_turn(
            (PROGRAM, WALL, changes), (RELEASED, WALL, [one for one in changes if one != LONG])
        )
        cells = [f"{run.seconds:.1f} s; {run['elements']:,.0f}; {run['steps']:,.0f}" for run in (now, then)]
        rows.append([name, *cells, f"{now.seconds / then.seconds:.2f}"])
    grid = [
        f"--set={SECTION}",
        "--vary=materials.sand.friction=30:37:8",
        "--vary=model.backfill.surcharge=0:14000:8",
    ]
    times = medians(
        *(partial(seconds_for, command(program, "scan", WALL, *grid)) for program in (PROGRAM, RELEASED))
    )
    name = "64 sections, of 8 frictions and 8 surcharges"
    rows.append([name, *(f"{time:.1f} s" for time in times), f"{times[0] / times[1]:.2f}"])
    return table(["time; elements; steps", "now", "6a9b6a2", "ratio of times"], rows)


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
    short, released = solve_in_turn(
        (PROGRAM, WALL, ["model.length=28"]), (RELEASED, WALL, ["model.length=355"])
    )
    runs = {"28 m": short, "280 m": million_elements(), "355 m, in 6a9b6a2": released}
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
    (run,) = solve_in_turn((PROGRAM, ROOT / "scenes/kilometre-wall.toml", []))
    return table(LARGE, [row_of("`scenes/kilometre-wall.toml`", run)])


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
    return f"All are from one machine: {os.cpu_count()} cores of an {processor}, with {vectors}."
