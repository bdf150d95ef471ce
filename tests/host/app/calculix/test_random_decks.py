"""A deck is the same problem as its scene, whatever the stages do."""

import json
from pathlib import Path

import numpy as np
import pytest
from meshes import polyline
from program import jakago, scene_file, with_changes

GROUND = """
    model = {kind="box", size=[6, 6], divisions=[6, 6]}
    materials.m = {law="elastic", young=3e7, poisson=0.3, density=2000}
    parts = [{group="all", material="m"}]
    supports = [{group="ymin", fix=["x", "y"]}, {group="xmin", fix=["x"]}, {group="xmax", fix=["x"]}]
    groups = [{name="foot", x=[0, 2], y=6}]
    stages = [{gravity=true}, {loads=[{group="foot", displacement={y=-0.01}}]}]
    probes = [{name="u", quantity="displacement.y", at=[0, 6]}]
"""


def compared(scene, *changes):
    done = jakago(
        "compare", scene_file(scene), "--calculix", "ccx", "-q", "-o", "out", *with_changes(changes)
    )
    assert done.returncode == 0, done.stdout + done.stderr
    return json.loads(Path("out/compare.json").read_text())


def test_footing_is_pushed_from_where_it_had_settled(verify):
    settled = 2000 * 9.81 * 6**2 / 2 / (3e7 * 0.7 / 1.3 / 0.4)
    found = compared(GROUND)["results"]["u"]["calculix"]
    verify("Exported to CalculiX", "footing pushed after settling", found, -settled - 0.01, 0.005)


def test_top_of_a_column_falls_freely_until_the_wave_arrives(verify):
    column = ("model={kind='box', size=[0.5, 10], divisions=[1, 20]}", "groups=[]", "probes.0.at=[0, 10]")
    found = compared(GROUND, *column, "stages=[{analysis='dynamic', duration=0.05, gravity=true}]")
    verify(
        "Exported to CalculiX",
        "free fall of a column's top",
        found["results"]["u"]["calculix"],
        -9.81 * 0.05**2 / 2,
        0.01,
    )


def test_end_of_a_beam_is_moved_from_where_it_had_bent_but_not_turned():
    polyline([(i / 5, 0, 0) for i in range(11)])
    changes = (
        "model={kind='file', path='line.inp'}",
        "materials.m.young=2e11",
        "parts.0={group='all', material='m', element='beam', section={shape='rectangle', width=0.05, height=0.03}}",
        "supports=[{group='start', fix=['x', 'y', 'z', 'rx', 'ry', 'rz']}]",
        "groups=[]",
        "probes=[]",
        "stages=[{loads=[{group='end', force=[0, 0, 100]}]}, {loads=[{group='end', displacement={z=0.02}}]}]",
    )
    assert compared(GROUND, *changes)["displacement_difference"] < 0.02
    turned = with_changes([*changes, "stages.1.loads.0.displacement={ry=0.5}"])
    assert "cannot turn a node" in jakago("export", "scene.toml", "deck.inp", *turned).stderr


def random_stage(draw, axes):
    up = axes[-1]
    group = draw.choice(["left", "right"])
    force = draw.uniform(-4e4, 4e4, len(axes)).round().tolist()
    loads = [
        f"{{group='{group}', pressure={draw.uniform(1e4, 5e4):.0f}}}",
        f"{{group='{group}', force={force}}}",
        f"{{group='{group}', displacement={{{draw.choice(['x', up])}={draw.uniform(-0.005, 0.005):.4f}}}}}",
    ]
    keys = [f"loads=[{draw.choice(loads, p=[0.25, 0.25, 0.5])}]", f"increments={draw.integers(1, 3)}"]
    others = [
        "gravity=true",
        f"seismic={{x={draw.uniform(-0.2, 0.2):.2f}}}",
        f"water={{level={draw.uniform(0, 2):.1f}}}",
    ]
    return keys + [key for key in others if draw.random() < 0.35]


@pytest.mark.parametrize("seed", range(8))
def test_random_elastic_scene_agrees_with_its_deck(seed):
    draw = np.random.default_rng(seed)
    axes = "xyz" if seed % 2 else "xy"
    stages = [random_stage(draw, axes) for _ in range(draw.integers(3, 6))]
    if draw.random() < 0.4:
        stages[0].append("datum=true")
    found = compared(
        GROUND,
        f"model={{kind='box', size={[3, 0.5, 2] if seed % 2 else [3, 2]}, divisions={[12, 2, 8] if seed % 2 else [18, 12]}}}",
        f"groups=[{{name='left', x=[0, 1], {axes[-1]}=2}}, {{name='right', x=[2, 3], {axes[-1]}=2}}]",
        f"supports=[{{group='{axes[-1]}min', fix={list(axes)}}}]",
        f"stages=[{', '.join('{' + ', '.join(keys) + '}' for keys in stages)}]",
        f"solver.large_deformation={str(seed % 4 < 2).lower()}",
        "probes=[]",
    )
    # The elements differ at the edges of what is moved. In 3-D that is 4% here, and 1% on half the size.
    assert found["displacement_difference"] < (0.05 if seed % 2 else 0.02)
