"""Contact between surfaces that slide, part and meet, on meshes that do not match."""

import math

import numpy as np
import pytest
from blocks import grid, write_blocks
from program import Run, jakago, refusal, scene_file, summary, warnings_of, with_changes

SECTION = "Contact"
G = 9.81
BLOCKS = """
    model = {kind="file", path="blocks.inp"}
    materials.m = {law="elastic", young=1e8, poisson=0.25, density=2000}
    parts = [{group="floor", material="m"}, {group="block", material="m"}]
    supports = [{group="floor_ymin", fix=["x", "y"]}]
    contacts = [{groups=["block", "floor"], friction=30}]
    stages = [{gravity=true}]
    probes = [{name="x", group="block", quantity="displacement.x"}]
"""
IN_SPACE = "supports=[{group='floor_zmin', fix=['x', 'y', 'z']}]"
MU = math.tan(math.radians(30))
DRAGGED = "stages=[{gravity=true}, {increments=4, loads=[{group='block_xmin', displacement={x=1.2}}]}]"


def block_on_floor(dimension, width=0.5, height=0.2):
    """The floor's elements are 0.11 m long."""
    depth = ([(-0.1, 0.4, 3)], [(0, 0.3, 2)]) if dimension == 3 else ([], [])
    write_blocks(
        floor=grid((-0.22, 1.98, 20), *depth[0], (-0.2, 0, 2)),
        block=grid((0, width, round(width / 0.07)), *depth[1], (0, height, round(height / 0.1))),
    )
    return [IN_SPACE] if dimension == 3 else []


@pytest.mark.parametrize("method", ["relax", "newton"])
@pytest.mark.parametrize("joint", ["friction=0", "tied=true"])
@pytest.mark.parametrize("dimension", [2, 3])
def test_uniform_pressure_crosses_meshes_that_do_not_match(dimension, joint, method, verify):
    flat = dimension - 1
    block = grid(*[(0, 1, 7), (0, 1, 4)][:flat], (0, 0.4, 2))
    inner = (slice(1, -1),) * flat
    block[(*inner, slice(None), slice(flat))] += np.random.default_rng(1).uniform(
        -0.04, 0.04, (*block[inner].shape[:flat], 1, flat)
    )
    write_blocks(floor=grid(*[(0, 1, 5), (0, 1, 3)][:flat], (-0.4, 0, 2)), block=block)
    up = "xyz"[flat]
    rollers = [
        f"{{group='{body}_{axis}min', fix=['{axis}']}}" for body in ("floor", "block") for axis in "xy"[:flat]
    ]
    run = Run(
        BLOCKS,
        f"contacts=[{{groups=['block', 'floor'], {joint}}}]",
        f"supports=[{{group='floor_{up}min', fix=['{up}']}}, {', '.join(rollers)}]",
        f"stages=[{{loads=[{{group='block_{up}max', pressure=1e4}}]}}]",
        f"solver.method={method}",
    )
    assert not run.summary["warnings"]
    worst = np.abs(run.mesh().cell_data["stress"][0][:, flat] / -1e4 - 1).max()
    what = f"uniform pressure across unmatched meshes, {dimension}-D, {'tied' if 'tied' in joint else 'free'}, {method}"
    verify.error(SECTION, what, worst, 0.02)


@pytest.mark.parametrize("dimension", [2, 3])
def test_thrown_block_slides_over_ten_elements_and_stops(dimension, verify):
    velocity = [3.8, 0, 0][:dimension]
    thrown = f"{{analysis='dynamic', duration=0.8, interval=0.02, velocities=[{{group='block', velocity={velocity}}}]}}"
    run = Run(BLOCKS, *block_on_floor(dimension), f"stages=[{{gravity=true}}, {thrown}]")
    verify(
        SECTION, f"distance that a thrown block slides, {dimension}-D", run["x"], 3.8**2 / (2 * MU * G), 0.03
    )
    energy = run.summary["energy"]
    assert energy["friction"] == pytest.approx(energy["work"], rel=0.03)
    assert run.summary["contact"]["penetration"] < 0.1


@pytest.mark.parametrize("method", ["relax", "newton"])
def test_dragged_block_resists_by_friction_after_ten_elements(method, verify):
    pushed = DRAGGED.replace("increments=4", "increments=12")
    run = Run(BLOCKS, *block_on_floor(2), pushed, f"solver.method={method}")
    friction, support, _ = run.summary["contact"]["forces"]["block on floor"]
    assert support == pytest.approx(2000 * G * 0.1, rel=1e-3)
    verify(SECTION, f"friction on a dragged block, by {method}", -friction, MU * 2000 * G * 0.1, 0.03)


