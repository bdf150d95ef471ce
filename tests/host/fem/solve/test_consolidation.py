"""Biot's consolidation. Each soil has E = 10 MPa."""

import math

import numpy as np
import pytest
from blocks import grid, write_blocks
from program import Run, refusal, rows, scene_file, with_changes
from ptx import needs_cuda, on_ptx
from scipy.optimize import brentq
from scipy.special import j0, j1

SECTION = "Consolidation"
K, WATER = 1e-8, 9810
COLUMN = f"""
    model = {{kind="box", size=[0.5, 4], divisions=[1, 20]}}
    materials.clay = {{law="elastic", young=1e7, poisson=0.25, permeability={K}}}
    parts = [{{group="all", material="clay"}}]
    supports = [{{group="all", fix=["x"]}}, {{group="ymin", fix=["y"]}}]
    stages = [{{analysis="consolidation", duration="30 days", drains=["ymax"], loads=[{{group="ymax", pressure=1e4}}]}}]
    probes = [{{name="top", group="ymax", quantity="displacement.y"}}, {{name="base", group="ymin", quantity="excess_pressure"}}]
"""
MODULUS = 1.2e7


def terzaghi(times):
    """The degree of consolidation, and the pressure at the tight end over the load."""
    m = math.pi * (np.arange(4000)[:, None] + 0.5)
    decay = np.exp(-(m**2) * K * MODULUS / WATER * np.asarray(times) / 4**2)
    return 1 - (2 / m**2 * decay).sum(0), (2 / m * np.sin(m) * decay).sum(0)


def errors_of_column(times, top, base):
    degree, pressure = terzaghi(times)
    return abs(-top / (1e4 * 4 / MODULUS) - degree).max(), abs(base / 1e4 - pressure).max()


@pytest.mark.parametrize("changes", [[], ["solver.method=newton"], ["stages.0.interval=12 h"]], ids=str)
def test_terzaghis_column(changes, verify):
    run = Run(COLUMN, *changes)
    degree, pressure = errors_of_column(run.history("time"), run.history("top"), run.history("base"))
    assert run.history("time")[[0, -1]] == pytest.approx([0, 30 * 86400])
    how = "".join(changes)
    verify.error(SECTION, "Terzaghi's column: its settlement, at the worst time", degree, 0.02, changed=how)
    verify.error(SECTION, "the same: the pressure at its base", pressure, 0.02, changed=how)


def test_a_second_stage_carries_on_where_the_first_ended():
    stage = "{{analysis='consolidation', duration='{} days', drains='ymax'{}}}".format
    run = Run(
        COLUMN,
        f"stages=[{stage(4, ', loads=[{group=' + repr('ymax') + ', pressure=1e4}]')}, {stage(26, '')}]",
    )
    assert max(errors_of_column(run.history("time"), run.history("top"), run.history("base"))) < 0.02


def test_a_step_may_be_a_million_times_the_flows_explicit_limit():
    run = Run(COLUMN, "stages.0.duration=100 years", "stages.0.increments=1")
    assert run["top"] == pytest.approx(-1e4 * 4 / MODULUS, rel=0.01)


def cylinder():
    """A quarter of a long cylinder, of radius 1, that drains at its rim and is pressed there."""
    angles = np.linspace(0, math.pi / 2, 7)
    radii = np.linspace(0.002, 1, 17)
    points = np.stack([np.outer(radii, np.cos(angles)), np.outer(radii, np.sin(angles))], axis=-1)
    write_blocks(clay=points)
    return f"""
        model = {{kind="file", path="blocks.inp"}}
        materials.clay = {{law="elastic", young=1e7, poisson=0.1, permeability={K}}}
        parts = [{{group="clay", material="clay"}}]
        supports = [{{group="clay_ymin", fix=["y"]}}, {{group="clay_ymax", fix=["x"]}}, {{group="clay_xmin", fix=["x", "y"]}}]
        probes = [{{name="centre", at=[0.09, 0.01], quantity="excess_pressure"}}]
        [[stages]]
        analysis = "consolidation"
        duration = "12 h"
        increments = 12
        drains = "clay_xmax"
        loads = [{{group="clay_xmax", pressure=1e4}}]
    """


def de_leeuw(times, radius=0.095):
    """The pressure in that cylinder, over the load (De Leeuw 1965; Verruijt, Poroelasticity, chapter 3)."""
    shear, modulus = 1e7 / 2.2, 1e7 * 0.9 / (1.1 * 0.8)
    ratio = shear / modulus
    equation = lambda x: x * j0(x) - 2 * ratio * j1(x)  # noqa: E731
    grid = np.arange(0.5, 3000, 0.1)
    x = np.array(
        [
            brentq(equation, at, at + 0.1)
            for at in grid[np.diff(np.sign(equation(np.append(grid, 3000)))) != 0]
        ]
    )[:, None]
    terms = (j0(x) - j0(x * radius)) / ((1 - ratio - x**2 / (4 * ratio)) * j0(x))
    return (terms * np.exp(-(x**2) * K * modulus / WATER * np.asarray(times))).sum(0)


