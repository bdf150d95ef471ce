"""Duncan, Wright and Wong's three stages. The published factors are those of Slide2's verification manual."""

import pytest
from design import Checks
from ground import slope, soil


def undrained(intercept, angle):
    return f", drawdown_envelope={{intercept={intercept}, angle={angle}}}"


USACE = slope(
    "surface = [[0, 0], [67.6656, 22.5552], [95.0976, 33.528], [115.824, 33.528]]\nbedrock = 0\ndrawdown_from = 31.3944\nwater_table = 7.3152",
    soil("soil", 21.207, 0, 30, undrained(66027, 18.2)),
)
PILARCITOS = slope(
    "surface = [[0, 0], [44.196, 17.6784], [62.484, 23.7744], [73.152, 23.7744]]\nbedrock = 0\ndrawdown_from = 21.9456\nwater_table = 11.2776",
    soil("soil", 21.207, 0, 45, undrained(3069, 24.4)),
)
BOULDIN = slope(
    """surface = [[0, 0], [30.48, 12.192], [42.672, 18.288], [54.864, 18.288]]
    zones = [
      {material='sand', outline=[[29.1389, 9.144], [54.864, 9.144], [54.864, 15.5448], [48.1584, 15.5448]]},
      {material='clay', outline=[[1.6154, 0], [54.864, 0], [54.864, 9.144], [29.1389, 9.144]]},
      {material='gravel', outline=[[3.3528, 0], [54.864, 0], [54.864, 5.1816], [17.6784, 5.1816]]},
      {material='gravel', outline=[[30.48, 12.192], [31.6992, 12.192], [43.8912, 18.288], [42.672, 18.288]]},
    ]
    bedrock = 0
    drawdown_from = 14.3256
    water_table = 4.572""",
    soil("soil", 20.107, 11.491, 32.7, undrained(35910, 15)),
    soil("sand", 19.322, 10.534, 22.5, undrained(22983, 13)),
    soil("clay", 19.479, 8.618, 19, undrained(13406, 15.5)),
    soil("gravel", 19.636, 0, 40),
)
PUMPED = slope(
    """surface = [[0, -3.048], [80.772, 18.288], [97.536, 18.288], [149.352, 36.576], [167.64, 36.576], [213.36, 57.912],
               [234.696, 57.912], [306.324, 88.392], [313.944, 88.392], [548.64, -3.048]]
    zones = [{material='clay', outline=[[0, -3.048], [396.24, -3.048], [313.944, 88.392], [306.324, 88.392],
                                        [265.176, 36.576], [149.352, 36.576], [97.536, 18.288], [80.772, 18.288]]}]
    bedrock = -3.048
    drawdown_from = [[0, 86.868], [315.468, 86.868], [396.24, 0], [548.64, -3.048]]
    water_table = [[0, 36.576], [265.176, 36.576], [396.24, 0], [548.64, -3.048]]""",
    soil("soil", 22.306, 0, 37),
    soil("clay", 21.992, 0, 36, undrained(107731, 20)),
)


@pytest.mark.parametrize(
    ("name", "scene", "changes", "published"),
    [
        (
            "USACE's example, on its circle",
            USACE,
            ["checks.slip={centre=[51.6636, 64.008], radius=64.008}"],
            1.443,
        ),
        ("Pilarcitos Dam", PILARCITOS, [], 1.043),
        ("Walter Bouldin Dam", BOULDIN, [], 1.039),
        ("a pumped-storage dam", PUMPED, [], 1.534),
    ],
    ids=["usace", "pilarcitos", "bouldin", "pumped"],
)
def test_published_drawdown(name, scene, changes, published, verify):
    verify(
        "Slip surfaces",
        f"rapid drawdown: {name}",
        Checks(scene, *changes)["slip"]["spencer"],
        published,
        0.03,
    )
