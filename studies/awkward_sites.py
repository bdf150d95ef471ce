"""Seeded walls on awkward sites, for the study of the checks against the simulation."""

import random

CODES = ["global", "eurocode-7-da1", "eurocode-7-da2", "eurocode-7-da3", "aashto-lrfd", "jra"]
MESHES = ["welded', preset='76x4", "chain-link', preset='65x5", "double-twist', preset='80x2.7"]


def soil(weight: float, friction: float, cohesion: float, dilation: float) -> str:
    return (
        f"{{law='mohr-coulomb', unit_weight={1e3 * weight}, young=3e7, poisson=0.3, friction={friction}, "
        f"cohesion={1e3 * cohesion}, dilation={dilation}, porosity=0.3}}"
    )


def some(draw: random.Random, *options: tuple[float, str]) -> list[str]:
    """Each is drawn with the chance that stands before it."""
    return [line for chance, line in options if draw.random() < chance]


def courses(draw: random.Random, height: int) -> str:
    """A wall with a step loses its lowest course half way along."""
    base = 0.5 * round(2 * height * draw.uniform(0.65, 1.05))
    more = ", setback=0" if draw.random() < 0.3 else ""
    widths = [max(1.0, base - 0.5 * i) for i in range(height)]
    if draw.random() < 0.12:
        widths = [1.0] * height
        more = f", tail={{length={max(2.5, 1.1 * height)}, stiffness=1e6, strength=6e4}}"
    step = ", to=2" if height > 2 and draw.random() < 0.2 else ""
    rows = [f"{{width={width}, height=1{more}{step if i == 0 else ''}}}" for i, width in enumerate(widths)]
    return f"courses = [{', '.join(rows)}]"


def ground(draw: random.Random) -> str:
    """Firm ground alone, or over a soft layer, or with a thin one in it."""
    crust = f"{{material='ground', thickness={draw.choice([1, 2, 4, 6])}}}"
    seam = f"{{material='weak', thickness={draw.choice([0.15, 0.3, 0.6])}}}"
    choices = [
        "foundation.material = 'ground'",
        f"foundation.material = 'weak'\nfoundation.layers = [{crust}]",
        f"foundation.material = 'ground'\nfoundation.layers = [{crust}, {seam}]",
    ]
    return draw.choices(choices, [5, 3, 2])[0]


def awkward_scene(seed: int, associated: bool = False) -> str:
    """Its last stages find the factor of safety without any earthquake, and then with it."""
    draw = random.Random(seed)
    height = draw.choice([2, 2, 3, 3, 3, 4])
    sand, friction = draw.choice([32, 34, 36]), draw.choice([30, 33, 36])
    weak = draw.choice([(0, 30), (0, 50), (0, 80), (16, 5), (22, 3)])
    level = round(height * draw.uniform(0.15, 0.45), 2)
    slope = f"backfill.slope = {draw.choice([8, 14, 20])}\nbackfill.slope_length = {draw.choice([4, 12, 30])}"
    site = some(
        draw,
        (0.5, f"backfill.surcharge = {draw.choice([5e3, 1e4, 2e4])}"),
        (0.4, slope),
        (0.1, "backfill.below_crest = 0.4"),
        (0.6, f"foundation.embedment = {draw.choice([0.3, 0.5])}"),
        (0.2, f"foundation.slope = {draw.choice([10, 18])}\nfoundation.berm = {draw.choice([1, 2.5])}"),
        (0.25, f"water = {{level={level}, front={round(level * draw.uniform(0.3, 1), 2)}}}"),
        (0.1, "barrier = {force=2e3, height=1}"),
        (0.1, "ties = {material='steel', diameter=0.004}"),
        (0.2, "frame = {material='steel', diameter=0.01}"),
    )
    shake = f"seismic={{x={-draw.choice([0.05, 0.1, 0.15])}}}"
    stages = [
        *some(draw, (0.25, f"{{loads=[{{group='surface', pressure={draw.choice([1e4, 2.5e4])}}}]}}")),
        "{analysis='safety'}",
        *some(draw, (0.2, f"{{{shake}}}, {{analysis='safety'}}")),
    ]
    lines = [
        f"stages = [{', '.join(stages)}]",
        f"checks = {{code='{draw.choice(CODES)}', short_term={str(weak[0] == 0).lower()}}}",
        f"materials.mesh = {{law='{draw.choices(MESHES, [5, 4, 1])[0]}'}}",
        "materials.steel = {law='von-mises', young=2e11, poisson=0.3, yield_stress=4.5e8}",
        f"materials.stone = {soil(17, 42, 0, 42 if associated else 10)}",
        f"materials.sand = {soil(18, sand, 0, sand if associated else 0)}",
        f"materials.ground = {soil(19, friction, draw.choice([2, 5, 10]), friction if associated else 0)}",
        f"materials.weak = {soil(17, weak[0], weak[1], weak[0] if associated else 0)}",
        "[model]\nkind = 'wall'\nlength = 4\nsection = true",
        "mesh = 'mesh'\ninfill = 'stone'",
        f"batter = {draw.choice([0, 6, 6, 10])}",
        courses(draw, height),
        "backfill.material = 'sand'",
        ground(draw),
        *site,
    ]
    return "\n".join(lines) + "\n"
