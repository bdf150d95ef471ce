"""Searches for a slip surface of any shape in xslope, on ACADS problem 3, from one that is near it."""

import json
import time

from shapely import LineString, Polygon
from xslope import search

SURFACE = [(-23, 0), (0, 0), (24.5, 12.25), (41, 12.25)]
START = [(-1.15, 0), (1, -1.2), (10, -1.2), (20.5, -1.2), (30.31, 12.25)]


def main() -> None:
    outlines = [
        (0, [*SURFACE, (41, -0.75), (-23, -0.75)]),
        (1, [(-23, -0.75), (41, -0.75), (41, -1.25), (-23, -1.25)]),
        (0, [(-23, -1.25), (41, -1.25), (41, -7.75), (-23, -7.75)]),
    ]
    soils = [("soil", 28.5, 20), ("seam", 0, 10)]
    data = {
        "materials": [
            {"name": name, "option": "mc", "gamma": 18.84, "c": c, "phi": phi, "u": "none", "d": 0, "psi": 0}
            for name, c, phi in soils
        ],
        "polygons": [{"mat_id": soil, "polygon": Polygon(points)} for soil, points in outlines],
        "ground_surface": LineString(SURFACE),
        "domain_polygon": Polygon([*SURFACE, (41, -7.75), (-23, -7.75)]),
        "non_circ": [{"X": x, "Y": y, "Movement": "Horiz" if y < 0 else "Free"} for x, y in START],
        "gamma_water": 9.81,
        "circular": False,
        **dict.fromkeys(("tcrack_depth", "tcrack_water", "k_seismic"), 0),
        **{key: [] for key in ("piezo_line", "dloads", "circles", "reinforce_lines")},
    }
    start = time.perf_counter()
    found, *_ = search.noncircular_search(data, "spencer", diagnostic=False)
    print(json.dumps({"factor": found[0]["FS"], "seconds": time.perf_counter() - start}))


if __name__ == "__main__":
    main()
