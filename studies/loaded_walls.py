"""Sound walls with line and strip loads anywhere on their backfill, drawn from a seed."""

import random

from ordinary_walls import ordinary_wall


def loaded_wall(number: int) -> str:
    """An untied wall of 2 to 4 courses, with one or two loads that its sand can bear: 10 to 30 kPa."""
    draw = random.Random(number)
    kind = 30 * number + draw.choice([0, 6, 10, 12, 16, 20, 22])
    scene = ordinary_wall(kind)
    extent = 2 * (2 + kind % 5)
    loads = []
    for _ in range(draw.choice([1, 1, 2])):
        if draw.random() < 0.6:
            distance, force = draw.uniform(0.3, extent - 0.3), draw.uniform(5, 15)
            loads.append(f'{{ distance = {distance:.2f}, force = "{force:.1f} kN/m" }}')
        else:
            width, pressure = draw.uniform(0.3, 2.5), draw.uniform(10, 30)
            distance = draw.uniform(0.1, extent - width - 0.05)
            loads.append(
                f'{{ distance = {distance:.2f}, width = {width:.2f}, pressure = "{pressure:.0f} kPa" }}'
            )
    return scene.replace("[model.backfill]", f"[model.backfill]\nloads = [{', '.join(loads)}]")
