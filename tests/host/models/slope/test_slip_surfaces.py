"""Slip surfaces of any shape. The published factors are those of Slide2's verification manual, unless named."""

import math

import pytest
from design import Checks
from ground import seam_slope, slope, soil
from program import Run, refusal

SECTION = "Slip surfaces"
DIPPING = slope(
    """surface = [[-23, 0], [0, 0], [24.5, 12.25], [41, 12.25]]
    zones = [{material='seam', outline=[[-23, -9.47], [41, 8.45], [41, 9.05], [-23, -8.87]]}]
    water_table = [[0, 0], [6, 2.05], [17, 6.25], [23, 8.05], [31, 9.85], [37, 10.65]]
    loads = [{from=-20, to=0, pressure=20e3}, {from=27, to=37, pressure=20e3, pressure_at_to=40e3}]
    bedrock = -12.75""",
    soil("soil", 18.84, 28.5, 20),
    soil("seam", 18.84, 0, 10),
)
CRACKED = slope("surface = [[0, 0], [20, 10]]\nbedrock = -5\ncrack = {depth=3.814}", soil("soil", 20, 32, 10))
GRIDS = ", ".join(
    f"{{line=[['{5 * i} ft', '{4 * i} ft'], ['{5 * i + 20} ft', '{4 * i} ft']], strength='800 lbf/ft', connection='800 lbf/ft', stiffness=1e6}}"
    for i in range(1, 6)
)
REINFORCED = slope(
    f"surface = [[0, 0], ['30 ft', '24 ft']]\nbedrock = 0\nreinforcement = [{GRIDS}]",
    soil("soil", 20.421, 0, 37),
)
ON_THE_SEAM = "checks.slip.surface=[[-1.15, 0], [1, -1.25], [20.5, -0.75], [30.31, 12.25]]"


@pytest.mark.quick
@pytest.mark.parametrize(
    ("name", "scene", "changes", "key", "published"),
    [
        ("ACADS 3(a), a level seam", seam_slope(), [], "least", 1.246),
        ("ACADS 3(b), a given surface", seam_slope(), [ON_THE_SEAM], "least", 1.277),
        ("ACADS 4, a dipping seam with water and loads", DIPPING, [], "least", 0.707),
        ("ACADS 1(b), a crack full of water, by Bishop", CRACKED, [], "bishop", 1.596),
        ("the same, by Spencer", CRACKED, [], "spencer", 1.592),
        ("Duncan and Wright's reinforced slope", REINFORCED, ["checks.slip.least_depth=2"], "bishop", 1.629),
    ],
)
def test_published_slope(name, scene, changes, key, published, verify):
    verify(SECTION, name, Checks(scene, *changes)["slip"][key], published, 0.03)


@pytest.mark.parametrize("water", [0, 3, 6])
def test_a_block_on_a_plane_with_water_in_its_crack(water, verify):
    scene = slope(
        f"surface = [[0, 0], [5, 16]]\ncrack = {{depth=6, water_depth={water}}}", soil("soil", 25, 30, 32)
    )
    found = Checks(scene, "checks.slip.surface=[[0, 0], [20, 10]]")["slip"]
    angle, weight, thrust = math.atan(0.5), 25 * (20 * 16 - 5 * 16 / 2 - 20 * 10 / 2), 9.81 * water**2 / 2
    normal = weight * math.cos(angle) - thrust * math.sin(angle)
    driving = weight * math.sin(angle) + thrust * math.cos(angle)
    expected = (30 * math.hypot(20, 10) + normal * math.tan(math.radians(32))) / driving
    verify(SECTION, f"a block with {water} m of water behind it", found["least"], expected, 0.002)


def test_critical_acceleration_is_that_of_loukidis_and_others(verify):
    scene = slope("surface = [[0, 0], [75, 25]]", soil("soil", 20, 25, 30))
    verify(SECTION, "critical acceleration", Checks(scene)["slip"]["critical_acceleration"], 0.432, 0.02)


def test_a_cut_in_clay_whose_strength_grows_from_nothing(verify):
    """Gibson and Morgenstern (1962): a vertical cut has F = 2 c' / γ, whatever its height, on a plane at 45°."""
    scene = slope(
        "surface = [[0, 0], [0, 6], [10, 6]]\nbedrock = 0",
        soil("soil", 18, 1e-3, 0, ", cohesion_gain='12 kPa/m', gain_from=6"),
    )
    found = Checks(scene, "checks.slip.surface=[[0, 0], [6, 6]]")
    verify(SECTION, "strength that grows with depth", found["slip"]["least"], 2 * 12 / 18, 0.002)


def test_ground_goes_on_past_its_ends_and_as_deep_as_is_needed(verify):
    """Taylor's slope in deep clay has a stability number of 5.52."""
    scene = slope("surface = [[0, 0], [20, 10]]", soil("soil", 20, 40, 0))
    verify(
        SECTION,
        "Taylor's deep circle, in endless ground",
        Checks(scene)["slip"]["bishop"],
        5.52 * 40 / 200,
        0.01,
    )


