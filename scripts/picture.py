"""Draw the last stage of a run, or one .vtu file: its deformed surface, coloured by displacement.

python3 scripts/picture.py results/wall wall.png [magnification]
"""

import sys
from pathlib import Path

import matplotlib.pyplot as plt
import meshio
import numpy as np
from matplotlib.cm import ScalarMappable
from matplotlib.collections import PolyCollection
from matplotlib.colors import Normalize
from numpy.typing import NDArray

Array = NDArray[np.float64]

LEGEND = "displacement, mm (drawn {:g} times as large)"
BRICK_FACES = [[0, 3, 2, 1], [4, 5, 6, 7], [0, 1, 5, 4], [1, 2, 6, 5], [2, 3, 7, 6], [3, 0, 4, 7]]


def outer_faces(mesh: meshio.Mesh) -> NDArray[np.int64]:
    """The faces that belong to one solid alone or, where there are no solids, the sheets."""
    if "hexahedron" not in mesh.cells_dict:
        return np.asarray(mesh.cells_dict["quad" if "quad" in mesh.cells_dict else "triangle"])
    faces = mesh.cells_dict["hexahedron"][:, BRICK_FACES].reshape(-1, 4)
    _, first, count = np.unique(np.sort(faces), axis=0, return_index=True, return_counts=True)
    return np.asarray(faces[first[count == 1]])


def draw_plane(mesh: meshio.Mesh, picture: Path, magnification: float) -> None:
    displacement = mesh.point_data["displacement"]
    places = (mesh.points + magnification * displacement)[:, :2]
    quads = mesh.cells_dict["quad"]
    cells = PolyCollection(list(places[quads]), cmap="YlOrRd", edgecolors="#00000030", linewidths=0.3)
    cells.set_array(1000 * np.linalg.norm(displacement, axis=1)[quads].mean(axis=1))
    figure, axes = plt.subplots(figsize=(9, 4), layout="constrained")
    axes.add_collection(cells)
    for line in mesh.cells_dict.get("line", []):
        axes.plot(*places[line].T, color="navy")
    axes.autoscale()
    axes.set_aspect("equal")
    figure.colorbar(cells, ax=axes, shrink=0.8, label=LEGEND.format(magnification))
    figure.savefig(picture, dpi=100)


def camera(azimuth: float, elevation: float) -> Array:
    """Rows: right, up, and toward the eye."""
    a, e = np.radians([azimuth, elevation])
    eye = np.array([np.cos(a) * np.cos(e), np.sin(a) * np.cos(e), np.sin(e)])
    right = np.array([-np.sin(a), np.cos(a), 0])
    return np.array([right, np.cross(eye, right), eye])


def draw_space(mesh: meshio.Mesh, picture: Path, magnification: float) -> None:
    displacement = mesh.point_data["displacement"]
    faces = outer_faces(mesh)
    seen = ((mesh.points + magnification * displacement) @ camera(-138, 20).T)[faces]
    normals = np.cross(seen[:, 2] - seen[:, 0], seen[:, -1] - seen[:, 1])
    normals /= np.linalg.norm(normals, axis=1, keepdims=True)

    millimetres = 1000 * np.linalg.norm(displacement, axis=1)[faces].mean(axis=1)
    scale = ScalarMappable(Normalize(0, millimetres.max()), "YlOrRd")
    light = 0.55 + 0.45 * np.abs(normals @ np.array([-0.45, 0.7, 0.55]))
    colours = scale.to_rgba(millimetres)[:, :3] * light.clip(max=1)[:, None]
    order = np.argsort(seen[:, :, 2].mean(axis=1))
    if "hexahedron" in mesh.cells_dict:
        order = order[normals[order, 2] > 0]

    figure, axes = plt.subplots(figsize=(10, 5.6), layout="constrained")
    polygons = list(seen[order, :, :2])
    axes.add_collection(
        PolyCollection(polygons, facecolors=colours[order], edgecolors="#00000040", linewidths=0.3)
    )
    axes.autoscale()
    axes.set_aspect("equal")
    axes.set_axis_off()
    figure.colorbar(scale, ax=axes, shrink=0.6, label=LEGEND.format(magnification))
    figure.savefig(picture, dpi=110)


def draw(results: Path, picture: Path, magnification: float) -> None:
    mesh = meshio.read(results if results.is_file() else max(results.glob("results-*.vtu")))
    is_plane = "quad" in mesh.cells_dict and not mesh.points[:, 2].any()
    (draw_plane if is_plane else draw_space)(mesh, picture, magnification)


if __name__ == "__main__":
    if len(sys.argv) not in (3, 4):
        sys.exit(__doc__)
    draw(Path(sys.argv[1]), Path(sys.argv[2]), float(sys.argv[3]) if len(sys.argv) == 4 else 1)
