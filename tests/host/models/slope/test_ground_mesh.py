"""The mesh of any ground. Areas and weights are by hand."""

import random

import numpy as np
import pytest
from ground import seam_slope, slope, soil
from program import Run, refusal

WEIGH = ["stages=[{name='weigh'}]", "solver.large_deformation=false"]


def areas(mesh):
    """Of each quadrilateral's four corners' triangles, which are all positive if it is convex."""
    corners = mesh.points[mesh.cells_dict["quad"], :2]
    ahead, behind = np.roll(corners, -1, axis=1) - corners, np.roll(corners, 1, axis=1) - corners
    return (ahead[..., 0] * behind[..., 1] - ahead[..., 1] * behind[..., 0]) / 2


@pytest.mark.parametrize(
    ("thickness", "top"),
    [(0.5, -0.75), (0.2, -0.75), (0.2, -1.05), pytest.param(0.02, -1.2, marks=pytest.mark.slow)],
)
def test_no_seam_is_lost(thickness, top):
    run = Run(seam_slope(thickness, top)).summary
    assert run["safety_factor"] == pytest.approx(run["checks"]["slip"]["least"], rel=0.05)
    assert run["safety_factor"] < 0.9 * run["checks"]["slip"]["bishop"]


@pytest.mark.quick
@pytest.mark.parametrize("seed", range(8))
def test_a_drawn_section_is_meshed_whole_and_weighs_what_it_should(seed):
    draw = random.Random(seed)
    places = sorted(draw.choices(range(10, 40), k=6))
    surface = [[0, 10], *([x, round(draw.uniform(10, 18), 2)] for x in places), [50, 18]]
    x, thick, dip = draw.uniform(5, 30), draw.choice([0.02, 0.3, 2]), draw.uniform(0.5, 15)
    lens = [[x, 2], [x + thick, 2], [x + dip + thick, 9], [x + dip, 9]]
    scene = slope(
        f"surface = {surface}\nbedrock = 0\nzones = [{{material='lens', outline={lens}}}]\n"
        "loads = [{from=12.3, to=31.7, pressure=1e4, pressure_at_to=3e4}, {at=41, force=5e4}]",
        soil("soil", 20, 900, 30),
        soil("lens", 1000, 900, 30),
    )
    run = Run(scene, *WEIGH, "model.element_size=1")
    mesh = run.mesh()
    left, right = mesh.points[:, 0].min(), mesh.points[:, 0].max()
    area = np.trapezoid(*np.array([[left, 10], *surface, [right, 18]]).T[::-1])
    assert areas(mesh).min() > 0
    assert areas(mesh).sum() / 2 == pytest.approx(area, rel=1e-4)
    weight = 20e3 * area + 980e3 * 7 * thick + 2e4 * 19.4 + 5e4
    assert run.summary["applied"][1] == pytest.approx(-weight, rel=1e-3)


def test_strength_that_grows_with_depth_is_simulated():
    scene = slope(
        "surface = [[0, 0], [16, 8]]\nbedrock = -8",
        soil("soil", 17, 10, 0, ", cohesion_gain=3e3, gain_from=8"),
    )
    run = Run(scene).summary
    assert run["safety_factor"] == pytest.approx(run["checks"]["slip"]["bishop"], rel=0.05)


def test_only_a_slope_takes_a_gain_in_strength():
    assert "only a slope" in refusal("wall", "materials.sand.cohesion_gain=1e3", "materials.sand.gain_from=0")


@pytest.mark.parametrize("change", ["solver.method=newton", "solver.precision=double"])
def test_every_solver_gives_the_same_settlement(change):
    scene = seam_slope()
    stiff = [*WEIGH, "materials.seam.cohesion=1e5", "materials.soil.cohesion=1e5", "model.element_size=1"]
    usual, other = (Run(scene, *stiff, *more).mesh().point_data["displacement"] for more in ([], [change]))
    assert np.abs(other - usual).max() < 0.002 * np.abs(usual).max()
