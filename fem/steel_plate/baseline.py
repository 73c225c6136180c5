"""The closed-form capacity curve that surrogates learn to correct."""

import numpy as np

from fem.arrays import Floats
from fem.curves.capacity import CapacityCurve
from fem.steel_plate.plate_frame import plate_frame
from fem.steel_plate.steel import SteelProperties
from fem.steel_plate.wall import Wall
from fem.steel_plate.web_strength import Spring

# Parts of the target drift, closest together around the knee.
_STATIONS = np.linspace(0.0, 1.0, 101) ** 2

# Strain for a unit of drift ratio: along a diagonal, and in a hinge about 0.6 of its depth long.
_WEB_STRAIN, _HINGE_STRAIN = 0.5, 0.8

_SNAP_DRIFT = 0.01  # by which a corrugated sheet has lost half of what it will lose


def plate_frame_curve(wall: Wall) -> CapacityCurve:
    """Webs and frame in parallel, with hardening, overturning flexibility and P-delta."""
    model = plate_frame(wall)
    drift = _STATIONS * wall.target_drift
    web = sum(_rounded(spring, drift) for spring in model.web)
    shear = web * _hardening(wall.steel.properties("web"), _WEB_STRAIN * drift)
    frame_hardening = _hardening(wall.steel.properties("column"), _HINGE_STRAIN * drift)
    shear += _rounded(model.frame, drift) * frame_hardening
    roof_mm = drift * wall.height_mm
    shear = np.interp(roof_mm, roof_mm + shear * model.bending_mm_per_n, shear)
    # P-delta, in a form that stays positive for a wall that its gravity load would topple.
    leaning = 2e3 * wall.gravity_kn * wall.storeys * drift
    shear[1:] /= 1 + leaning[1:] / shear[1:]
    return CapacityCurve(roof_mm, shear / 1e3)


def _rounded(spring: Spring, drift: Floats) -> Floats:
    """Elastic, then plastic, around the rounded knee that spreading yield gives."""
    if spring.strength == 0:
        return np.zeros_like(drift)
    elastic = spring.stiffness * drift
    snapped = drift**2 / (drift**2 + _SNAP_DRIFT**2)
    rounding = (1 + (elastic / spring.strength) ** 6) ** (1 / 6)
    return elastic / rounding * (1 - spring.snap_loss * snapped)


def _hardening(steel: SteelProperties, strain: Floats) -> Floats:
    strains, stresses = zip(*steel.curve, strict=True)
    return np.interp(strain, strains, stresses) / steel.fy_mpa
