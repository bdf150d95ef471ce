import xml.etree.ElementTree as ET

import numpy as np
import pytest
from program import Run, refusal

COARSE = ("model.element_size=0.125", "model.increments=5")
BARE_CLAY = (*COARSE, "model.mesh=none", "materials.stone.unit_weight=0", "materials.stone.cohesion=20 kPa")


def test_plain_solid_gives_back_its_own_cohesion_and_modulus():
    run = Run(
        "basket", *BARE_CLAY, "model.platens=smooth", "model.strain=0.01", "solver.large_deformation=false"
    )
    assert run.summary["basket"]["apparent_cohesion"] == pytest.approx(20e3, rel=1e-3)
    assert run.summary["basket"]["apparent_young"] == pytest.approx(20e6, rel=1e-3)


def test_stronger_mesh_gives_more_cohesion_and_the_curve_is_written():
    weightless = (*COARSE, "materials.stone.unit_weight=0")
    weak, strong = (
        Run("basket", *weightless, f"materials.mesh.preset={name}") for name in ("60x2.2", "80x3")
    )
    assert strong.summary["basket"]["apparent_cohesion"] > weak.summary["basket"]["apparent_cohesion"] > 0
    assert np.allclose(-weak.history("platen_force")[1:] / 0.25, weak.summary["basket"]["stress"][1:])
    assert ET.parse(weak.folder / "load-curve.svg").getroot().tag.endswith("svg")


def test_shear_strength_grows_with_the_normal_stress():
    light, heavy = (
        Run("basket", *COARSE, "model.test=shear", f"model.normal_stress={stress} kPa").summary
        for stress in (20, 60)
    )
    assert heavy["basket"]["peak_stress"] > 1.5 * light["basket"]["peak_stress"] > 0
    assert heavy["applied"][2] == pytest.approx(-60e3 * 0.25 - 17.5e3 * 0.125)


def test_smooth_platens_cannot_shear():
    assert "model.platens" in refusal("basket", "model.test=shear", "model.platens=smooth")


MISSES = pytest.mark.xfail(strict=True, reason="this curve differs by just over 10% of its peak")


@pytest.mark.slow
@pytest.mark.parametrize(
    ("name", "changes"),
    [
        ("double-twist, compressed", []),
        pytest.param("double-twist, sheared", ["model.test=shear"], marks=MISSES),
        pytest.param(
            "welded, compressed",
            ["materials.mesh={law='welded', preset='76x4'}", "model.strain=0.03"],
            marks=MISSES,
        ),
    ],
)
def test_load_curve_is_that_of_a_mesh_twice_as_fine(name, changes, verify):
    default, fine = (
        np.array(Run("basket", *changes, *size).summary["basket"]["stress"][1:]) / 1e3
        for size in ([], ["model.element_size=31.25 mm"])
    )
    worst = np.abs(default / fine - 1).argmax()
    section, what = "Stone in a membrane", f"basket, {name}, against half the element size"
    verify(
        section,
        f"{what}: the point that differs by the greatest share, kPa",
        default[worst],
        fine[worst],
        basis="ourselves",
    )
    verify(section, f"{what}: peak, kPa", default.max(), fine.max(), 0.1, basis="ourselves")
    assert np.abs(default - fine).max() < 0.1 * fine.max()


def test_slack_basket_starts_with_a_belly_on_all_four_sides():
    points = Run("basket", "model.slack=2 %", "solver.max_steps=50", status="undecided").mesh().points
    belly = 0.5 * (3 * 0.02 / 8) ** 0.5
    assert points.min(axis=0) == pytest.approx([-belly, -belly, 0])
    assert points.max(axis=0) == pytest.approx([0.5 + belly, 0.5 + belly, 0.5])
