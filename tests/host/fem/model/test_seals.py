"""Beams and sheets in the way of seepage."""

import numpy as np
import pytest
from program import Run, refusal, warnings_of

SECTION = "Seepage and compaction"
PILE = """
    model = {kind="box", size=[60, 10], divisions=[120, 20]}
    groups = [{name="pile", x=30, y=[5, 10]}, {name="up", x=[0, 30], y=10}, {name="down", x=[30, 60], y=10}]
    materials.sand = {law="elastic", young=5e7, poisson=0.3, unit_weight=2e4, permeability=1e-5}
    materials.steel = {law="von-mises", young=2e11, poisson=0.3, yield_stress=3e8}
    parts = [
        {group="all", material="sand"},
        {group="pile", material="steel", element="beam", section={shape="rectangle", width=1, height=0.1}},
    ]
    supports = [{group="all", fix=["x", "y"]}]
    [[stages]]
    gravity = true
    seepage = {heads=[{group="up", level=13}, {group="down", level=10}], unit_weight=1e4}
"""
CUT_OFF = ("model.divisions=[12, 10]", "groups.0.y=[0, 10]")


def in_space(element):
    return (
        "model={kind='box', size=[60, 1, 10], divisions=[120, 1, 20]}",
        "groups=[{name='pile', x=30, z=[5, 10]}, {name='up', x=[0, 30], z=10}, {name='down', x=[30, 60], z=10}]",
        "materials.steel={law='elastic', young=2e11, poisson=0.3}",
        f"parts.1={{group='pile', material='steel', element='{element}', thickness=0.01}}",
        "supports.0.fix=['x', 'y', 'z']",
    )


@pytest.mark.parametrize(
    ("member", "changes"),
    [
        ("beam", ()),
        ("bonded beam", ("parts.1.bond={strength=1e5}",)),
        ("shell", in_space("shell")),
        ("membrane", in_space("membrane")),
    ],
)
def test_sheet_pile_half_way_down_a_layer_passes_pavlovskys_flow(member, changes, verify):
    found = Run(PILE, *changes).summary["seepage"]["discharge"]
    verify(SECTION, f"flow under a sheet pile, as a {member}", found, 1e-5 * 3 / 2, 0.03)


def test_cut_off_stops_the_flow_and_bears_the_whole_head():
    run = Run(PILE, *CUT_OFF, "probes=[{name='R', group='pile', quantity='reaction.x'}]")
    assert run.summary["seepage"]["discharge"] < 1e-18
    assert run["R"] == pytest.approx(-1e4 * 3 * 10)


def test_cut_off_leaks_by_its_own_permeability(verify):
    found = Run(PILE, *CUT_OFF, "materials.steel.permeability=1e-11").summary["seepage"]["discharge"]
    verify(SECTION, "leak through a cut-off", found, 1e-11 * 3 / 0.1 * 10, 0.01)


@pytest.mark.parametrize("pond", [7, 9])
def test_bare_pile_bears_the_water_behind_it_less_that_in_the_pit(pond):
    run = Run(
        PILE,
        *CUT_OFF,
        "groups=[{name='pile', x=30}, {name='pit', x=[30, 60], y=[7, 10]}, {name='floor', x=[30, 60], y=7}]",
        f"stages.0.seepage.heads=[{{group='xmin', level=10}}, {{group='floor', level={pond}}}]",
        "stages.0.remove=['pit']",
        "probes=[{name='R', group='pile', quantity='reaction.x'}]",
    )
    assert run["R"] == pytest.approx(-1e4 * (10**2 - pond**2) / 2)


def test_pumped_pit_leaves_the_table_high_behind_its_pile():
    run = Run(
        PILE,
        "groups=[{name='pile', x=30, y=[1, 10]}, {name='pit', x=[30, 60], y=[7, 10]}, {name='floor', x=[30, 60], y=7}]",
        "stages.0.seepage.heads=[{group='xmin', level=9}, {group='floor', level=7}]",
        "stages.0.remove=['pit']",
    )
    x, level = np.array(run.summary["seepage"]["water_table"]).T
    assert np.interp(29.5, x, level) > 7.5
    assert np.interp(30.5, x, level) == pytest.approx(7)


@pytest.mark.quick
def test_what_has_no_part_in_the_flow_is_named():
    bar = "parts.1={group='pile', material='steel', element='bar', section={shape='circle', diameter=0.1}}"
    assert "materials.steel.permeability is not used" in warnings_of(
        PILE, *CUT_OFF, bar, "materials.steel.permeability=1e-9"
    )
    assert "because no stage has seepage" in warnings_of(PILE, *CUT_OFF, "stages=[{gravity=true}]")
    assert '"pile", which touches no solid' in refusal(PILE, *CUT_OFF, "stages.0.seepage.drains=['pile']")
