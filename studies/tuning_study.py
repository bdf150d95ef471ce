"""Print what halving and doubling each key of [solver.tuning] does. The argument is the program."""

import json
import subprocess
import sys
import tempfile
from dataclasses import dataclass
from functools import cache
from pathlib import Path

ROOT = Path(__file__).parents[1]
SECTION = "model.section=true"


@dataclass(frozen=True)
class Case:
    description: str
    scene: str
    changes: tuple[str, ...]
    results: tuple[str, ...] = ()


CASES = {
    "wall": Case("one bay of `scenes/wall.toml`", "wall", (SECTION,), ("wall.sway", "wall.bulge")),
    "hardening wall": Case(
        "that bay with its stone and sand as presets of hardening soil",
        "wall",
        (
            SECTION,
            "materials.stone={law='hardening-soil', preset='gabion-stone'}",
            "materials.sand={law='hardening-soil', preset='medium-sand'}",
        ),
        ("wall.sway", "wall.bulge"),
    ),
    "falling wall": Case(
        "the first with vertical courses 0.5 m wide, which collapses",
        "wall",
        (SECTION, "model.batter=0", f"model.courses=[{','.join(['{width=0.5, height=1}'] * 3)}]"),
    ),
    "slack panel": Case(
        "`scenes/panel.toml`, flat, with 50 mm elements",
        "panel",
        ("model.sag=0", "model.element_size=50 mm"),
        ("probes.deflection",),
    ),
    "torn panel": Case(
        "a welded panel under 60 kN, which collapses",
        "panel",
        (
            "materials.mesh={law='welded', preset='76x3'}",
            "model.element_size=50 mm",
            "stages=[{increments=3, loads=[{group='plate', force=[0, 0, -6e4]}]}]",
        ),
    ),
    "sheet pile": Case("`scenes/sheet-pile.toml`", "sheet-pile", (), ("probes.head", "probes.moment")),
    "block": Case("`scenes/block.toml`, which its supports drive", "block", (), ("probes.axial",)),
    "dam": Case("`scenes/frame-dam.toml`", "frame-dam", (), ("frame_dam.shear_resistance",)),
    "dragged block": Case("`scenes/sliding-block.toml`", "sliding-block", (), ("probes.pull",)),
    "light load": Case(
        "the sheet pile's ground at rest, and then under 200 Pa",
        "sheet-pile",
        (
            "stages=[{initial_stress={k0='jaky'}}, {loads=[{group='ymax', pressure='200 Pa'}]}]",
            "probes=[{name='top', group='ymax', quantity='displacement.y'}]",
        ),
        ("probes.top",),
    ),
    "slope": Case(
        "`scenes/slope.toml` with 1 m elements and no dilation",
        "slope",
        ("model.element_size=1", "materials.soil.dilation=0"),
        ("safety_factor",),
    ),
    "wall's safety": Case(
        "the wall's bay with 0.5 m elements, and a safety stage",
        "wall",
        (SECTION, "model.element_size=0.5", "stages=[{analysis='safety'}]"),
        ("safety_factor",),
    ),
    "block's safety": Case(
        "the dragged block under a level force instead, and a safety stage",
        "sliding-block",
        ("stages=[{gravity=true}, {seismic={x=0.3}}, {analysis='safety'}]", "probes=[]"),
        ("safety_factor",),
    ),
}

CONVERGENCE = ["wall", "slack panel", "sheet pile", "block"]
RAMP = [*CONVERGENCE, "hardening wall", "dam", "dragged block"]
SAFETY = ["slope", "wall's safety", "block's safety"]
CASES_OF_KEY = {
    "local_allowance": CONVERGENCE,
    "creep_allowance": CONVERGENCE,
    "interim_allowance": ["wall", "hardening wall"],
    "slight_change": ["light load"],
    "divergence": ["falling wall", "torn panel", "slack panel"],
    "steps_per_element": RAMP,
    "speed_limit": RAMP,
    "first_factor": SAFETY,
    "displacement_limit": SAFETY,
    "patience": SAFETY,
}
USUAL = {
    "local_allowance": 100,
    "creep_allowance": 20,
    "interim_allowance": 10,
    "slight_change": 3e-3,
    "divergence": 0.25,
    "steps_per_element": 80,
    "speed_limit": 0.002,
    "first_factor": 1,
    "displacement_limit": 0.1,
    "patience": 30,
}

INTRODUCTION = """\
# The constants behind a verdict or a ramp

Each key of `[solver.tuning]` is halved and doubled in turn. A cell gives the greatest change in any result of
its cases, and then the greatest change in the number of steps. It names any verdict that changed. A constant
that shows no effect did not govern in these cases, which does not prove that it never does.
"""


@dataclass(frozen=True)
class Answer:
    status: str
    steps: int
    results: list[float | None]


@cache
def solve(program: str, name: str, *tuning: str) -> Answer:
    case = CASES[name]
    changes = [word for change in (*case.changes, *tuning) for word in ("--set", change)]
    with tempfile.TemporaryDirectory() as folder:
        command = [program, "run", str(ROOT / f"scenes/{case.scene}.toml"), "-q", "-o", folder, *changes]
        subprocess.run(command, capture_output=True, check=False)
        summary = json.loads(Path(folder, "summary.json").read_text())
    results = []
    for key in case.results:
        *tables, last = key.split(".")
        results.append((summary.get(tables[0], {}) if tables else summary).get(last))
    return Answer(summary["status"], summary["steps"], results)


def effect(program: str, names: list[str], key: str, value: float) -> str:
    results, steps, verdicts = [0.0], [0.0], []
    for name in names:
        usual, found = solve(program, name), solve(program, name, f"solver.tuning.{key}={value}")
        if found.status != usual.status:
            verdicts.append(f"; **{name}: {found.status}**")
            continue
        steps.append(found.steps / usual.steps - 1)
        results += [
            new / old - 1 for new, old in zip(found.results, usual.results, strict=True) if new and old
        ]
    if not any(results + steps) and not verdicts:
        return "none"
    return f"{max(results, key=abs):+.2%}, {max(steps, key=abs):+.0%}{''.join(verdicts)}"


def main(program: str) -> None:
    print(INTRODUCTION)
    print("| case | what it is | results |\n| --- | --- | --- |")
    for name, case in CASES.items():
        print(f"| {name} | {case.description} | {', '.join(f'`{key}`' for key in case.results)} |")
    print("\n| key | value | cases | halved | doubled |\n| --- | ---: | --- | --- | --- |")
    for key, names in CASES_OF_KEY.items():
        halved, doubled = (effect(program, names, key, scale * USUAL[key]) for scale in (0.5, 2))
        print(f"| `{key}` | {USUAL[key]} | {', '.join(names)} | {halved} | {doubled} |", flush=True)


if __name__ == "__main__":
    main(sys.argv[1])