@pytest.mark.parametrize("dimension", [2, 3])
def test_block_tips_about_its_edge(dimension, verify):
    """It is 0.28 m wide and 1 m tall, and its top back edge is pushed until it leans by 10°."""
    lean = math.radians(10)
    push = 0.28 * (1 - math.cos(lean)) + math.sin(lean)
    up = "xyz"[dimension - 1]
    run = Run(
        BLOCKS,
        *block_on_floor(dimension, 0.28, 1),
        "materials.m.young=1e10",
        f"groups=[{{name='edge', x=0, {up}=1}}]",
        f"stages=[{{gravity=true}}, {{loads=[{{group='edge', displacement={{x={push}}}}}]}}]",
        "probes=[{name='push', group='edge', quantity='reaction.x'}]",
    )
    weight = 2000 * G * 0.28 * (0.3 if dimension == 3 else 1)
    exact = weight * (0.14 * math.cos(lean) - 0.5 * math.sin(lean)) / (math.cos(lean) + 0.28 * math.sin(lean))
    verify(SECTION, f"force that holds a tipped block, {dimension}-D", run["push"], exact, 0.03)


def test_cylinder_on_a_half_space_has_hertzs_pressure(verify):
    radius, load, modulus = 10, 1.2e5, 1e8 / (1 - 0.25**2) / 2
    half_width = math.sqrt(4 * load * radius / (math.pi * modulus))

    def graded(first, count):
        """Even over the contact, and then growing to 4 m."""
        return np.concatenate([np.arange(count) * first, np.geomspace(count * first, 4, 16)])

    cylinder = grid(graded(0.0125, 18), graded(0.0125, 8))
    cylinder[..., 1] += cylinder[..., 0] ** 2 / (2 * radius) * (1 - cylinder[..., 1] / 4)
    write_blocks(floor=grid(graded(0.01, 22), -graded(0.0125, 8)[::-1]), block=cylinder)
    run = Run(
        BLOCKS,
        "contacts.0.friction=0",
        "supports=[{group='floor_ymin', fix=['y']}, {group='floor_xmin', fix=['x']}, {group='block_xmin', fix=['x']}]",
        f"stages=[{{loads=[{{group='block_ymax', force=[0, {-load / 2}]}}]}}]",
    )
    mesh = run.mesh()
    on_floor = np.flatnonzero(mesh.points[: 38 * 24, 1] == 0)
    x, pressure = mesh.points[on_floor, 0], mesh.point_data["contact_pressure"][on_floor]
    slope, peak_squared = np.polyfit(
        x[pressure > 0.3 * pressure.max()] ** 2, pressure[pressure > 0.3 * pressure.max()] ** 2, 1
    )
    verify(SECTION, "Hertz's peak pressure", math.sqrt(peak_squared), 2 * load / (math.pi * half_width), 0.03)
    verify(SECTION, "Hertz's half-width", math.sqrt(-peak_squared / slope), half_width, 0.03)


@pytest.mark.parametrize("dimension", [2, 3])
def test_elastic_impact_keeps_momentum_and_energy(dimension, verify):
    """A bar strikes its like, and passes its velocity on."""
    across = dimension - 1
    write_blocks(
        floor=grid((0.05, 2.05, 50), *[(0, 0.1, 3)] * across),
        block=grid((-2, 0, 40), *[(0, 0.1, 2)] * across),
    )
    thrown = f"velocities=[{{group='block', velocity={[2, 0, 0][:dimension]}}}]"
    probes = ", ".join(
        f"{{name='{body}', group='{body}', quantity='velocity.x'}}" for body in ("floor", "block")
    )
    scene = BLOCKS.replace('supports = [{group="floor_ymin", fix=["x", "y"]}]', "")
    run = Run(
        scene,
        "materials.m.poisson=0",
        f"stages=[{{analysis='dynamic', duration=0.08, interval=0.002, {thrown}}}]",
        f"probes=[{probes}]",
    )
    mesh = run.mesh()
    cells = mesh.cells[0].data
    volumes = np.ptp(mesh.points[cells], axis=1)[:, :dimension].prod(axis=1)
    momentum = 2000 * volumes @ mesh.point_data["velocity"][cells, 0].mean(axis=1)
    mass = 2000 * 2 * 0.1**across
    energy = run.summary["energy"]
    verify(SECTION, f"momentum after an elastic impact, {dimension}-D", momentum, 2 * mass, 1e-4)
    verify(
        SECTION,
        f"energy after an elastic impact, {dimension}-D",
        energy["kinetic"] + energy["strain"],
        2 * mass,
        0.02,
    )
    assert run["floor"] == pytest.approx(2, rel=0.03)


