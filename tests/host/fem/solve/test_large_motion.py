"""Soil that flows, sides that follow the free field, and boulders."""

import math
from pathlib import Path

import numpy as np
import pytest
from blocks import areas, grid, write_blocks
from program import Run, jakago, refusal, summary

SECTION = "Large motion"
COARSE = ["model.element_size=0.5", "materials.stone.particle_size=0.3"]
# The rods of Bui and others (2008), with a bulk modulus of 0.7 MPa. The floor's friction and K0 are assumed.
COLUMN = """
    model = {kind="file", path="blocks.inp"}
    materials.sand = {law="mohr-coulomb", young=0.84e6, poisson=0.3, density=2650, cohesion=0, friction=19.8}
    materials.base = {law="elastic", young=0.84e6, poisson=0.3, density=2650}
    parts = [{group="floor", material="base"}, {group="sand", material="sand"}]
    supports = [{group="floor", fix=["x", "y"]}, {group="sand_xmin", fix=["x"]}]
    contacts = [{groups=["sand", "floor"], friction=30}, {groups=["sand", "sand"], friction=19.8}]
    stages = [{analysis="dynamic", duration=0.8, interval=0.02, initial_stress={k0=0.66}}]
"""
# Heights of the deposit at distances from the back wall, in mm, from MaterialPointSolver.jl's digitising.
DEPOSIT = {
    20: 99.3,
    60: 89.0,
    100: 77.6,
    140: 66.5,
    180: 53.9,
    220: 42.5,
    262: 30.7,
    302: 21.5,
    342: 13.6,
    382: 7.9,
    422: 2.2,
}
TOE = 0.413  # where it thins to 3 mm, which is a rod or two


