"""Find the narrowest base with which the example wall passes all its checks, and sways no more than 4 mm."""

from pathlib import Path

from scipy.optimize import brentq

import jakago

SCENE = Path(__file__).parents[1] / "scenes" / "wall.toml"


def margin(width: float) -> float:
    """It is negative while the wall fails. The courses taper from the base to 1 m."""
    result = jakago.run(
        SCENE,
        set={
            "model.section": True,
            "model.courses.0.width": width,
            "model.courses.1.width": (width + 1) / 2,
            "checks.sway": "4 mm",
        },
    )
    checks = result.summary["checks"]
    print(f"{width:.3f} m: {result.status}; {checks['governing']} is at {checks['usage']:.0%} of its limit")
    return float(1 - checks["usage"]) if result.status == "converged" else -1.0


if __name__ == "__main__":
    print(f"The base must be {brentq(margin, 1.2, 3, xtol=0.05):.2f} m wide.")
