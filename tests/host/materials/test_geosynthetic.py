"""A sheet that yields and tears, by itself and in a pier of stone."""

import pytest
from program import Run, refusal

STRIP = """
materials.grid = {law="geosynthetic", strength=4e4, stiffness=1e6, elongation=0.08}
model = {kind="box", size=[1, 0.5, 0.5], divisions=[2, 1, 1]}
materials.jelly = {law="elastic", young=100, poisson=0}
parts = [{group="all", material="jelly"}, {group="zmin", element="membrane", material="grid", wires=[1, 0, 0]}]
supports = [{group="xmin", fix=["x"]}, {group="all", fix=["y", "z"]}]
probes = [{name="pull", group="xmax", quantity="reaction.x", reduce="sum"}]
"""


@pytest.mark.parametrize(("strain", "force"), [(0.02, 2e4), (0.07, 4e4), (0.09, 0)])
def test_it_is_elastic_then_yields_and_then_tears(strain, force):
    run = Run(STRIP, f"stages=[{{loads=[{{group='xmax', displacement={{x={strain}}}}}]}}]", status=None)
    assert run["pull"] / 0.5 == pytest.approx(force, abs=50)


def test_it_cannot_tear_below_its_strength():
    assert "would tear below its strength" in refusal(STRIP, "stages=[{}]", "materials.grid.elongation=0.03")


def pier(elements_in_a_lift, young=60e6, dilation=15, at_yield=0.11, width=1.0):
    """An eighth of pier TF-3 of FHWA-HRT-13-066, between rough platens. Returns its greatest stress."""
    lift = 0.194
    across = round(width / 2 / lift * elements_in_a_lift)
    sheets = [
        f"{{group='s{i}', element='membrane', material='{'sheet' if i else 'half'}'}}" for i in range(5)
    ]
    scene = f"""
    model = {{kind="box", size=[{width / 2}, {width / 2}, {5 * lift}], divisions=[{across}, {across}, {5 * elements_in_a_lift}]}}
    materials.stone = {{law="mohr-coulomb", young={young}, poisson=0.3, cohesion=5.5e3, friction=53, dilation={dilation}}}
    materials.sheet = {{law="geosynthetic", strength=35e3, stiffness={35e3 / at_yield}, elongation={at_yield + 0.02}}}
    materials.half = {{law="geosynthetic", strength=17.5e3, stiffness={17.5e3 / at_yield}, elongation={at_yield + 0.02}}}
    groups = [{", ".join(f"{{name='s{i}', z={lift * i}}}" for i in range(5))}]
    parts = [{{group="all", material="stone"}}, {", ".join(sheets)}]
    supports = [{{group="xmin", fix=["x"]}}, {{group="ymin", fix=["y"]}}, {{group="zmin", fix=["z"]}}, {{group="zmax", fix=["x", "y"]}}]
    probes = [{{name="load", group="zmin", quantity="reaction.z"}}]
    stages = [{{increments=40, loads=[{{group="zmax", displacement={{z={-0.6 * lift}}}}}]}}]
    """
    return Run(scene, status=None).history("load").max() / (width / 2) ** 2


@pytest.mark.slow
def test_the_measured_strength_of_a_pier_lies_within_what_is_not_known_of_it(verify):
    found = [pier(8, 30e6, 5, 0.07, 0.9), pier(8), pier(8, 120e6, 23, 0.15, 1.2)]
    for name, stress in zip(("least", "middle", "most"), sorted(found), strict=True):
        verify("Wire mesh", f"pier TF-3, kPa: the {name} of three choices of its unknowns", stress / 1e3, 837)
    assert min(found) < 837e3 < max(found)
