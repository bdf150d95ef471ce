"""Strength reduction on Dawson's slope with no dilation, here and in xslope, on about as many nodes."""

import json
import os
import subprocess
from pathlib import Path

import meshio
from timing import PROGRAM, ROOT, medians, seconds_for, solve_in_turn, table

SLOPE = ROOT / "scenes/slope.toml"
SIZE = 0.5
SEAM = """
materials.soil = {law="mohr-coulomb", unit_weight=18840, cohesion=28500, friction=20, young=1e8, poisson=0.3}
materials.seam = {law="mohr-coulomb", unit_weight=18840, cohesion=0, friction=10, young=1e8, poisson=0.3}
model.kind = "slope"
[model.ground]
material = "soil"
surface = [[-23, 0], [0, 0], [24.5, 12.25], [41, 12.25]]
zones = [{material="seam", below=-0.75}, {material="soil", below=-1.25}]
bedrock = -7.75
"""


def in_xslope(script: str, *arguments: str) -> dict[str, float]:
    peer = [os.environ["XSLOPE_PYTHON"], str(Path(__file__).with_name(script)), *arguments]
    found: dict[str, float] = json.loads(
        subprocess.run(peer, capture_output=True, text=True, check=True).stdout.splitlines()[-1]
    )
    return found


def search_against_xslope() -> str:
    Path("seam.toml").write_text(SEAM)
    (ours,) = medians(lambda: seconds_for([str(PROGRAM), "check", "seam.toml", "-o", "seam"]))
    factor = json.loads(Path("seam/checks.json").read_text())["slip"]["least"]
    theirs = in_xslope("search_in_xslope.py")
    return table(
        ["program", "factor", "time", "over ours"],
        [
            ["jakago", f"{factor:.3f}", f"{ours:.2f} s", ""],
            [
                "xslope 1.1.2",
                f"{theirs['factor']:.3f}",
                f"{theirs['seconds']:.1f} s",
                f"{theirs['seconds'] / ours:.0f}",
            ],
        ],
    )


def against_xslope() -> str:
    """Its elements have eight nodes, so they are made from a coarser mesh of ours."""
    changes = ["materials.soil.dilation=0"]
    ours, _ = solve_in_turn(
        (PROGRAM, SLOPE, [*changes, f"model.element_size={SIZE}"]),
        (PROGRAM, SLOPE, [*changes, f"model.element_size={SIZE * 3**0.5}"]),
    )
    fine, coarse = (meshio.read(f"{folder}/results-0001.vtu") for folder in ("out0", "out1"))
    mesh = {"points": coarse.points[:, :2].tolist(), "quads": coarse.cells_dict["quad"].tolist()}
    Path("mesh.json").write_text(json.dumps(mesh))
    theirs = in_xslope("in_xslope.py", "mesh.json")
    if abs(theirs["factor"] / ours["safety_factor"] - 1) > 0.05:
        raise SystemExit(f"The factors differ: {ours['safety_factor']} and {theirs['factor']}.")
    return table(
        ["program", "nodes", "factor", "time", "over ours"],
        [
            ["jakago", f"{len(fine.points):,}", f"{ours['safety_factor']:.3f}", f"{ours.seconds:.2f} s", ""],
            [
                "xslope 1.1.2",
                f"{theirs['nodes']:,}",
                f"{theirs['factor']:.3f}",
                f"{theirs['seconds']:.0f} s",
                f"{theirs['seconds'] / ours.seconds:.0f}",
            ],
        ],
    )
