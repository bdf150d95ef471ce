"""Plot the shipped frame dam's shear resistance, with springs and with solids: PROGRAM PICTURE"""

import json
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Any

import matplotlib.pyplot as plt
import numpy as np

SCENE = Path(__file__).parents[1] / "scenes" / "frame-dam.toml"


def curves(program: str, fill: str) -> dict[str, Any]:
    with tempfile.TemporaryDirectory() as folder:
        subprocess.run(
            [program, "run", SCENE, "-q", "-o", folder, f"--set=model.fill_model={fill}"], check=True
        )
        return dict(json.loads(Path(folder, "summary.json").read_text())["frame_dam"])


def main(program: str, picture: str) -> None:
    springs, solids = curves(program, "springs"), curves(program, "solids")
    plt.rcParams.update({"svg.fonttype": "none", "svg.hashsalt": "jakago"})
    figure, axes = plt.subplots(figsize=(6, 3.6), layout="constrained")
    for found, style, label in (
        (springs["programme"], "-", "springs, by linear programming"),
        (springs, ".", "springs, by relaxation"),
        (solids, ".-", "solids, by relaxation"),
    ):
        axes.plot(
            1e3 * np.array(found["displacement"]), np.array(found["resistance"]) / 1e3, style, label=label
        )
    axes.set(xlabel="top displacement, mm", ylabel="shear resistance of the fill, kN/m")
    axes.legend()
    figure.savefig(picture, metadata={"Date": None})


if __name__ == "__main__":
    main(*sys.argv[1:])
