"""A light load on heavily stressed ground has the effect that it would have on unstressed ground."""

from pathlib import Path

import pytest
from program import Run

YOUNG, POISSON = 5e9, 0.25
STRETCH = (1 - POISSON**2) / YOUNG  # in plane strain, for each unit of stress
BLOCK = f"""
    model = {{kind="box", size=[1, 1], divisions=[6, 6]}}
    groups = [{{name="corner", x=1, y=1}}]
    materials.rock = {{law="elastic", young={YOUNG}, poisson={POISSON}, density=2500}}
    parts = [{{group="all", material="rock"}}]
    supports = [{{group="xmin", fix=["x"]}}, {{group="ymin", fix=["y"]}}]
    stages = [{{loads=[{{group="xmax", pressure="30 MPa"}}, {{group="ymax", pressure="30 MPa"}}]}}, {{}}]
    probes = [{{name="u", quantity="displacement.x", group="xmax"}}, {{name="R", quantity="reaction.x", group="xmin"}}]
    solver = {{large_deformation=false}}
"""
pytestmark = pytest.mark.quick
methods = pytest.mark.parametrize("method", ["relax", "newton"])


def change_in(run, probe):
    first, *_, last = (stage["probes"][probe] for stage in run.summary["stages"])
    return last - first


@methods
@pytest.mark.parametrize("pressure", [3e5, 1e4, 100, 1])
def test_light_pressure_moves_stressed_rock_as_hooke_says(pressure, method):
    run = Run(
        BLOCK, f"stages.1.loads=[{{group='xmax', pressure='{pressure} Pa'}}]", f"solver.method={method}"
    )
    assert change_in(run, "u") == pytest.approx(-pressure * STRETCH, rel=3e-3)
    assert change_in(run, "R") == pytest.approx(pressure, rel=3e-3)


@methods
def test_small_move_of_a_support_raises_its_force(method):
    run = Run(BLOCK, "stages.1.loads=[{group='xmax', displacement={x=-1e-8}}]", f"solver.method={method}")
    assert change_in(run, "R") == pytest.approx(1e-8 / STRETCH, rel=3e-3)


@methods
def test_light_loads_add_up_over_stages_with_an_idle_one_between(method):
    light = "{loads=[{group='xmax', pressure='50 Pa'}]}"
    heavy = "{loads=[{group='xmax', pressure='30 MPa'}], datum=true}"
    run = Run(BLOCK, f"stages=[{heavy}, {light}, {{}}, {light}]", f"solver.method={method}")
    assert run["u"] == pytest.approx(-100 * STRETCH, rel=3e-3)


def test_faint_shaking_moves_stressed_rock_as_it_does_unstressed_rock():
    Path("faint.csv").write_text("0,0\n0.002,0.01\n0.01,0.01\n")
    shaken = "stages.1={analysis='dynamic', shaking={path='faint.csv'}, damping={mass=4000}, increments=2}"
    unstressed = Run(BLOCK, shaken, "stages.0={}")
    assert change_in(Run(BLOCK, shaken), "u") == pytest.approx(unstressed["u"], rel=3e-3)
    assert unstressed["R"] == pytest.approx(25, rel=3e-3)


@methods
def test_stress_that_is_only_let_go_rebounds(method):
    run = Run(BLOCK, "stages=[{initial_stress={xx=-1e5, yy=-1e5, zz=-1e5}}]", f"solver.method={method}")
    assert run["u"] == pytest.approx(1e5 * (1 + POISSON) * (1 - 2 * POISSON) / YOUNG, rel=1e-4)
