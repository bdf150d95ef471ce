"""Find the narrowest base with which the example wall passes all its checks, and sways no more than 8 mm."""

from pathlib import Path

from scipy.optimize import brentq

import jakago

SCENE = Path(__file__).parents[1] / "scenes" / "wall.toml"


def margin(width: float) -> float:
    """It is negative while the wall fails, or its sway is too close to call.

    The courses taper from the base to 1 m.
    """
    result = jakago.run(
        SCENE,
        set={
            "model.section": True,
            "model.courses.0.width": width,
            "model.courses.1.width": (width + 1) / 2,
            "checks.sway": "8 mm",
        },
    )
    checks = result.summary["checks"]
    print(f"{width:.3f} m: {result.status}; {checks['governing']} is at {checks['usage']:.0%} of its limit")
    sway = next((check for check in checks["list"] if check["name"] == "sway"), None)
    if result.status != "converged" or sway is None:
        return -1.0
    return float(1 - max(checks["usage"], (sway["found"] + sway["error"]) / sway["limit"]))


if __name__ == "__main__":
    print(f"The base must be {brentq(margin, 1.2, 3, xtol=0.05):.2f} m wide.")