@pytest.mark.parametrize(("run", "friction"), [(2, 0), (5, 0), (10, 0), (1, 10), (3, 20), (2, 35)])
def test_spencers_method_is_not_missing_on_a_steep_slope(run, friction):
    """On the steepest it has no root near Bishop's circle, and so a higher factor on a flatter one."""
    found = Checks(slope(f"surface = [[0, 0], [{run}, 5]]\nbedrock = -3", soil("soil", 19, 20, friction)))[
        "slip"
    ]
    assert found["spencer"] > 0.97 * found["bishop"]


def test_the_shorthand_is_the_same_ground():
    bank = "model={kind='slope', material='soil', height=12.25, run=24.5, toe=23, crest=16.5, depth=7.75, layers=[{material='soil', level=-0.75}, {material='seam', level=-1.25}]}"
    for key in ("bishop", "least"):
        assert Checks(seam_slope(), bank)["slip"][key] == pytest.approx(
            Checks(seam_slope())["slip"][key], rel=0.01
        )


def test_a_slope_that_falls_toward_x_is_judged_too():
    soils = soil("soil", 20, 3, 19.6)
    rising = Checks(slope("surface = [[0, 0], [20, 10]]", soils), "checks.overall=1.3")
    falling = Checks(slope("surface = [[-20, 10], [0, 0]]", soils), "checks.overall=1.3")
    assert (rising["verdict"], falling["verdict"]) == ("fails", "fails")
    assert falling["slip_behind"]["least"] == pytest.approx(rising["slip"]["least"], rel=1e-3)
    assert falling["slip_behind"]["surface"][-1][0] == pytest.approx(
        -rising["slip"]["surface"][-1][0], abs=0.1
    )


def test_the_edge_of_a_load_on_sand_fails_no_slope():
    scene = slope(
        "surface = [[0, 0], [20, 6]]\nloads = [{from=26, to=36, pressure=12e3}]", soil("soil", 20, 0, 34)
    )
    assert Checks(scene)["slip"]["least"] == pytest.approx(math.tan(math.radians(34)) / 0.3, rel=0.01)


@pytest.mark.parametrize("limit", ["least_depth=3", "exit=[-20, -10]", "entry=[35, 40]"])
def test_a_limited_search_passes_nothing(limit):
    found = Checks(seam_slope(), "checks.overall=1.1", f"checks.slip.{limit}")
    assert found["verdict"] == "not shown"
    assert found["slip"]["least"] > 0.99 * Checks(seam_slope())["slip"]["least"]


@pytest.mark.parametrize(
    "surface",
    ["[[0, -3], [30, 12.25]]", "[[0, 0], [30, 5]]", "[[-9, 0], [9, -9], [39, 12.25]]", "[[0, 30], [9, 40]]"],
)
def test_a_given_surface_must_cut_the_ground(surface):
    assert "no slip surface" in refusal(seam_slope(), f"checks.slip.surface={surface}")


def test_the_sheets_slices_balance():
    sheet = Checks(DIPPING, "checks.overall=1.3").sheet
    table = sheet[sheet.index("The net force") :].split("</table>")[0]
    forces = [
        float(row.split("</td>")[-2].split(">")[-1].replace("−", "-")) for row in table.split("</tr>")[1:-1]
    ]
    assert abs(sum(forces)) < 1e-3 * sum(map(abs, forces))


def test_tiers_of_reinforced_soil_stand_as_leshchinsky_and_han_found(verify):
    """Their base case of 2004, whose sheets were chosen to give 1. Their strength reduction gave 0.99."""
    tiers = [(1.2 * i, 3 * i) for i in range(3)]
    surface = [point for x, y in tiers for point in ([x, y], [x, y + 3])]
    blocks = "".join(
        f", {{material='blocks', outline={[[x, y], [x + 0.3, y], [x + 0.3, y + 3], [x, y + 3]]}}}"
        for x, y in tiers
    )
    sheets = ", ".join(
        f"{{line={[[x, y + up], [x + 6.3, y + up]]}, strength=1e4, connection=1e4, stiffness=1e6}}"
        for x, y in tiers
        for up in (0.3, 0.9, 1.5, 2.1, 2.7)
    )
    scene = slope(
        f"surface = {[[-6, 0], *surface, [18, 9]]}\nbedrock = -6\nzones = [{{material='ground', below=0}}{blocks}]\nreinforcement = [{sheets}]",
        soil("soil", 18, 0, 34),
        soil("ground", 18, 10, 34),
        soil("blocks", 18, 2.5, 34),
    )
    run = Run(scene).summary
    verify(SECTION, "three reinforced tiers, by slices", run["checks"]["slip"]["least"], 1.0, 0.03)
    verify(SECTION, "the same, by strength reduction", run["safety_factor"], 0.99, 0.05)
