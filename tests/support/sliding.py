"""A block on a plane that is tilted so that it slides at 0.1 g, and Newmark's displacement for it."""

import math
from pathlib import Path

import numpy as np
import pyslammer
from blocks import grid, write_blocks

SCENE = """
    model = {kind="file", path="blocks.inp"}
    materials.block = {law="elastic", young=1e8, poisson=0.25, density=2000}
    materials.floor = {law="elastic", young=1e8, poisson=0.25, density=2000}
    parts = [{group="block", material="block"}, {group="floor", material="floor"}]
    supports = [{group="floor_ymin", fix=["x", "y"]}]
    contacts = [{groups=["block", "floor"], friction=30}]
    stages = [{gravity=true, datum=true}, {analysis="dynamic", shaking={path="quake.csv"}}]
    probes = [{name="u", quantity="displacement.x", group="block"}]
"""
YIELD = 0.1
STEP = 0.0005


def write_motion(name):
    """The accelerations in g, `STEP` apart. Of one of pySLAMMER's records it keeps what can make the block slide."""
    if name == "pulse":
        times, motion = np.array([0, 0.01, 0.3, 0.31, 1.5]), np.array([0, 0.4, 0.4, 0, 0])
    else:
        path = Path(pyslammer.__file__).parent / "sample_ground_motions" / f"{name}.csv"
        times, motion = np.loadtxt(path, delimiter=",", encoding="utf-8-sig").T
        strong = times[abs(motion) > 0.9 * YIELD]
        kept = (times > strong[0] - 0.2) & (times < strong[-1] + 0.3)
        times, motion = times[kept] - times[kept][0], motion[kept]
    np.savetxt(
        "quake.csv", np.column_stack([times, motion]), delimiter=",", header="time (s),acceleration (g)"
    )
    return np.interp(np.arange(0, times[-1], STEP), times, motion)


def newmark(motion, yield_acceleration):
    """By pySLAMMER, for a block that slides one way on level ground."""
    return pyslammer.RigidAnalysis(yield_acceleration, pyslammer.GroundMotion(motion, STEP)).max_sliding_disp


def write_incline(friction, divisions, height=0.25):
    """Returns the block's movement along x, for each metre that Newmark's level block slides."""
    angle = math.radians(friction)
    tilt = angle - math.atan(YIELD)
    turn = np.array([[math.cos(tilt), math.sin(tilt)], [-math.sin(tilt), math.cos(tilt)]])
    write_blocks(
        floor=grid((-2, 1.5, round(1.8 * divisions)), (-0.25, 0, max(divisions // 8, 1))) @ turn,
        block=grid((0, 1, divisions), (0, height, round(height * divisions))) @ turn,
    )
    return -math.cos(tilt) * math.cos(angle - tilt) / math.cos(angle)
