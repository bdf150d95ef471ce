"""On seeded sites, nothing that makes a wall worse, and no check's absence, turns a failure into a pass."""

import copy
import importlib
import os
import random
import sys
from pathlib import Path

import pytest
from program import PROGRAM

# Set JAKAGO_SITES for a wider search, and pass -s to see each worsening that lowers a usage by over 1%.
SEEDS = range(int(os.environ.get("JAKAGO_SITES", "8")))
CODES = ["global", "eurocode-7-da1", "eurocode-7-da2", "eurocode-7-da3", "aashto-lrfd", "jra"]
MESHES = [
    {"law": "welded", "preset": "76x4", "wire_diameter": 0.004},
    {"law": "chain-link", "preset": "65x5", "wire_diameter": 0.005},
    {"law": "double-twist", "preset": "80x2.7", "wire_diameter": 0.0027},
]


@pytest.fixture(scope="module")
def library():
    sys.path.insert(0, str(Path(PROGRAM).parent / "python"))
    return importlib.import_module("jakago")


def soil(weight, friction, cohesion):
    return {
        "law": "mohr-coulomb",
        "unit_weight": 1e3 * weight,
        "friction": friction,
        "cohesion": 1e3 * cohesion,
        "porosity": 0.3,
        "young": 3e7,
        "poisson": 0.3,
    }


def drawn_site(seed):
    draw = random.Random(seed)

    def some(*chances):
        return {
            key: value for chance, keys in chances if draw.random() < chance for key, value in keys.items()
        }

    height = draw.choice([2, 3, 3, 4])
    base = 0.5 * round(2 * height * draw.uniform(0.6, 1.1))
    courses = [{"width": max(1.0, base - 0.5 * i), "height": 1} for i in range(height)]
    if draw.random() < 0.25:
        tail = {"length": 1.2 * height, "strength": 5e4, **some((0.5, {"connection": 4e4, "friction": 27}))}
        courses = [{"width": 1.0, "height": 1, "tail": dict(tail)} for _ in courses]
    courses[-1] |= some((0.2, {"from": 4}))
    courses[1] |= some((0.3, {"setback": 0.1}))
    level = draw.uniform(0.3, 1.2)
    strip = {"distance": draw.uniform(0.2, 3), "width": 1, "pressure": 2e4, "action": "variable"}
    backfill = some(
        (0.7, {"surcharge": 1e4, "surcharge_action": draw.choice(["permanent", "variable"])}),
        (0.3, {"slope": draw.choice([8, 15]), "slope_length": draw.choice([4, 25])}),
        (0.3, {"loads": [strip, {"distance": 4, "force": 1e4}]}),
        (0.2, {"layers": [{"material": "crust", "thickness": 0.8}]}),
        (0.2, {"below_crest": 0.3}),
        (0.3, {"wall_friction": 18}),
        (0.1, {"compaction": 1e4, "lift": 0.5, "passes": 1}),
    )
    foundation = some(
        (0.6, {"embedment": 0.5, "excavation": 0.1}),
        (0.2, {"slope": 12, "berm": 1.5}),
        (0.3, {"layers": [{"material": "crust", "thickness": 1.5}, {"material": "fill", "thickness": 0.4}]}),
        (0.2, {"base_friction": 28}),
        (0.1, {"allowable_pressure": 2e5}),
        (0.1, {"bearing_capacity": 5e5}),
        (0.1, {"depth": 9}),
    )
    model = some(
        (0.3, {"water": {"level": level, "front": level * draw.uniform(0.5, 1)}}),
        (0.25, {"earthquake": {"horizontal": 0.08, "vertical": 0.03}}),
        (0.2, {"barrier": {"force": 1500, "height": 1, "action": draw.choice(["variable", "accidental"])}}),
        (0.2, {"crest_load": 5e3, "crest_load_action": "variable"}),
        (0.3, {"ties": {"material": "steel", "diameter": 0.004, "levels": 2, "spacing": 0.33}}),
        (0.3, {"frame": {"material": "steel", "diameter": 0.009}}),
        (0.2, {"design_life": {"years": 30}}),
        (0.5, {"lacing": {"strength": 2.5e4}}),
        (0.3, {"joint_friction": 32, "diaphragm_spacing": 0.5, "basket_length": 3, "stagger": True}),
        (0.5, {"section": True}),
        (0.1, {"slack": 0.005}),
    )
    is_clay = draw.random() < 0.2
    return {
        "model": {
            "kind": "wall",
            "length": 8,
            "batter": draw.choice([0, 6]),
            "mesh": "mesh",
            "infill": "stone",
            "courses": courses,
            "backfill": {"material": "fill", **backfill},
            "foundation": {"material": "ground", **foundation},
            **model,
        },
        "checks": {"code": draw.choice(CODES), "short_term": True, **some((0.3, {"passive": 0.5}))},
        "materials": {
            "mesh": dict(draw.choice(MESHES)),
            "steel": {"law": "von-mises", "young": 2e11, "poisson": 0.3, "yield_stress": 4e8},
            "stone": soil(17, 42, 0),
            "fill": soil(18, draw.choice([27, 32, 36]), draw.choice([0, 0, 4, 15])),
            "crust": soil(19, 36, 5),
            "ground": soil(19, 0, 90) if is_clay else soil(19, draw.choice([30, 35]), draw.choice([2, 12])),
        },
        **some((0.2, {"stages": [{"loads": [{"group": "surface", "pressure": 1e4}]}]})),
    }