def test_the_pressure_in_a_cylinder_rises_before_it_falls(verify):
    run = Run(cylinder())
    found, expected = run.history("centre")[1:] / 1e4, de_leeuw(run.history("time")[1:])
    assert expected.max() > 1.15
    verify(
        SECTION,
        "the Mandel-Cryer effect in a cylinder: the peak, over the load",
        found.max(),
        expected.max(),
        0.02,
    )
    verify.error(SECTION, "the same, at the worst time", abs(found - expected).max(), 0.05)


@needs_cuda
@pytest.mark.parametrize("case", ["column", "cylinder"])
def test_the_cuda_code_consolidates_alike(case):
    changes = ["stages.0.increments=5", "solver.tolerance=1e-4"]
    done = on_ptx(
        "run",
        scene_file(COLUMN if case == "column" else cylinder()),
        "--backend=cuda",
        "-o",
        "out",
        *with_changes(changes),
    )
    assert done.returncode == 0, done.stderr
    history = rows("out/history.csv")
    column = lambda name: np.array([float(row[name]) for row in history])  # noqa: E731
    if case == "column":
        assert max(errors_of_column(column("time"), column("top"), column("base"))) < 0.02
    else:
        assert abs(column("centre")[1:] / 1e4 - de_leeuw(column("time")[1:])).max() < 0.05


def footing(stage):
    """Half of a smooth strip, 2 m wide, on weightless soil under an even pressure of 100 kPa."""
    edge = 1 + np.cumsum(np.append(0, 0.03 * 1.2 ** np.arange(22)))
    across = np.concatenate([1 - np.cumsum(0.03 * 1.3 ** np.arange(9))[::-1].clip(max=0.9), edge])
    write_blocks(clay=grid(np.append(0, across), -(edge[:21] - 1)[::-1]))
    return f"""
        model = {{kind="file", path="blocks.inp"}}
        materials.clay = {{law="mohr-coulomb", young=1e8, poisson=0.3, cohesion=1e4, friction=20, dilation=0, permeability={K}}}
        parts = [{{group="clay", material="clay"}}]
        groups = [{{name="footing", x=[0, 1], y=[0, 0]}}, {{name="beside", x=[1, 100], y=[0, 0]}}]
        supports = [{{group="clay_xmin", fix=["x"]}}, {{group="clay_xmax", fix=["x"]}}, {{group="clay_ymin", fix=["x", "y"]}}]
        probes = [{{name="load", group="footing", quantity="reaction.y"}}]
        solver = {{large_deformation=false, tolerance=1e-4}}
        stages = [{{initial_stress={{xx=-1e5, yy=-1e5, zz=-1e5}}, loads=[{{group="clay_ymax", pressure=1e5}}]}}, {stage}]
    """


def test_a_footing_that_is_pushed_at_once_bears_as_on_undrained_soil(verify):
    """With no dilation the mean effective stress stays as it was, so cu = c cos φ + p sin φ."""
    push = "{analysis='consolidation', duration=1, increments=1, drains='clay_ymax', loads=[{group='footing', displacement={y=-0.04}}]}"
    strength = 1e4 * math.cos(math.radians(20)) + 1e5 * math.sin(math.radians(20))
    verify(
        SECTION, "a strip footing, undrained, Pa", -Run(footing(push))["load"], (2 + math.pi) * strength, 0.05
    )


def test_a_footing_that_is_pushed_slowly_bears_as_on_drained_soil(verify):
    push = "{analysis='consolidation', duration='10 years', increments=6, drains='clay_ymax', loads=[{group='footing', displacement={y=-0.05}}]}"
    tangent = math.tan(math.radians(20))
    nq = math.exp(math.pi * tangent) * math.tan(math.radians(55)) ** 2
    run = Run(footing(", ".join([push] * 6)), "materials.clay.dilation=20")
    verify(SECTION, "a strip footing, drained, Pa", -run["load"], (nq - 1) * (1e5 + 1e4 / tangent), 0.05)


def test_a_bank_is_weakest_just_after_its_water_falls():
    bank = f"""
        model = {{kind="slope", height=6, run=15, material="clay", element_size=0.75}}
        materials.clay = {{law="mohr-coulomb", unit_weight=2e4, young=2e7, poisson=0.3, cohesion=8e3, friction=28, permeability={K}}}
    """
    factors = []
    for duration in ("1 h", "1 year", "300 years"):
        fall = f"{{analysis='consolidation', duration='{duration}', increments=8, water={{level=0}}}}"
        run = Run(bank, f"stages=[{{gravity=true, water={{level=6}}}}, {fall}, {{analysis='safety'}}]")
        factors.append(run.summary["safety_factor"])
    drained = Run(bank, "stages=[{gravity=true, water={level=0}}, {analysis='safety'}]").summary[
        "safety_factor"
    ]
    assert factors[0] < 0.8 * drained
    assert factors[0] < factors[1] < 1.02 * drained
    assert factors[2] == pytest.approx(drained, rel=0.02)


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ("materials.clay={law='elastic', young=1e7, poisson=0.25}", "no solid has a permeability"),
        ("stages.0.drains=['nowhere']", "nowhere"),
        ("stages.0.analysis=static", "consolidation"),
        ("stages.0.interval=1", "10,000 steps"),
    ],
)
def test_a_consolidation_that_cannot_be_is_refused(change, words):
    assert words in refusal(COLUMN, change)
