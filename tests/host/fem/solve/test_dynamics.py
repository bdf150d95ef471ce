import math
import re
from pathlib import Path
from xml.etree import ElementTree

import numpy as np
import pytest
from blocks import areas
from program import Run, refusal, rows

SECTION = "Dynamics"
SPEED = math.sqrt(1e8 * 0.75 / (1.25 * 0.5) / 2000)
COLUMN = """
    model = {kind="box", size=[0.1, 20], divisions=[1, 200]}
    materials.soil = {law="elastic", young=1e8, poisson=0.25, density=2000}
    parts = [{group="all", material="soil"}]
    supports = [{group="all", fix=["x"]}, {group="ymin", fix=["y"]}]
    stages = [{analysis="dynamic", duration=0.3, loads=[{group="ymax", pressure=1e3}]}]
    probes = [{name="top", group="ymax", quantity="displacement.y"}, {name="speed", group="ymax", quantity="velocity.y"},
              {name="base", group="ymin", quantity="reaction.y"}]
"""
SOLID = ("model={kind='box', size=[0.1, 20, 0.1], divisions=[1, 200, 1]}", "supports.0.fix=['x', 'z']")


def energies(run):
    table = rows(run.folder / "energy.csv")
    return {name: np.array([float(row[name]) for row in table]) for name in table[0]}


@pytest.mark.parametrize(("space", "changes", "area"), [("plane strain", (), 0.1), ("3-D", SOLID, 0.01)])
def test_wave_runs_down_a_column_at_its_speed_and_keeps_its_energy(space, changes, area, verify):
    run = Run(COLUMN, *changes)
    arrival = run.history("time")[np.argmax(run.history("base") > 1e3 * area)]  # half of the doubled stress
    verify(SECTION, f"wave speed in a column, {space}, m/s", 20 / arrival, SPEED, 0.01)
    energy = energies(run)
    worst = np.abs(energy["dissipated"]).argmax()
    held = energy["work"].max() - energy["dissipated"][worst]
    verify(
        SECTION,
        f"energy at its worst against the greatest work done, {space}, J",
        held,
        energy["work"].max(),
        0.001,
        basis="ourselves",
    )


def test_absorbing_base_swallows_the_wave_and_still_carries_the_weight():
    shock = "{analysis='dynamic', duration=0.5, absorb=['ymin'], loads=[{group='ymax', pressure=1e3}]}"
    run = Run(COLUMN, f"stages=[{{gravity=true}}, {shock}]", "solver.large_deformation=false")
    assert run.history("speed")[-200:].mean() == pytest.approx(-1e3 / (2000 * SPEED), rel=0.01)
    energy = run.summary["energy"]
    assert abs(energy["dissipated"]) < 0.01 * energy["damping"]


def test_rayleigh_damping_gives_its_ratio_at_its_frequency():
    frequency = SPEED / 80
    run = Run(
        COLUMN,
        "model.divisions=[1, 20]",
        f"stages.0={{analysis='dynamic', gravity=true, duration={4 / frequency}}}",
        f"stages.0.damping={{ratio='3 %', frequency='{frequency} Hz'}}",
    )
    swing = run.history("top") + 9.81 * 400 / (2 * SPEED**2)
    assert math.log(swing[250:500].min() / swing[750:].min()) / (4 * math.pi) == pytest.approx(0.03, rel=0.05)
    assert abs(run.summary["energy"]["dissipated"]) < 0.01 * run.summary["energy"]["damping"]


def test_motion_carries_from_one_dynamic_stage_into_the_next():
    whole = Run(COLUMN, "model.divisions=[1, 20]")
    halves = "stages=[{analysis='dynamic', duration=0.15, loads=[{group='ymax', pressure=1e3}]}, {analysis='dynamic', duration=0.15}]"
    split = Run(COLUMN, "model.divisions=[1, 20]", halves)
    assert split["top"] == pytest.approx(whole["top"], rel=0.01)
    assert split.history("time")[-1] == pytest.approx(0.3)


def test_frames_of_dynamic_stages_carry_their_real_times_and_static_frames_keep_their_order():
    def times_of(*stages):
        run = Run(COLUMN, "model.divisions=[1, 10]", f"stages=[{', '.join(stages)}]")
        return [
            float(frame.get("timestep"))
            for frame in ElementTree.parse(run.folder / "results.pvd").iter("DataSet")
        ]

    assert times_of("{gravity=true}", "{}") == [1, 2]
    shaken = "{analysis='dynamic', duration=0.2, frames=2}"
    times = times_of("{gravity=true}", "{}", shaken, "{}", shaken)
    assert [times[i] for i in (1, 2, 3, 5, 6)] == pytest.approx([0, 0.1, 0.2, 0.3, 0.4])
    assert times == sorted(set(times))