def times(factor):
    return lambda value: factor * value


def changed(node, path, change):
    """Whether there was such a key. `*` stands for each entry of a list."""
    key, _, rest = path.partition(".")
    if key == "*":
        return sum(changed(entry, rest, change) for entry in node) > 0
    if rest:
        return key in node and changed(node[key], rest, change)
    if callable(change) and key not in node:
        return False
    node[key] = change(node[key]) if callable(change) else change
    return True


ELASTIC = {"law": "elastic", "unit_weight": 19e3, "young": 3e7, "poisson": 0.3}
WORSENINGS = [
    ("model.backfill.surcharge", times(2)),
    ("model.backfill.slope", times(1.5)),
    ("model.backfill.slope_length", times(2)),
    ("model.backfill.loads.*.pressure", times(2)),
    ("model.backfill.loads.*.force", times(2)),
    ("model.backfill.wall_friction", times(0.7)),
    ("model.foundation.slope", times(1.5)),
    ("model.foundation.berm", times(0.5)),
    ("model.foundation.excavation", times(3)),
    ("model.foundation.base_friction", times(0.8)),
    ("model.foundation.allowable_pressure", times(0.7)),
    ("model.foundation.bearing_capacity", times(0.7)),
    ("model.water.level", times(1.5)),
    ("model.earthquake.horizontal", times(1.5)),
    ("model.barrier.force", times(2)),
    ("model.crest_load", times(3)),
    ("model.joint_friction", times(0.8)),
    ("model.lacing.strength", times(0.6)),
    ("model.ties.diameter", times(0.5)),
    ("model.frame.diameter", times(0.5)),
    ("model.design_life.years", times(1.5)),
    ("model.diaphragm_spacing", times(2)),
    ("model.courses.*.tail.strength", times(0.5)),
    ("model.courses.*.tail.connection", times(0.5)),
    ("model.courses.*.tail.friction", times(0.8)),
    ("materials.mesh.wire_diameter", times(0.85)),
    ("materials.stone.friction", times(0.9)),
    ("materials.fill.friction", times(0.9)),
    ("materials.fill.cohesion", times(0.5)),
    ("materials.crust.friction", times(0.8)),
    ("materials.ground.friction", times(0.9)),
    ("materials.ground.cohesion", times(0.6)),
    ("stages.*.loads.*.pressure", times(2)),
    ("stages", lambda stages: [*stages, {"seismic": {"x": -0.1}}]),
]
ABSENCES = [
    ("model.mesh", "none"),
    ("model.lacing", "none"),
    ("model.ties", "none"),
    ("model.frame", "none"),
    ("model.section", True),
    ("model.foundation.layers", lambda layers: [{"material": "pad", "thickness": 0.1}, *layers]),
    ("materials.fill", ELASTIC),
    ("checks.combinations", "none of the seismic ones"),
]


def variant_of(site, path, change):
    variant = copy.deepcopy(site)
    variant["materials"]["pad"] = ELASTIC
    if path == "model.mesh":
        variant["model"].pop("slack", None)
    if path == "model.foundation.layers":
        # A pad truly helps, where the scene says what it can bear.
        for stated in ("allowable_pressure", "bearing_capacity"):
            variant["model"]["foundation"].pop(stated, None)
    if path == "checks.combinations":
        name = {"global": "earthquake", "jra": "earthquake", "aashto-lrfd": "Extreme Event I"}
        change = {name.get(site["checks"]["code"], "seismic"): "none"}
    return variant if changed(variant, path, change) else None


def just_failing(library, site):
    """With more and more on the backfill, so that the least help would let it pass."""
    backfill = site["model"]["backfill"]
    found = library.check(site)
    while found["passes"]:
        backfill["surcharge"] = 1.15 * backfill.get("surcharge", 0) + 2e3
        found = library.check(site)
    return found


@pytest.mark.parametrize("seed", SEEDS)
def test_no_worsening_and_no_absence_turns_a_failure_into_a_pass(library, seed):
    site = drawn_site(seed)
    before = just_failing(library, site)
    tried = 0
    for path, change in WORSENINGS + ABSENCES:
        if variant := variant_of(site, path, change):
            tried += 1
            after = library.check(variant)
            if (path, change) in WORSENINGS and after["usage"] < 0.99 * before["usage"] < 100:
                print("lowers", path, before["governing"], before["usage"], after["usage"], sep=" | ")
            assert not after["passes"], (path, before["governing"], before["usage"])
    assert tried > 10
