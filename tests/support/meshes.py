"""Meshes as users make them."""

import subprocess
from pathlib import Path

from calculix import card


def gmsh(geometry, *options, name="mesh.msh"):
    Path("mesh.geo").write_text(geometry + "\n")
    subprocess.run(["gmsh", "mesh.geo", "-3", "-o", name, *options], capture_output=True, check=True)
    return Path(name)


def polyline(points, name="line.inp"):
    """Beams through the points, with the sets START, END and MIDDLE."""
    text = card("NODE", [(n + 1, *point) for n, point in enumerate(points)])
    text += card("ELEMENT,TYPE=B31,ELSET=LINE", [(n, n, n + 1) for n in range(1, len(points))])
    for group, node in (("START", 1), ("END", len(points)), ("MIDDLE", len(points) // 2 + 1)):
        text += card(f"NSET,NSET={group}", [[node]])
    Path(name).write_text(text)
