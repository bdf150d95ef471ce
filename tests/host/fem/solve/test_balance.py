"""Weight, water, inertia, loads and reactions balance in every kind of stage. The sums are done by hand."""

import random
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import pytest
from program import Run

G, WATER = 9.81, 9810


@dataclass
class Ground:
    """A box of unit elements, with a pit one element wide that may be dug in its top."""

    plane: bool
    width: int
    height: int
    pit: int
    depth: int
    weight: float
    porosity: float
    level: float

    @classmethod
    def draw(cls, seed):
        draw = random.Random(seed)
        width, height = draw.randint(3, 5), draw.randint(3, 4)
        level = draw.uniform(0.5, height + 1) if seed % 3 else -1
        return cls(
            seed % 2 == 0,
            width,
            height,
            draw.randint(1, width - 2),
            draw.randint(1, 2),
            draw.uniform(15e3, 19e3),
            draw.uniform(0.2, 0.4),
            level,
        )

    @property
    def up(self):
        return "y" if self.plane else "z"

    def scene(self, stages):
        size = [self.width, self.height] if self.plane else [self.width, 1, self.height]
        return f"""
            model = {{kind="box", size={size}, divisions={size}}}
            groups = [{{name="pit", x=[{self.pit}, {self.pit + 1}], {self.up}=[{self.height - self.depth}, {self.height}]}}]
            parts = [{{group="all", material="soil"}}]
            supports = [{{group="{self.up}min", fix=["x", "y", "z"]}}]
            stages = [{", ".join(stages)}]
            probes = [{{name="across", group="{self.up}min", quantity="reaction.x"}},
                      {{name="up", group="{self.up}min", quantity="reaction.{self.up}"}}]
            solver = {{large_deformation=false}}
            [materials.soil]
            law = "mohr-coulomb"
            young = "100 MPa"
            poisson = 0.25
            cohesion = "400 kPa"
            friction = 20
            unit_weight = {self.weight}
            porosity = {self.porosity}
        """

    def volumes(self, dug):
        """In all, and under water."""
        tops = [self.height - (self.depth if dug and i == self.pit else 0) for i in range(self.width)]
        return sum(tops), sum(min(top, max(self.level, 0)) for top in tops)

    def total_weight(self, dug):
        whole, wet = self.volumes(dug)
        return self.weight * whole + self.porosity * WATER * wet

    def effective_weight(self, dug):
        return self.total_weight(dug) - WATER * self.volumes(dug)[1]


@pytest.mark.parametrize("method", ["relax", "newton"])
@pytest.mark.parametrize("seed", range(6))
def test_reactions_balance_in_every_kind_of_stage_before_and_after_digging(seed, method):
    ground = Ground.draw(seed)
    top, pressure, push, share = f"{ground.up}max", 1e4, 3e3, 0.1
    Path("steady.csv").write_text(f"t,a (g)\n0,0\n0.1,{-share}\n0.7,{-share}\n")
    force = [push * ground.width, 0] + ([] if ground.plane else [0])
    trials = [
        f"{{seismic={{x={share}}}}}",
        "{seismic={x=0}}",
        "{analysis='dynamic', shaking={path='steady.csv'}, damping={mass=80}, increments=2}",
        "{}",
    ]
    stages = [
        f"{{initial_stress={{k0=0.5}}, water={{level={ground.level}}}}}",
        f"{{loads=[{{group='{top}', pressure={pressure}}}, {{group='{top}', force={force}}}]}}",
        *trials,
        "{remove=['pit']}",
        *trials,
        "{add=['pit']}",
    ]
    if method == "relax":
        stages.insert(7, f"{{analysis='safety', water='none', loads=[{{group='{top}', pressure=5e5}}]}}")
    run = Run(ground.scene(stages), f"solver.method={method}")

    expected = [(0, ground.effective_weight(False))]
    for dug in (False, True):
        loaded = ground.width - dug
        still = (-push * loaded, ground.effective_weight(dug) + pressure * loaded)
        shaken = (still[0] - share * ground.total_weight(dug), still[1])
        expected += [still] * (2 if dug and method == "relax" else 1) + [shaken, still, shaken, still]
    expected.append((still[0], ground.effective_weight(False) + pressure * loaded))
    found = [(stage["probes"]["across"], stage["probes"]["up"]) for stage in run.summary["stages"]]
    assert np.array(found) == pytest.approx(np.array(expected), abs=2e-4 * ground.total_weight(False))
    assert np.add(run.summary["applied"], run.summary["reaction"]) == pytest.approx(
        0, abs=2e-4 * ground.total_weight(False)
    )


