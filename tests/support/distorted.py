"""Blocks of distorted triangles, quadrilaterals, tetrahedra and hexahedra, whose outsides stay flat."""

import itertools
from pathlib import Path

import numpy as np
from blocks import CORNERS, grid
from calculix import card

TYPES = {"triangles": "CPE3", "quadrilaterals": "CPE4", "tetrahedra": "C3D4", "hexahedra": "C3D8"}
# Each way of stepping along the three axes in turn is one tetrahedron.
PATHS = [(0, 1, 2, 6), (0, 2, 3, 6), (0, 3, 7, 6), (0, 7, 4, 6), (0, 4, 5, 6), (0, 5, 1, 6)]


def write_distorted(form, size, divisions, draw):
    """Writes mesh.inp, with the element sets `near` and `far` along x, and node sets such as `xmin`."""
    points = grid(*[(0, length, count) for length, count in zip(size, divisions, strict=True)])
    inside = (points > 1e-9) & (points < np.array(size) - 1e-9)
    reach = 0.15 if form == "tetrahedra" else 0.22
    points += inside * draw.uniform(-reach, reach, points.shape) * np.divide(size, divisions)
    numbers = 1 + np.arange(points[..., 0].size).reshape(points.shape[:-1])
    cells = {"near": [], "far": []}
    for cell in itertools.product(*map(range, divisions)):
        corners = [numbers[tuple(np.add(cell, c[: len(size)]))] for c in CORNERS[: 2 ** len(size)]]
        halves = [(0, 1, 2), (0, 2, 3)] if draw.random() < 0.5 else [(0, 1, 3), (1, 2, 3)]
        pieces = {"triangles": halves, "tetrahedra": PATHS}.get(form, [range(len(corners))])
        cells["near" if 2 * cell[0] < divisions[0] else "far"] += [
            [corners[c] for c in one] for one in pieces
        ]
    text = card("NODE", [(n + 1, *at) for n, at in enumerate(points.reshape(-1, len(size)))])
    count = itertools.count(1)
    for name, own in cells.items():
        text += card(f"ELEMENT,TYPE={TYPES[form]},ELSET={name}", [(next(count), *cell) for cell in own])
    for axis, (end, index) in itertools.product(range(len(size)), (("min", 0), ("max", -1))):
        text += card(f"NSET,NSET={'xyz'[axis]}{end}", [[n] for n in numbers.take(index, axis).flat])
    Path("mesh.inp").write_text(text)
