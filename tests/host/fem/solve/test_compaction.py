"""Fill that is placed in lifts, and compacted."""

import math

import numpy as np
import pytest
from program import Run, refusal

LIFTS, THICKNESS, WEIGHT, K0 = 10, 0.25, 2e4, 0.5
LAWS = {
    "hardening soil": "law='hardening-soil', e50=3e7, friction=30",
    "Mohr-Coulomb soil": "law='mohr-coulomb', young=3e7, poisson=0.3, cohesion=0, friction=30",
}
WALL = (
    "model.section=true",
    "model.element_size=0.5",
    "model.courses=[{width=1.5, height=1}, {width=1, height=1}]",
    "model.backfill={material='sand', wall_friction=20, lift=0.5}",
    "model.batter=0",
    "materials.mesh={law='welded', preset='76x4'}",
    "probes=[{name='face', group='face', quantity='displacement.x'}]",
    "stages=[]",
)


def column(law, line_load):
    """Fill between rigid, smooth walls."""
    groups = [f"{{name='lift{i}', z=[{i * THICKNESS}, {(i + 1) * THICKNESS}]}}" for i in range(LIFTS)]
    stages = [
        f"{{add=['lift{i}'], gravity=true}}, {{compaction={{group='lift{i}', line_load={line_load}}}}}"
        for i in range(LIFTS)
    ]
    return f"""
        model = {{kind="box", size=[0.2, 0.2, {LIFTS * THICKNESS}], divisions=[1, 1, {2 * LIFTS}]}}
        materials.fill = {{{law}, unit_weight={WEIGHT}}}
        groups = [{", ".join(groups)}]
        parts = [{{group="all", material="fill"}}]
        supports = [{{group="all", fix=["x", "y"]}}, {{group="zmin", fix=["z"]}}]
        stages = [{", ".join(stages)}]
    """


@pytest.mark.parametrize("line_load", [1e3, 5e3, 1e4])
@pytest.mark.parametrize("law", LAWS)
def test_fill_between_rigid_walls_keeps_ingolds_profile(law, line_load, verify):
    mesh = Run(column(LAWS[law], line_load)).mesh()
    depth = LIFTS * THICKNESS - mesh.points[mesh.cells[0].data, 2].mean(axis=1)
    locked = math.sqrt(2 * line_load * WEIGHT / math.pi)
    ingold = np.minimum(WEIGHT * depth / K0, np.maximum(locked, K0 * WEIGHT * depth))
    worst = np.abs(-mesh.cell_data["stress"][0][:, 0] / ingold - 1).max()
    verify.error(
        "Seepage and compaction",
        f"Ingold's profile in {law}, under {line_load / 1e3:g} kN/m",
        worst,
        0.15,
        basis="ourselves",
    )


def test_each_pass_of_the_roller_pushes_a_wall_further():
    rolled = "model.backfill.compaction='10 kN/m'"
    loose, once, twice = (
        Run("wall", *WALL, *changes).summary
        for changes in ([], [rolled], [rolled, "model.backfill.passes=2"])
    )
    assert [stage["name"] for stage in once["stages"][1:7]] == [
        *("course 1", "lift 1.1", "lift 1.1, pass 1", "lift 1.2", "lift 1.2, pass 1", "course 2")
    ]
    assert once["applied"] == pytest.approx(loose["applied"], abs=1e-3)
    thrusts = [found["checks"]["simulated"]["thrust"] for found in (loose, once, twice)]
    assert thrusts == sorted(thrusts)
    assert thrusts[1] > 1.05 * thrusts[0]
    assert twice["probes"]["face"] < once["probes"]["face"] < loose["probes"]["face"] < 0
    assert "the pressure of compaction on the rigid wall" in once["checks"]["unchecked"]


def test_lift_must_bear_its_weight_before_it_is_compacted():
    at_once = "stages.0.compaction={group='lift0', line_load=5e3}"
    assert "does not yet bear its own weight" in refusal(column(LAWS["hardening soil"], 5e3), at_once)
