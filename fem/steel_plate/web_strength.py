"""Closed forms for one web panel in shear: buckling, yield and tension field, in N and mm."""

import math
from typing import NamedTuple

from fem.steel_plate.steel import SteelProperties
from fem.steel_plate.web import Web

# A corrugated sheet keeps about this much of its buckling load once its folds have snapped.
_LEFT_AFTER_SNAP = 2 / 3


class Spring(NamedTuple):
    """An elastic-plastic part of a storey's resistance."""

    stiffness: float  # shear per unit of drift ratio
    strength: float
    snap_loss: float = 0.0  # the share of the strength that goes when folds snap


class Slenderness(NamedTuple):
    """sqrt(shear yield stress / elastic buckling stress); 0 where the web has no such mode."""

    sheet: float = 0.0  # a flat web, or a skin
    fold: float = 0.0  # the widest fold of a corrugated sheet
    overall: float = 0.0  # a folded web as an orthotropic plate


def slenderness(
    web: Web, steel: SteelProperties, thickness: float, width: float, height: float
) -> Slenderness:
    if web.kind == "none":
        return Slenderness()
    core = thickness * web.corrugated_share
    if web.kind == "flat":
        return Slenderness(sheet=_clamped_plate(steel, thickness, width, height))
    along, across = (height, width) if web.folds == "vertical" else (width, height)
    widest = max(web.fold_width_mm, web.slope_length_mm)
    fold = _plate(steel, 5.34 + 4 * min(widest / along, 1.0) ** 2, core / widest)
    if web.kind == "corrugated":
        return Slenderness(0.0, fold, _orthotropic(web, steel, core, 0.0, along))
    skin = (thickness - core) / 2
    if not web.connected:
        sheet = _clamped_plate(steel, skin, width, height)
        return Slenderness(sheet, fold, _orthotropic(web, steel, core, 0.0, along))
    between_crests = min(web.fold_width_mm + 2 * web.slope_run_mm, across)
    sheet = _clamped_plate(steel, skin, between_crests, along)
    return Slenderness(sheet, fold, _orthotropic(web, steel, core, skin, along))


def web_springs(
    web: Web, steel: SteelProperties, area: float, slender: Slenderness, tangent_squared: float
) -> tuple[Spring, Spring]:
    """Shear before buckling, and the tension field after it, for a web section of `area`.

    The plate-frame interaction model: what buckling leaves of the yield stress carries tension.
    """
    core = web.corrugated_share
    flat_shear = _unbuckled_share(slender.sheet, slender.overall if web.connected else 0.0)
    core_shear = _unbuckled_share(slender.fold, slender.overall)
    # Folds straighten under tension, unless skins hold them.
    held = web.kind == "sandwich" and web.connected
    core_field = 1 - core_shear if held else (1 - core_shear) * (1 - _LEFT_AFTER_SNAP)
    in_shear = (1 - core) * flat_shear + core * core_shear
    lost = 0.0 if held else core * core_shear * (1 - _LEFT_AFTER_SNAP) / in_shear
    in_field = (1 - core) * (1 - flat_shear) + core * core_field
    stiff_in_shear = (1 - core) * flat_shear + core / web.developed_ratio
    stiff_in_field = (1 - core) * (1 - flat_shear) + core * core_field / 2
    sine = 2 * math.sqrt(tangent_squared) / (1 + tangent_squared)  # sin 2a
    return (
        Spring(
            steel.g_mpa * area * stiff_in_shear, steel.fy_mpa / math.sqrt(3) * area * in_shear, lost
        ),
        Spring(
            steel.e_mpa * area * sine**2 / 4 * stiff_in_field,
            steel.fy_mpa * area * sine / 2 * in_field,
        ),
    )


def _unbuckled_share(*slendernesses: float) -> float:
    """Buckling over yield stress, with the modes and yield interacting as a sum of squares."""
    return (1 + sum(value**4 for value in slendernesses)) ** -0.5


def _plate(steel: SteelProperties, coefficient: float, thinness: float) -> float:
    buckling = coefficient * math.pi**2 * steel.e_mpa / (12 * (1 - steel.poisson**2)) * thinness**2
    return math.sqrt(steel.fy_mpa / math.sqrt(3) / buckling)


def _clamped_plate(steel: SteelProperties, thickness: float, one: float, other: float) -> float:
    short, long = sorted((one, other))
    return _plate(steel, 8.98 + 5.6 * (short / long) ** 2, thickness / short)


def _orthotropic(web: Web, steel: SteelProperties, core: float, skin: float, along: float) -> float:
    """Easley's clamped buckling shear, 68.4 Dx^(1/4) Dy^(3/4) / length^2; skins are flanges."""
    width, depth = web.fold_width_mm, web.fold_depth_mm
    skins = skin * depth**2 / 2
    strong = core * depth**2 * (3 * width + web.slope_length_mm) / (12 * (width + web.slope_run_mm))
    weak = core**3 / (12 * web.developed_ratio)
    flow = 68.4 * steel.e_mpa * (weak + skins) ** 0.25 * (strong + skins) ** 0.75 / along**2
    return math.sqrt(steel.fy_mpa / math.sqrt(3) * (core + 2 * skin) / flow)