def write_column(divisions):
    """It is 0.2 m long and 0.1 m high. The floor has the first 7 elements and 16 nodes."""
    write_blocks(
        floor=grid((-0.05, 0.8, 7), (-0.05, 0, 1)), sand=grid((0, 0.2, divisions), (0, 0.1, divisions // 2))
    )


def heights_of(mesh, places):
    """Of the highest edge of the sand over each place."""
    corners = (mesh.points + mesh.point_data["displacement"])[mesh.cells_dict["quad"][7:], :2]
    start, end = corners.reshape(-1, 2), np.roll(corners, 1, axis=1).reshape(-1, 2)
    share = (np.reshape(places, (-1, 1)) - start[:, 0]) / (end[:, 0] - start[:, 0] + 1e-15)
    return np.where((share >= 0) & (share <= 1), start[:, 1] + share * (end[:, 1] - start[:, 1]), 0).max(
        axis=1
    )


DIPS = pytest.mark.xfail(reason="a known miss: the deposit dips under 3 mm at 0.37 m, and ends at 0.40 m")


@pytest.mark.parametrize(
    "divisions",
    [20, 40, pytest.param(60, marks=[pytest.mark.slow, DIPS]), pytest.param(80, marks=pytest.mark.slow)],
)
def test_block_of_grains_collapses_as_measured(divisions, verify):
    write_column(divisions)
    run = Run(COLUMN)
    mesh = run.mesh()
    what = f"collapse of grains on {divisions} elements"
    errors = 1e3 * heights_of(mesh, 1e-3 * np.array(list(DEPOSIT))) - list(DEPOSIT.values())
    verify.error(
        SECTION,
        f"{what}, rms error of the surface over its first height",
        np.sqrt(np.mean(errors**2)) / 100,
        0.04,
    )
    places = np.arange(0.2, 0.8, 0.001)
    verify(
        SECTION,
        f"{what}, toe",
        places[np.argmax(heights_of(mesh, places) < 0.003)],
        TOE,
        0.1 if divisions < 40 else 0.05,
    )
    sand = (mesh.points + mesh.point_data["displacement"])[16:]
    assert sand[:, 1].min() > -0.02 / divisions
    assert areas(mesh)[7:].sum() == pytest.approx(0.02, rel=0.02 if divisions <= 40 else 0.05)
    assert run.summary["contact"]["forces"]["sand on floor"][1] == pytest.approx(2650 * 9.81 * 0.02, rel=0.05)
    energy = run.summary["energy"]
    assert abs(energy["error"]) < 0.02 * energy["work"]
    assert energy["rezoning"] > 0
    assert 0 < run.summary["rezoned"] < 1
    assert "the mesh was moved" in run.summary["warnings"][0]


def test_flow_resumes_where_it_stopped():
    write_column(10)
    whole = Run(COLUMN).summary
    assert (
        jakago(
            "run", "scene.toml", "-o", "out", "--set", f"solver.max_steps={whole['steps'] // 3}"
        ).returncode
        == 4
    )
    assert summary("out")["rezoned"] > 0
    assert jakago("run", "scene.toml", "-o", "out", "--resume").returncode == 0
    assert summary("out")["state_hash"] == whole["state_hash"]


GROUND = """
    model = {kind="box", size=[12, 10], divisions=[12, 20]}
    materials.soil = {law="elastic", young=5e7, poisson=0.3, density=1900}
    parts = [{group="all", material="soil"}]
    supports = [{group="ymin", fix=["x", "y"]}, {group="xmin", fix=["x"]}, {group="xmax", fix=["x"]}]
    probes = [
        {name="side", at=[0, 10], quantity="displacement.x"},
        {name="middle", at=[6, 10], quantity="displacement.x"},
        {name="heave", at=[0, 10], quantity="displacement.y"},
    ]
    [[stages]]
    gravity = true
    datum = true
    [[stages]]
    analysis = "dynamic"
    interval = 0.01
    shaking = {path="quake.csv", unit="m/s2"}
    damping = {ratio="3 %", frequency="3 Hz"}
    free_field = ["xmin", "xmax"]
"""


def write_quake(peak=2, duration=2):
    times = np.arange(0, duration + 1e-9, 0.005)
    waves = np.sin(2 * np.pi * 2 * times) + 0.5 * np.sin(2 * np.pi * 7 * times)
    shaking = peak / 1.5 * waves * np.sin(np.pi * times / duration) ** 2
    Path("quake.csv").write_text("\n".join(f"{t:.3f},{a:.5f}" for t, a in zip(times, shaking, strict=True)))
    return times, shaking


def test_free_field_is_kept_across_elastic_ground(verify):
    """The reference sums the modes of a shear column, each with its Rayleigh damping."""
    times, shaking = write_quake()
    run = Run(GROUND)
    size = 2**14
    frequency = 2 * np.pi * np.fft.rfftfreq(size, 0.005)
    own = (2 * np.arange(40)[:, None] + 1) * np.pi / 20 * math.sqrt(5e7 / 2.6 / 1900)
    share = 4 / np.pi * (-1) ** np.arange(40)[:, None] / (2 * np.arange(40)[:, None] + 1)
    damping = 0.03 * (6 * np.pi + own**2 / (6 * np.pi))
    response = (share / (frequency**2 - own**2 - 1j * frequency * damping)).sum(axis=0)
    exact = np.interp(
        run.history("time"), times, np.fft.irfft(response * np.fft.rfft(shaking, size))[: len(times)]
    )
    for probe in ("side", "middle"):
        worst = np.abs(run.history(probe) - exact).max() / np.abs(exact).max()
        verify.error(SECTION, f"free field of elastic ground, at the {probe}", worst, 0.05)
    energy = run.summary["energy"]
    assert abs(energy["error"]) < 0.02 * energy["work"]


def test_free_field_is_kept_across_ground_that_yields(verify):
    write_quake(peak=5)
    soil = (
        "materials.soil={law='mohr-coulomb', young=5e7, poisson=0.3, density=1900, cohesion=2e4, friction=15}"
    )
    narrow = Run(GROUND, soil)
    wide = Run(
        GROUND,
        soil,
        "model.size=[400, 10]",
        "model.divisions=[100, 20]",
        "probes.1.at=[200, 10]",
        "stages.1.free_field=[]",
    )
    assert narrow.mesh().cell_data["plastic_strain"][0].max() > 1e-3
    for probe in ("side", "middle"):
        worst = (
            np.abs(narrow.history(probe) - wide.history("middle")).max()
            / np.abs(wide.history("middle")).max()
        )
        verify.error(
            SECTION, f"free field of yielding ground, at the {probe}", worst, 0.05, basis="ourselves"
        )


def test_free_field_needs_upright_sides():
    write_quake()
    assert "sides are not upright" in refusal(GROUND, "stages.1.free_field=['ymax']")


@pytest.mark.slow
def test_slender_wall_topples_and_the_run_goes_on(verify):
    times = np.arange(0, 8.001, 0.005)
    shaking = 4 * np.minimum(times, 1) * np.sin(2 * np.pi * 3 * times)
    np.savetxt("quake.csv", np.column_stack([times, shaking]), delimiter=",")
    run = Run(
        "shaken-wall",
        f"model.courses=[{','.join(['{width=1, height=1}'] * 3)}]",
        f"stages.0.shaking={{path='{Path.cwd()}/quake.csv', unit='m/s2'}}",
    )
    assert run.summary["wall"]["sway"] > 2
    assert run.summary["checks"]["verdict"] == "fails"
    energy = run.summary["energy"]
    verify.error(
        SECTION,
        "toppled wall, balance of energy",
        abs(energy["error"]) / energy["work"],
        0.05,
        basis="ourselves",
    )
    overlap = run.summary["contact"]["penetration"]
    verify.error(SECTION, "toppled wall, deepest overlap in elements", overlap, 0.1, basis="ourselves")


@pytest.mark.slow
def test_shaken_wall_slides_on_its_ground_and_keeps_its_energy():
    run = Run("shaken-wall", *COARSE, "stages.0.duration=2.5")
    assert run.summary["contact"]["penetration"] < 0.1
    energy = run.summary["energy"]
    assert min(energy["friction"], energy["plastic"]) > 0.01 * energy["work"]
    assert abs(energy["error"]) < 0.05 * energy["work"]


def test_boulder_on_a_light_spring_has_its_closed_form(verify):
    """A stiff cap rests on a soft column, and both weigh little beside the boulder."""
    scene = """
        model = {kind="box", size=[1, 4.1], divisions=[4, 41]}
        materials.soft = {law="elastic", young=4e5, poisson=0, density=1}
        materials.hard = {law="elastic", young=1e9, poisson=0, density=30}
        groups = [{name="spring", y=[0, 4]}, {name="cap", y=[4, 4.1]}]
        parts = [{group="spring", material="soft"}, {group="cap", material="hard"}]
        supports = [{group="ymin", fix=["y"]}, {group="all", fix=["x"]}]
        [[stages]]
        analysis = "dynamic"
        duration = 0.4
        interval = 0.01
        boulder = {mass=1000, diameter=0.8, centre=[0.5, 4.505], velocity=[0, -0.5]}
    """
    rockfall = Run(scene).summary["rockfall"]
    verify(
        SECTION,
        "peak force of a boulder on a spring",
        rockfall["peak_force"],
        0.5 * math.sqrt(1e5 * 1000),
        0.03,
    )
    assert rockfall["penetration"] == pytest.approx(0.5 * math.sqrt(1000 / 1e5), abs=0.5 * 0.01)
    assert rockfall["velocity"][1] == pytest.approx(0.5, rel=0.03)


@pytest.mark.parametrize(("speed", "is_stopped"), [(3, True), (40, False)])
def test_panel_stops_a_slow_boulder_and_is_torn_by_a_fast_one(speed, is_stopped):
    boulder = f"{{mass=40, diameter=0.3, centre=[0, 0, 0.16], velocity=[0, 0, {-speed}]}}"
    run = Run(
        "panel",
        "materials.mesh={law='welded', preset='76x3', density=7850}",
        "model.sag=0",
        "model.element_size=50 mm",
        f"stages=[{{analysis='dynamic', duration={0.2 / speed + 0.005}, boulder={boulder}}}]",
    )
    rockfall = run.summary["rockfall"]
    assert (rockfall["velocity"][2] > 0) == is_stopped
    assert (rockfall["broken"] == 0) == is_stopped


def test_barrier_of_baskets_stops_a_boulder():
    run = Run("rockfall", *COARSE, "stages.0.duration=0.15")
    rockfall, energy = run.summary["rockfall"], run.summary["energy"]
    assert abs(rockfall["velocity"][0]) < 2
    assert 0.02 < rockfall["penetration"] < 0.375
    assert rockfall["peak_force"] * rockfall["penetration"] > 0.9 * 600 * 8**2 / 2
    assert abs(energy["error"]) < 0.05 * energy["work"]


@pytest.mark.quick
def test_boulder_inside_the_model_is_refused():
    assert "starts inside the model" in refusal("rockfall", "stages.0.boulder.centre=[0.1, 2, 1]")
