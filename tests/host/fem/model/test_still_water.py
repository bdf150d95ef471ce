"""Seepage on meshes that are not of level rectangles."""

import numpy as np
import pytest
from distorted import TYPES, write_distorted
from program import Run

BLOCK = """
    model = {kind="file", path="mesh.inp"}
    materials.near = {law="elastic", young=1e8, poisson=0.3, unit_weight=2e4, permeability=1e-4}
    materials.far = {law="elastic", young=1e8, poisson=0.3, unit_weight=2e4, permeability=1e-4}
    parts = [{group="near", material="near"}, {group="far", material="far"}]
    supports = [{group="near", fix=["x", "y"]}, {group="far", fix=["x", "y"]}]
    [[stages]]
    gravity = true
    seepage = {heads=[{group="xmin", level=1}, {group="xmax", level=1}], unit_weight=1e4}
"""


def run_block(form, divisions, draw, levels, *changes):
    """It is 24 m long, 1 m deep and 12 m high. The reader halves the edges of triangles and tetrahedra."""
    divisions //= 2 if form in ("triangles", "tetrahedra") else 1
    is_plane = TYPES[form].startswith("CPE")
    across = [] if is_plane else [1 if form == "tetrahedra" else 2]
    write_distorted(form, [24, *[1] * len(across), 12], [2 * divisions, *across, divisions], draw)
    held = [] if is_plane else [f"supports.{i}.fix=['x', 'y', 'z']" for i in range(2)]
    heads = [f"stages.0.seepage.heads.{i}.level={level}" for i, level in enumerate(levels)]
    return Run(BLOCK, *held, *heads, *changes), 1 if is_plane else 2


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize("form", TYPES)
def test_still_water_stays_still(form, seed):
    draw = np.random.default_rng(seed)
    level = draw.uniform(1, 11.5)
    tight = f"materials.far.permeability={10 ** draw.uniform(-12, -4)}"
    run, up = run_block(form, int(draw.integers(4, 10)), draw, [level, level], tight)
    seepage, mesh = run.summary["seepage"], run.mesh()
    assert seepage["discharge"] < 1e-18
    assert np.array(seepage["water_table"])[:, 1] == pytest.approx(level, abs=1e-9)
    hydrostatic = 1e4 * np.maximum(level - mesh.points[:, up], 0)
    assert mesh.point_data["pore_pressure"].ravel() == pytest.approx(hydrostatic, abs=0.1)


@pytest.mark.parametrize("downstream", [9.9, 6, 0])
@pytest.mark.parametrize("form", TYPES)
def test_distorted_dam_passes_charnys_discharge(form, downstream, verify):
    run, _ = run_block(form, 20, np.random.default_rng(7), [10, downstream])
    what = f"discharge through distorted {form}, from 10 m to {downstream} m"
    exact = 1e-4 * (100 - downstream**2) / 48
    verify("Seepage and compaction", what, run.summary["seepage"]["discharge"], exact, 0.03)


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize("form", TYPES)
def test_tight_core_sets_the_flow_however_open_the_shell_is(form, seed):
    """Water trickles down through a shell that it does not fill, so the core is a dam of its own."""
    draw = np.random.default_rng(seed)
    core, shell = ("near", "far") if seed % 2 == 0 else ("far", "near")
    soils = (
        f"materials.{core}.permeability=1e-8",
        f"materials.{shell}.permeability={10 ** draw.uniform(-3, 0)}",
    )
    run, _ = run_block(form, 16, draw, [10, 1], *soils)
    assert run.summary["seepage"]["discharge"] == pytest.approx(1e-8 * (100 - 1) / 24, rel=0.05)


def test_pond_round_a_slope_gives_the_circle_of_a_level_table():
    slope = """
        model = {kind="slope", height=10, run=20, toe=10, crest=15, depth=5, material="s", element_size=1}
        materials.s = {law="mohr-coulomb", cohesion=8e3, friction=28, unit_weight=2e4, young=1e8, poisson=0.3, permeability=1e-4}
    """
    heads = ", ".join(f"{{group='{group}', level=5}}" for group in ("floor", "face", "xmax"))
    seeping = Run(slope, f"stages=[{{gravity=true, seepage={{heads=[{heads}]}}}}]").summary
    level = Run(slope, "stages=[{gravity=true, water={level=5}}]").summary
    assert seeping["seepage"]["discharge"] < 1e-18
    assert seeping["checks"]["slip"]["bishop"] == pytest.approx(level["checks"]["slip"]["bishop"], rel=1e-3)


def test_battered_wall_on_clay_leaks_only_what_its_silt_lets_through():
    def discharge(*changes):
        return Run(
            "wall",
            "model.section=true",
            "model.element_size=0.5",
            "model.water={level=2, front=1, seepage=true}",
            "materials.mesh={law='welded', preset='76x4'}",
            "materials.stone.permeability=0.1",
            "materials.sand.permeability=1e-7",
            "materials.ground.permeability=1e-8",
            "stages=[]",
            *changes,
        ).summary["seepage"]["discharge"]

    heel = 2 * np.sin(np.radians(6))  # the silt reaches that far below the toe
    dupuit = 1e-7 * ((2 + heel) ** 2 - (1 + heel) ** 2) / (2 * 6)
    under = 1e-8 * 3 / 6  # at most this passes through the clay, which is 3 m deep
    assert dupuit < discharge("model.batter=6") < dupuit + under
    assert discharge("model.water.front=2") < 1e-15