SLAB = """
    materials.slab = {law="elastic", young="50 MPa", poisson=0.2, density=2000}
    stages = [{analysis="dynamic", duration=0.8, shaking={path="pulse.csv", unit="g"}, damping={stiffness=2e-4}}]
    probes = [{name="slip", group="base", quantity="displacement.x"}]
    [model]
    kind = "wall"
    length = 0.5
    courses = [{width=2, height=0.5}]
    mesh = "none"
    infill = "slab"
    foundation = {base_friction=12}
"""
PULSE = [0.5] * 200 + [0] * 100


def write_pulse(form):
    if form.endswith("csv"):
        text = "t,a\n" + "".join(f"{i / 1000},{a}\n" for i, a in enumerate(PULSE))
        Path("pulse.csv").write_text(
            text if form == "csv" else "Pulse\n\n" + text.replace(",", ";").replace(".", ",")
        )
        return
    sizes = "NPTS=  300, DT=   .0010 SEC" if form == "at2" else "  300   .00100   NPTS, DT"
    lines = ["".join(f"{a:15.7E}" for a in PULSE[i : i + 5]) for i in range(0, 300, 5)]
    Path("pulse.csv").write_text(
        "\r\n".join(["PEER RECORD", "TEST, 1/1/2000", "ACCELERATION IN UNITS OF G", sizes, *lines])
    )


def test_block_slides_under_a_pulse_as_newmark_found(verify):
    write_pulse("csv")
    grip = math.tan(math.radians(12))
    run = Run(SLAB)
    verify(
        SECTION,
        "Newmark's sliding block, m",
        -run["slip"],
        9.81 * (0.5 - grip) * 0.2**2 / 2 * 0.5 / grip,
        0.005,
    )
    assert run.summary["energy"]["dissipated"] == pytest.approx(-run["slip"] * grip * 1000 * 9.81, rel=0.03)


@pytest.mark.parametrize("form", ["european csv", "at2", "old at2"])
def test_every_form_of_a_record_gives_the_same_slip(form):
    write_pulse("csv")
    expected = Run(SLAB)["slip"]
    write_pulse(form)
    assert Run(SLAB)["slip"] == pytest.approx(expected, rel=1e-3)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("0,0\n1,1\n1,2\n", "pulse.csv:3: the time does not rise"),
        ("0,0\n0,1,0,5\n", "pulse.csv:2"),
        ("", "fewer than two"),
        ("A\nB\nC\nNPTS=9e9, DT=.01 SEC\n1 2\n", "holds 2 values"),
        ("0,0\n1,nan\n", "two numbers"),
        ("time,acc\nn/a,0\n1,1\n2,0\n", "pulse.csv:2"),
        ("0,0\n# a remark\n#REF!,1\n2,0\n", "pulse.csv:3"),
        ("acc,time\n0,1\n1,0\n", "pulse.csv:3: the time does not rise"),
    ],
)
def test_faulty_record_is_refused_with_its_line(text, cause):
    Path("pulse.csv").write_text(text)
    assert cause in refusal(SLAB)


def test_soft_bank_slumps_and_comes_to_rest_with_all_its_clay(verify):
    run = Run("bank")
    assert -run["crest"] > 5 / 3
    assert run.summary["energy"]["kinetic"] < 1e-5 * run.summary["energy"]["work"]
    volume = 5 * (6 + 2.5 / math.tan(math.pi / 3))
    verify(
        SECTION,
        "slumped bank, weight on the floor, N/m",
        run.summary["reaction"][1],
        1800 * 9.81 * volume,
        0.002,
    )
    mesh = run.mesh()
    swelling = mesh.cell_data["stress"][0][:, :3].sum(axis=1) * (1 - 2 * 0.45) / 3e6
    verify(
        SECTION,
        "slumped bank, area times density, kg/m",
        1800 * areas(mesh) @ np.exp(-swelling),
        1800 * volume,
        0.002,
    )
    assert len(list(run.folder.glob("*.vtu"))) == 10


def test_bank_on_a_rough_floor_flows_to_its_end():
    run = Run("bank", "model.base=rough", "materials.clay.cohesion=8 kPa", "model.element_size=0.5")
    assert run.summary["rezoned"] > 0
    assert (run.mesh().points + run.mesh().point_data["displacement"])[:, 1].min() > -0.05
    assert areas(run.mesh()).sum() == pytest.approx(5 * (6 + 2.5 / math.tan(math.pi / 3)), rel=0.02)


def test_run_stops_before_an_elastic_element_inverts_and_says_where():
    jelly = "materials.clay={law='elastic', density=1800, young=2e4, poisson=0.3}"
    run = Run("bank", "model.base=rough", jelly, status="undecided")
    assert re.search(r"inside out.*started at \(\d", run.summary["reason"])
    assert areas(run.mesh()).min() > 0
