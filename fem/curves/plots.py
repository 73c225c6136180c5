"""One look for every plot, and the plot of a bilinear fit. No pyplot, so no global state."""

from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np

from fem.curves.bilinear import Method
from fem.curves.capacity import CapacityCurve
from fem.curves.parameters import Parameters
from fem.errors import InputError
from fem.files.atomic import replacing

if TYPE_CHECKING:
    from matplotlib.figure import Figure

# Okabe and Ito's colours, which stay apart for colour-blind readers.
BLUE, ORANGE, GREEN, PURPLE, SKY, YELLOW = PALETTE = (
    "#0072B2",
    "#D55E00",
    "#009E73",
    "#CC79A7",
    "#56B4E9",
    "#E69F00",
)
GREY = "#8A9099"
INK = "#22262B"
PICTURE_SUFFIXES = (".png", ".svg", ".pdf")


def new_figure(
    rows: int = 1, columns: int = 1, size: tuple[float, float] | None = None, **options: Any
) -> tuple["Figure", Any]:
    """A figure and its axes, as `Figure.subplots(rows, columns, **options)` gives them.

    `size` is in inches.
    """
    from matplotlib.figure import Figure

    figure = Figure(size or (2.8 + 4.0 * columns, 1.2 + 3.1 * rows), layout="constrained")
    axes = figure.subplots(rows, columns, **options)
    for panel in figure.axes:
        panel.set_prop_cycle(color=PALETTE)
        panel.spines[["top", "right"]].set_visible(False)
        panel.spines[["left", "bottom"]].set_color(GREY)
        panel.tick_params(color=GREY, labelcolor=INK, labelsize=9)
        panel.grid(color="#E6E8EB", linewidth=0.7)
        panel.set_axisbelow(True)
    return figure, axes


def save_figure(figure: "Figure", path: Path, dpi: int = 130) -> None:
    if path.suffix.lower() not in PICTURE_SUFFIXES:
        raise InputError(f"{path}: not a picture's name; end it in {', '.join(PICTURE_SUFFIXES)}")
    with replacing(path) as temporary:
        figure.savefig(temporary, dpi=dpi, facecolor="white")


def plot_fit(
    curve: CapacityCurve,
    parameters: Parameters,
    path: Path,
    title: str = "",
    loops: CapacityCurve | None = None,
    *,
    negative: CapacityCurve | None = None,
    method: Method | None = None,
) -> None:
    """The curve and its bilinear fit, over the whole record (`loops`) if there is more to it.

    `negative` is the other backbone, as magnitudes. `method` is by default told from the fit.
    """
    figure, axes = new_figure()
    if loops is not None:
        axes.plot(*_thinned(loops), color=GREY, linewidth=0.6, label="Record")
    axes.plot(*_thinned(curve), color=BLUE, label="Curve" if negative is None else "Backbone")
    if negative is not None:
        axes.plot(*-_thinned(negative), color=BLUE)
    p = parameters
    flat = method == "eeep" if method else _looks_like_eeep(p)
    axes.plot(
        [0, p.yield_displacement_mm, p.ultimate_displacement_mm],
        [0, p.yield_strength_kn, p.yield_strength_kn if flat else p.ultimate_strength_kn],
        "o--",
        color=ORANGE,
        linewidth=1.2,
        markersize=4,
        label=(
            f"{'EEEP' if flat else 'FEMA 356'} fit\nK = {_short(p.stiffness_kn_per_mm)} kN/mm\n"
            f"Fy = {_short(p.yield_strength_kn)} kN\nFu = {_short(p.ultimate_strength_kn)} kN\n"
            f"E = {_short(p.energy_kj)} kJ"
        ),
    )
    axes.set(xlabel="Displacement, mm", ylabel="Base shear, kN")
    axes.set_title(title, loc="left", fontsize=11, parse_math=False)
    figure.legend(loc="outside right center", frameon=False, fontsize=9)
    save_figure(figure, path)


def _looks_like_eeep(p: Parameters) -> bool:
    """Whether a flat second branch encloses the curve's area better than a sloping one."""
    du, dy, fy = p.ultimate_displacement_mm, p.yield_displacement_mm, p.yield_strength_kn
    flat, sloping = (
        abs((fy * du + end * (du - dy)) / 2000 - p.energy_kj)
        for end in (fy, p.ultimate_strength_kn)
    )
    same_slope = np.isclose(p.stiffness_kn_per_mm, p.initial_stiffness_kn_per_mm)
    return bool(same_slope and flat < sloping - 1e-9 * p.energy_kj)


def _thinned(curve: CapacityCurve, most: int = 50_000) -> Any:
    points = np.array([curve.displacement_mm, curve.base_shear_kn])
    return np.append(points[:, :: 1 + points.shape[1] // most], points[:, -1:], axis=1)


def _short(value: float) -> str:
    return f"{value:,.0f}" if abs(value) >= 100 else f"{value:.3g}"
