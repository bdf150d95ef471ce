"""Ordinary walls, drawn from a seed, on which the default mesh is set against finer ones."""

import random

MESHES = (
    ("chain-link", ("65x4", "65x5")),
    ("welded", ("76x3", "76x4", "76x5")),
    ("double-twist", ("60x2.2", "80x2.7", "80x3")),
)


def soil(name: str, weight: float, young: int, friction: int, dilation: int, cohesion: int = 0) -> str:
    return f"""
[materials.{name}]
law = "mohr-coulomb"
unit_weight = "{weight} kN/m3"
young = "{young} MPa"
poisson = 0.3
cohesion = "{cohesion} kPa"
friction = {friction}
dilation = {dilation}
porosity = 0.3
"""


def courses(draw: random.Random, count: int, ratio: float) -> str:
    """The base is `ratio` times the height, and the widths fall in half metres to 1 m at the top."""
    base = max(1.5, round(2 * ratio * count + 0.5) / 2)
    widths = [round(2 * (base + (1 - base) * i / (count - 1))) / 2 for i in range(count)]
    setback = ", setback = 0" if draw.random() < 0.35 else ""
    return ", ".join(f"{{ width = {width}, height = 1{setback} }}" for width in widths)


def ordinary_wall(number: int) -> str:
    """The text of a scene. Any 30 in a row have each height with each mesh, with ties and without."""
    draw = random.Random(number)
    count = 2 + number % 5
    law, presets = MESHES[number % 3]
    tied = number % 2 == 1
    water, slope, buried, shaken = (draw.random() < share for share in (0.3, 0.3, 0.4, 0.3))
    ratio = draw.uniform(0.55, 0.7) + 0.08 * (water + slope + shaken)
    level = round(count * draw.uniform(0.3, 0.5), 1)
    friction = draw.choice([30, 32, 34, 36])
    lines = [
        "format = 1",
        f'title = "{count} courses, {law}"',
        "[model]",
        'kind = "wall"',
        "length = 8",
        "section = true",
        f"batter = {draw.choice([0, 6, 6, 10])}",
        f"courses = [{courses(draw, count, ratio)}]",
        'mesh = "mesh"',
        'infill = "stone"',
        'frame = { material = "steel", diameter = "9 mm" }' if law == "chain-link" else "",
        'ties = { material = "steel", diameter = "3 mm" }' if tied else "",
        f"water = {{ level = {level}, front = {level / 2} }}" if water else "",
        f"earthquake = {{ horizontal = {draw.choice([0.05, 0.1, 0.15])} }}" if shaken else "",
        "[model.backfill]",
        'material = "sand"',
        f"wall_friction = {friction - draw.choice([0, 4, 8])}",
        f'surcharge = "{draw.choice([0, 5, 10, 15])} kPa"',
        f"slope = {draw.choice([8, 12]) if slope else 0}",
        "[model.foundation]",
        'material = "ground"',
        f"embedment = {draw.choice([0.3, 0.5]) if buried else 0}",
        "[materials.mesh]",
        f'law = "{law}"',
        f'preset = "{draw.choice(presets)}"',
        "[materials.steel]",
        'law = "von-mises"',
        'young = "200 GPa"',
        "poisson = 0.3",
        'yield_stress = "350 MPa"',
        "hardening = 0.01",
        soil(
            "stone",
            draw.choice([16, 17.5]),
            draw.choice([10, 20, 40]),
            draw.choice([40, 42, 45]),
            draw.choice([5, 10, 15]),
        ),
        soil("sand", draw.choice([18, 19]), draw.choice([20, 30, 50]), friction, draw.choice([0, 0, 4])),
        soil(
            "ground", 19, draw.choice([30, 60, 100]), draw.choice([30, 32, 35]), 0, draw.choice([5, 10, 15])
        ),
    ]
    return "\n".join(line for line in lines if line)
