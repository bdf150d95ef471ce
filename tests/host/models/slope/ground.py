"""Scenes of a slope in any ground."""


def soil(name, weight, cohesion, friction, more=""):
    """In kN and kPa, with associated flow."""
    return (
        f"materials.{name} = {{law='mohr-coulomb', unit_weight={1e3 * weight}, cohesion={1e3 * cohesion}, "
        f"friction={friction}, dilation={friction}, young=1e8, poisson=0.3{more}}}\n"
    )


def slope(ground, *soils):
    return f"{''.join(soils)}[model]\nkind = 'slope'\n[model.ground]\nmaterial = 'soil'\n{ground}\n"


def seam_slope(thickness=0.5, top=-0.75):
    """ACADS problem 3 (Giam and Donald 1989), with its toe at the origin."""
    return slope(
        f"""surface = [[-23, 0], [0, 0], [24.5, 12.25], [41, 12.25]]
        zones = [{{material='seam', below={top}}}, {{material='soil', below={top - thickness}}}]
        bedrock = -7.75""",
        soil("soil", 18.84, 28.5, 20),
        soil("seam", 18.84, 0, 10),
    )