def test_strength_reduction_finds_the_factor_against_sliding():
    run = Run(BLOCKS, *block_on_floor(2), "stages=[{gravity=true}, {seismic={x=0.3}}, {analysis='safety'}]")
    assert run.summary["safety_factor"] == pytest.approx(MU / 0.3, rel=0.02)


def test_contact_keeps_its_pressure_through_a_datum():
    stages = DRAGGED.replace("gravity=true", "gravity=true, datum=true").replace("1.2", "0.1")
    run = Run(
        BLOCKS, *block_on_floor(2), stages, "probes=[{name='y', group='block', quantity='displacement.y'}]"
    )
    sinking = 2000 * G * 0.2 * 0.2 / 1e8
    assert abs(run["y"]) < 0.3 * sinking


THROWN = "{analysis='dynamic', duration=0.2, interval=0.02, velocities=[{group='block', velocity=[3, 0]}]}"


@pytest.mark.parametrize(
    "changes",
    [
        [f"stages=[{{gravity=true}}, {THROWN}]"],
        [DRAGGED.replace("1.2", "0.2")],
        [DRAGGED.replace("1.2", "0.1"), "solver.method=newton"],
    ],
    ids=["dynamic", "relax", "newton"],
)
def test_sliding_resumes_where_it_stopped(changes):
    block_on_floor(2)
    whole = Run(BLOCKS, *changes).summary
    limit = f"solver.max_steps={whole['steps'] - whole['stages'][1]['steps'] // 2}"
    assert jakago("run", "scene.toml", "-o", "out", *with_changes([*changes, limit])).returncode == 4
    assert jakago("run", "scene.toml", "-o", "out", "--resume", *with_changes(changes)).returncode == 0
    assert summary("out")["probes"] == pytest.approx(whole["probes"], rel=1e-4)
    assert summary("out")["state_hash"] == whole["state_hash"] or "solver.method=newton" in changes


INP_PAIR = """*SURFACE,NAME=under\nblock,S1\n*SURFACE,NAME=over\nfloor,S3\n{}\nunder,over\n"""


def test_deck_gives_its_contact_pair_with_its_friction():
    pair = "*SURFACE INTERACTION,NAME=rough\n*FRICTION\n0.4\n*CONTACT PAIR,INTERACTION=Rough"
    write_blocks(
        INP_PAIR.format(pair), floor=grid((-1, 1, 9), (-0.2, 0, 1)), block=grid((0, 0.5, 3), (0, 0.2, 1))
    )
    run = Run(BLOCKS, "contacts=[]", DRAGGED.replace("1.2", "0.05"))
    friction, support, _ = run.summary["contact"]["forces"]["under on over"]
    assert -friction == pytest.approx(0.4 * support, rel=0.01)
    assert "separate pieces" in warnings_of(BLOCKS, "contacts=[]", "model.contacts=false")


def test_deck_gives_its_tie_which_holds_in_tension():
    write_blocks(
        INP_PAIR.format("*TIE,NAME=glue"),
        floor=grid((-1, 1, 9), (-0.2, 0, 1)),
        block=grid((0, 0.5, 3), (0, 0.2, 1)),
    )
    run = Run(BLOCKS, "contacts=[]", "stages=[{loads=[{group='block_ymax', force=[0, 1e3]}]}]")
    assert run.summary["reaction"][1] == pytest.approx(-1e3, rel=1e-3)


@pytest.mark.quick
@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ("contacts.0.groups=['block']", "must name two groups"),
        ("contacts.0.groups=['block', 'flor']", 'Did you mean "floor"'),
        ("contacts=[{groups=['block_ymax', 'floor'], tied=true}]", 'does not touch "floor"'),
        ("solver.history=frozen", "cannot follow sliding contact"),
    ],
)
def test_contact_that_cannot_be_made_is_refused(change, cause):
    block_on_floor(2)
    assert cause in refusal(BLOCKS, change)


def test_coefficient_given_as_an_angle_gets_a_warning_and_export_refuses():
    block_on_floor(2)
    assert "For a coefficient of 0.5, give 26.6 deg" in warnings_of(BLOCKS, "contacts.0.friction=0.5")
    assert "are not exported" in jakago("export", scene_file(BLOCKS), "out.inp").stderr
