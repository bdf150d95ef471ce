"""Stone in a mesh of soft wire, beside closed forms."""

import math

import numpy as np
import pytest
from meshes import gmsh
from program import Run

STONE = "Stone in a membrane"
WIRE, SPACING, YOUNG = 2e-3, 0.05, 2e9
STIFFNESS = YOUNG * math.pi * WIRE**2 / 4 / SPACING
PASSIVE = math.tan(math.radians(45 + 30 / 2)) ** 2
MATERIALS = f"""
    materials.stone = {{law="mohr-coulomb", young=2e9, poisson=0.3, cohesion=0, friction=30}}
    materials.mesh = {{law="welded", wire_diameter={WIRE}, opening={SPACING}, young={YOUNG}, yield_stress={0.0199 * YOUNG}}}
    probes = [{{name="force", group="top", quantity="reaction.z", reduce="sum"}}]
"""


def test_cylinder_gains_the_confinement_of_henkel_and_gilbert(verify):
    """It keeps its volume, so its radius grows by 1 / √(1 − ε). The hoop force J (stretch − 1), over the new height and radius, confines it."""
    diameter, height, strain = 1, 0.25, 0.036
    gmsh(
        f"""
        Point(1) = {{0, 0, 0}}; Point(2) = {{{diameter / 2}, 0, 0}}; Point(3) = {{0, {diameter / 2}, 0}};
        Line(1) = {{1, 2}}; Circle(2) = {{2, 1, 3}}; Line(3) = {{3, 1}};
        Curve Loop(1) = {{1, 2, 3}}; Plane Surface(1) = {{1}};
        Mesh.MeshSizeMax = 0.1; Mesh.RecombinationAlgorithm = 3; Recombine Surface{{1}};
        e[] = Extrude{{0, 0, {height}}}{{Surface{{1}}; Layers{{2}}; Recombine;}};
        Physical Volume("stone") = {{e[1]}}; Physical Surface("base") = {{1}}; Physical Surface("top") = {{e[0]}};
        Physical Surface("y0") = {{e[2]}}; Physical Surface("skin") = {{e[3]}}; Physical Surface("x0") = {{e[4]}};
        """
    )
    run = Run(
        f"""
        model = {{kind="file", path="mesh.msh"}}
        parts = [{{group="stone", material="stone"}}, {{group="skin", material="mesh", element="membrane", wires=[0, 0, 1]}}]
        supports = [{{group="base", fix=["z"]}}, {{group="x0", fix=["x"]}}, {{group="y0", fix=["y"]}}]
        stages = [{{increments=3, loads=[{{group="top", displacement={{z={-strain * height}}}}}]}}]
        solver = {{ramp=4}}
        {MATERIALS}
        """
    )
    strains = strain * np.array([1, 2, 3]) / 3
    found = -run.history("force") / (math.pi * diameter**2 / 16 / (1 - strains)) / PASSIVE
    expected = 2 * STIFFNESS / diameter * (1 - np.sqrt(1 - strains)) / (1 - strains)
    for at, own, closed in zip(strains, found, expected, strict=True):
        verify(
            STONE,
            f"confinement of a cylinder at {at:.1%} strain, kPa",
            own / 1e3,
            closed / 1e3,
            0.02,
            changed="ramp 4",
        )


@pytest.mark.parametrize("dilation", [30, 0])
def test_flat_bag_carries_the_stress_of_matsuoka(dilation, verify):
    """A cut down the middle of the bag gives σ3 = 2 T / H, and one across it takes 2 T / B from Kp σ3.

    T is the mesh's strength. The formula is for a uniform stress, which holds in the middle, but not near
    the ends, whose flat sides confine nothing until they have bulged.
    """
    width, height, depth, strain, yield_strain = 4, 0.1, 0.05, 0.015, 0.005
    gmsh(
        f"""
        Point(1) = {{0, 0, 0}};
        a[] = Extrude{{{width / 2}, 0, 0}}{{Point{{1}}; Layers{{80}};}};
        b[] = Extrude{{0, {depth}, 0}}{{Curve{{a[1]}}; Layers{{1}}; Recombine;}};
        e[] = Extrude{{0, 0, {height}}}{{Surface{{b[1]}}; Layers{{4}}; Recombine;}};
        Physical Volume("stone") = {{e[1]}}; Physical Surface("base") = {{b[1]}}; Physical Surface("top") = {{e[0]}};
        Physical Surface("bag") = {{b[1], e[0], e[3]}}; Physical Surface("middle") = {{e[5]}};
        """
    )
    run = Run(
        f"""
        model = {{kind="file", path="mesh.msh"}}
        parts = [{{group="stone", material="stone"}}, {{group="bag", material="mesh", element="membrane", wires=[0, 1, 0]}}]
        supports = [{{group="base", fix=["z"]}}, {{group="middle", fix=["x"]}}, {{group="stone", fix=["y"]}}]
        stages = [{{loads=[{{group="top", displacement={{z={-strain * height}}}}}]}}]
        solver = {{ramp=2}}
        {MATERIALS}
        """,
        f"materials.mesh.yield_stress={yield_strain * YOUNG}",
        f"materials.stone.dilation={dilation}",
    )
    tension = STIFFNESS * yield_strain
    mesh = run.mesh()
    x = mesh.points[:, 0]
    top = np.isclose(mesh.points[:, 2], height)
    stretch = 1 + mesh.point_data["displacement"][top & np.isclose(x, 0.5), 0].mean() / 0.5
    found = -mesh.point_data["reaction"][top & (x > 0.01) & (x < 0.51), 2].sum() / (0.5 * stretch * depth)
    expected = PASSIVE * 2 * tension / (height * (1 - strain)) - 2 * tension / (width * stretch)
    what = f"stress in the middle of a flat bag, dilation {dilation}°, kPa"
    verify(STONE, what, found / 1e3, expected / 1e3, 0.03 if dilation else None, changed="ramp 2")
    # Stone that dilates less than its friction angle forms shear bands, in which tan φ falls to sin φ (Davis).
    davis = math.tan(math.pi / 4 + math.atan(math.sin(math.radians(30))) / 2) ** 2
    assert davis / PASSIVE < found / expected < 1.03
