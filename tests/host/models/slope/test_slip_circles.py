"""The published benchmarks. Each is moved so that its toe is at the origin, and rises toward +x."""

import math

import pytest
from design import Checks
from program import Run, refusal

SECTION = "Slip circles"


def soil(name, weight, cohesion, friction):
    return f"materials.{name} = {{law='mohr-coulomb', unit_weight='{weight}', cohesion='{cohesion}', friction={friction}, young=5e7, poisson=0.3}}\n"


def slope(model, soils, stage=""):
    return f"model = {{kind='slope', material='soil', {model}}}\n{soils}stages = [{{gravity=true{stage}}}]"


FREDLUND = slope(
    "height='40 ft', run='80 ft', crest='60 ft', toe='40 ft', depth='20 ft'",
    soil("soil", "120 pcf", "600 psf", 20),
)
CIRCLE = "checks.slip={centre=['20 ft', '70 ft'], radius='80 ft'}"
ACADS = "height=10, run=20, crest=20, toe=10, depth=5"
LAYERED = slope(
    ACADS
    + ", layers=[{material='top', x=[0, 10, 20, 24], level=[0, 2, 4, 6]}, {material='middle', x=[0, 10, 22], level=[0, 2, -1]}]",
    soil("top", "19.5 kN/m3", "0 kPa", 38)
    + soil("middle", "19.5 kN/m3", "5.3 kPa", 23)
    + soil("soil", "19.5 kN/m3", "7.2 kPa", 20),
)
ARAI = slope(
    "height=20, run=30, crest=18, toe=18, depth=15",
    soil("soil", "18.82 kN/m3", "41.65 kPa", 15),
    ", water={x=[0, 12, 30, 48], level=[0, 8, 14, 17]}",
)
LOUKIDIS = slope(
    "height=25, run=75, crest=100, toe=60, depth=30",
    soil("soil", "20 kN/m3", "25 kPa", 30),
    ", seismic={x=-0.432}",
)


@pytest.mark.parametrize(
    ("name", "scene", "changes", "bishop", "spencer", "share"),
    [
        ("Fredlund and Krahn's circle", FREDLUND, [CIRCLE], 2.080, 2.073, 0.01),
        ("the same, with ru 0.25", FREDLUND, [CIRCLE, "checks.slip.ru=0.25"], 1.766, 1.761, 0.01),
        ("ACADS 1(a)", slope(ACADS, soil("soil", "20 kN/m3", "3 kPa", 19.6)), [], 0.987, 0.986, 0.02),
        ("ACADS 1(c)", LAYERED, [], 1.405, 1.375, 0.02),
        ("ACADS 1(d)", LAYERED, ["stages.0.seismic={x=-0.15}"], 1.016, 0.991, 0.02),
        ("Arai and Tagyo 3, against Slide", ARAI, [], 1.118, None, 0.02),
        (
            "Arai and Tagyo 3, against their own search, which found a higher minimum",
            ARAI,
            [],
            1.138,
            None,
            None,
        ),
        ("Loukidis, at its critical acceleration", LOUKIDIS, [], None, 1.000, 0.02),
    ],
    ids=range(8),
)
def test_benchmark(name, scene, changes, bishop, spencer, share, verify):
    found = Checks(scene, *changes)["slip"]
    for method, published in (("bishop", bishop), ("spencer", spencer)):
        if published:
            verify(SECTION, f"{name}, {method.title()}", found[method], published, share)


def test_vertical_cut_in_clay_has_taylors_number(verify):
    found = Checks(slope("height=5, run=0, depth=0", soil("soil", "20 kN/m3", "30 kPa", 0)))
    verify(SECTION, "vertical cut, Taylor's γ H F / c", found["slip"]["bishop"] * 100 / 30, 3.83, 0.01)


def test_strip_on_clay_has_fellenius_number(verify):
    """A step of 1 mm stands for level ground. The load reaches 2 m back from it."""
    scene = slope(
        "height=0.001, run=0.001, crest=2, toe=6, depth=4, element_size=0.5",
        soil("soil", "20 kN/m3", "10 kPa", 0),
        ", loads=[{group='crest', pressure=5e4}]",
    )
    verify(
        SECTION, "strip load on clay, Fellenius's q F / c", 5 * Checks(scene)["slip"]["bishop"], 5.52, 0.02
    )


def test_slope_under_still_water_is_as_safe_as_one_of_buoyant_weight():
    wet = Checks(FREDLUND, "stages.0.water={level=50}")["slip"]
    light = Checks(FREDLUND, f"materials.soil.unit_weight={120 * 157.0874638 - 9810}")["slip"]
    assert (wet["bishop"], wet["spencer"]) == pytest.approx((light["bishop"], light["spencer"]), rel=1e-4)


def test_sand_slides_at_its_surface():
    found = Checks(slope(ACADS, soil("soil", "20 kN/m3", "0 kPa", 35)))
    assert found["slip"]["spencer"] == pytest.approx(2 * math.tan(math.radians(35)), rel=0.002)


def test_material_factors_divide_the_factor():
    found = Checks(LAYERED, "checks.code=eurocode-7-da3")
    assert found.factor("slip circle") == pytest.approx(found["slip"]["spencer"] / 1.25, rel=0.002)


def test_layers_are_simulated_too(verify):
    dilating = [
        f"materials.{name}.dilation={angle}" for name, angle in (("top", 38), ("middle", 23), ("soil", 20))
    ]
    run = Run(LAYERED, *dilating, "stages.0.analysis=safety", "model.element_size=0.7")
    verify(
        "Ground",
        "ACADS slope 1(c), in layers, factor of safety",
        run.summary["safety_factor"],
        1.375,
        0.04,
        changed="associated flow, 0.7 m elements",
    )


def test_dug_slope_has_no_circles_and_says_why():
    found = Checks(
        LAYERED,
        "groups=[{name='pit', x=[-6, -2], y=[-2, 0]}]",
        "stages=[{gravity=true}, {remove='pit'}]",
        "checks.overall=1.2",
    )
    assert found["slip"]["bishop"] is None
    assert "digs the ground" in found.words
    assert not found["passes"]


def test_circle_that_misses_the_ground_is_refused():
    assert "no slip surface" in refusal(FREDLUND, "checks.slip={centre=[5, 50], radius=3}")