@pytest.mark.parametrize("options", ["", "damping={stiffness=5e-3},", "absorb=['ymin'],"])
@pytest.mark.parametrize("seed", [0, 2])
def test_impulse_of_the_reactions_and_the_shaking_is_the_momentum_gained(seed, options):
    ground = Ground.draw(seed)
    ground.level = ground.height if seed else -1
    Path("rising.csv").write_text("0,0\n0.04,2\n")
    shaken = f"{{analysis='dynamic', {options} shaking={{path='rising.csv'}}}}"
    run = Run(
        ground.scene([f"{{gravity=true, water={{level={ground.level}}}}}", shaken]), "solver.precision=double"
    )
    mesh = run.mesh()
    mass = ground.total_weight(False) / G
    corners = np.bincount(mesh.cells_dict["quad"].ravel())
    momentum = mass * corners / corners.sum() @ mesh.point_data["velocity"][:, 0]
    impulse = np.trapezoid(run.history("across"), run.history("time"))
    assert impulse - momentum == pytest.approx(mass * 0.04, rel=2e-3)
    assert run.summary["applied"][0] == pytest.approx(-2 * mass, rel=1e-4)
    assert run["up"] == pytest.approx(ground.effective_weight(False), rel=1e-3)


@pytest.mark.parametrize("load", ["pressure=1e4", "force=[0, -4e4]"])
def test_load_is_not_put_on_ground_that_has_been_dug_out(load):
    ground = Ground(True, 5, 3, 2, 1, 0, 0, -1)
    run = Run(
        ground.scene(["{remove=['pit']}", f"{{loads=[{{group='ymax', {load}}}]}}"]),
        "materials.soil.unit_weight=18e3",
    )
    assert run["up"] == pytest.approx(4e4, rel=1e-4)


def test_footing_lets_go_of_the_rim_when_the_ground_beneath_it_is_dug_out():
    ground = Ground(True, 5, 3, 2, 1, 18e3, 0, -1)
    scene = ground.scene(["{loads=[{group='footing', displacement={y=-1e-3}}]}", "{remove=['pit']}"])
    run = Run(scene, "groups=[{name='pit', x=[2, 3], y=[2, 3]}, {name='footing', x=[2, 3], y=3}]")
    pressed, dug = (stage["probes"]["up"] for stage in run.summary["stages"])
    assert pressed > 5e4
    assert dug == pytest.approx(0, abs=1e-4 * pressed)


SLAB = """
    materials.slab = {law="elastic", young="50 MPa", poisson=0.2, density=2000}
    [model]
    kind = "wall"
    length = 0.5
    courses = [{width=2, height=0.5}, {width=1, height=0.5}]
    mesh = "none"
    infill = "slab"
    crest_load = "10 kPa"
"""


def test_load_on_a_wall_has_mass_in_every_kind_of_earthquake_and_goes_with_its_course():
    Path("steady.csv").write_text("t,a (g)\n0,0\n0.1,0.1\n0.6,0.1\n")
    weight = 0.5 * (1.5 * 2000 * G + 1e4)
    for change in (
        "model.earthquake={horizontal=0.1}",
        "stages=[{seismic={x=-0.1}}]",
        "stages=[{analysis='dynamic', shaking={path='steady.csv'}, damping={stiffness=5e-3}, increments=2}]",
    ):
        across, _, up = Run(SLAB, change).summary["reaction"]
        assert (across, up) == pytest.approx((0.1 * weight, weight), rel=1e-3), change
    across, _, up = Run(
        SLAB, "model.earthquake={horizontal=0.1}", "stages=[{remove=['course2'], seismic={x=0}}]"
    ).summary["reaction"]
    assert (across, up) == pytest.approx((0, 0.5 * 2000 * G), abs=1e-4 * weight)
