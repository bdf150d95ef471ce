"""Steady flow with a free surface."""

import json
import math
from pathlib import Path

import numpy as np
import pytest
from program import Run, jakago, refusal, scene_file, summary, with_changes

DAM = """
    model = {kind="box", size=[5, 0.25, 10], divisions=[20, 1, 40]}
    materials.fill = {law="elastic", young=1e8, poisson=0.3, unit_weight=2e4, porosity=0.3, permeability="1 mm/s"}
    parts = [{group="all", material="fill"}]
    supports = [{group="all", fix=["x", "y", "z"]}]
    [[stages]]
    gravity = true
    seepage = {heads=[{group="xmin", level=10}, {group="xmax", level=2}], unit_weight=1e4}
"""
WALL = (
    "model.section=true",
    "model.element_size=0.5",
    "model.water={level=2.5, seepage=true}",
    "materials.mesh={law='welded', preset='76x4'}",
    "materials.stone.permeability=0.1",
    "materials.sand.permeability=1e-4",
    "materials.ground.permeability=1e-10",
    "stages=[]",
)


@pytest.mark.parametrize(
    ("length", "upstream", "downstream", "divisions"),
    [(5, 10, 2, [20, 1, 40]), (30, 7.3, 0, [15, 2, 20]), (12, 8.6, 3.1, [12, 1, 16])],
)
def test_rectangular_dam_passes_dupuits_discharge(length, upstream, downstream, divisions, verify):
    heads = (
        f"stages.0.seepage.heads=[{{group='xmin', level={upstream}}}, {{group='xmax', level={downstream}}}]"
    )
    run = Run(DAM, f"model.size=[{length}, 0.25, 10]", f"model.divisions={divisions}", heads)
    found = run.summary["seepage"]["discharge"] / 0.25
    exact = 1e-3 * (upstream**2 - downstream**2) / (2 * length)
    verify("Seepage and compaction", f"discharge through a dam {length} m long", found, exact, 0.02)
    thrust = 0.25 * 1e4 * (upstream**2 - downstream**2) / 2
    assert run.summary["applied"][0] == pytest.approx(thrust, rel=0.005)


def test_free_surface_leaves_the_dam_above_the_tailwater(verify):
    """Polubarinova-Kochina's solution for these proportions has the exit at 0.662 of the upstream level."""
    table = np.array(Run(DAM, "stages.0.seepage.heads.1.level=5").summary["seepage"]["water_table"])
    assert (np.diff(table[:, 1]) <= 1e-9).all()
    assert table[0] == pytest.approx([0, 10])
    verify("Seepage and compaction", "height of a dam's seepage face", table[-1, 1], 6.62, 0.04)


def test_layers_in_series_share_the_loss_of_head():
    run = Run(
        DAM,
        "groups=[{name='lower', z=[0, 5]}, {name='upper', z=[5, 10]}]",
        "materials.silt={law='elastic', young=1e8, poisson=0.3, permeability=2.5e-4}",
        "parts=[{group='lower', material='silt'}, {group='upper', material='fill'}]",
        "stages.0.seepage.heads=[{group='zmin', level=15}, {group='zmax', level=10}]",
    )
    assert run.summary["seepage"]["discharge"] == pytest.approx(1.25 * 5 / (5 / 1e-3 + 5 / 2.5e-4))
    mesh = run.mesh()
    assert mesh.point_data["pore_pressure"][mesh.points[:, 2] == 5] == pytest.approx(1e4 * (11 - 5))


def test_still_water_weighs_and_buoys_as_a_level_water_table_does():
    still = Run(DAM, "stages.0.seepage.heads=[{group='xmin', level=6.1}, {group='xmax', level=6.1}]")
    assert still.summary["applied"][2] == pytest.approx(-1.25 * (2e4 * 10 - 0.7e4 * 6.1), rel=1e-6)


def test_free_draining_wall_draws_the_backfill_down_to_its_base(verify):
    """With a vertical back, on an impermeable base, the backfill is a rectangular dam."""
    run = Run("wall", *WALL, "model.batter=0")
    seepage = run.summary["seepage"]
    verify(
        "Seepage and compaction", "discharge through a wall", seepage["discharge"], 1e-4 * 2.5**2 / 12, 0.02
    )
    x, level = np.array(seepage["water_table"]).T
    assert level[(x > 0) & (x < 1.9)].max() < 0.15
    assert np.interp(5, x, level) == pytest.approx(
        2.5 * math.sqrt(0.5), rel=0.08
    )  # Dupuit's parabola lies lower


def test_classical_checks_take_the_water_that_seepage_finds():
    def sliding(water):
        done = jakago(
            "check", scene_file("wall"), "-o", "out", *with_changes([*WALL, f"model.water={water}"])
        )
        assert done.returncode == 0, done.stderr
        return json.loads(Path("out/checks.json").read_text())["sliding"]

    assert (
        sliding("{level=2.5, front=0}")
        < sliding("{level=2.5, seepage=true}")
        < sliding("{level=1.7, front=0}")
    )


def test_run_with_seepage_resumes_to_the_same_bits():
    changes = ["model.divisions=[5, 1, 10]", "supports=[{group='zmin', fix=['x', 'y', 'z']}]"]
    scene = DAM + "".join(
        f"[[stages]]\n{line}\n" for line in ("loads=[{group='zmax', pressure=1e4}]", "seismic={x=0.1}")
    )
    whole = Run(scene, *changes).summary
    limit = f"solver.max_steps={whole['stages'][0]['steps'] + 100}"
    assert jakago("run", "scene.toml", "-o", "out", *with_changes([*changes, limit])).returncode == 4
    assert jakago("run", "scene.toml", "-o", "out", "--resume", *with_changes(changes)).returncode == 0
    assert summary("out")["state_hash"] == whole["state_hash"]


def test_seepage_that_cannot_be_solved_is_refused_by_name():
    assert '"fill" must have a permeability' in refusal(
        DAM, "materials.fill={law='elastic', young=1e8, poisson=0}"
    )
    assert "no water enters" in refusal(DAM, "stages.0.seepage.heads=[{group='zmax', level=3}]")
    assert '"ground" must have a permeability' in refusal("wall", *WALL[:-2])
