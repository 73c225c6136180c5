"""A wall as springs in parallel, webs and frame, on a cantilever that bends. N and mm.

Members are the mid-plane plates that the shell mesh has: no fillets, no doubler plates.
"""

from dataclasses import dataclass
from itertools import accumulate
from typing import NamedTuple

import numpy as np

from fem.steel_plate.sections import ISection
from fem.steel_plate.steel import SteelProperties
from fem.steel_plate.tension_field import field_tangent_squared
from fem.steel_plate.wall import Wall
from fem.steel_plate.web_strength import Slenderness, Spring, slenderness, web_springs

# A column held at every floor: the moment that its base hinge sends to the first floor, and the
# part of that floor's beam moment which comes down (three-moment equation, equal storeys).
_BASE_CARRY_OVER = 2 - 3**0.5
_FLOOR_SHARE = 2 * 3**0.5 - 3


class Plates(NamedTuple):
    lever: float
    area: float
    web_area: float
    inertia: float
    plastic_moment: float


@dataclass(frozen=True)
class Storey:
    column: Plates
    beam: Plates
    thickness: float
    slenderness: Slenderness
    web: tuple[Spring, Spring]
    hinge_moment: float  # of the beam, carried on to the column's centre line
    frame_stiffness: float

    @property
    def web_strength(self) -> float:
        return self.web[0].strength + self.web[1].strength

    @property
    def stiffness(self) -> float:
        return self.web[0].stiffness + self.web[1].stiffness + self.frame_stiffness


@dataclass(frozen=True)
class PlateFrame:
    """The springs give base shear against the drift ratio that is due to storey shear alone."""

    storeys: tuple[Storey, ...]
    web: tuple[Spring, Spring]
    frame: Spring
    axial_ratio: float  # of the pressed column at the base, to its squash load
    bending_mm_per_n: float  # the roof's displacement due to the columns' stretching


def plate_frame(wall: Wall) -> PlateFrame:
    steels = [wall.steel.properties(part) for part in ("web", "column", "beam")]
    storeys = tuple(_storey(wall, index, *steels) for index in range(wall.storeys))
    first, height = storeys[0], wall.storey_height_mm
    overturning = sum(storey.web_strength * height + 2 * storey.hinge_moment for storey in storeys)
    axial = overturning / wall.span_mm + 1e3 * wall.gravity_kn * wall.storeys
    axial_ratio = axial / (first.column.area * steels[1].fy_mpa)
    # Columns that squash cap what the webs can deliver, and leave little for their own hinges.
    delivered = (1 + axial_ratio**6) ** (-1 / 6)
    moment_left = 1 / (1 + axial_ratio**2)
    if wall.load_pattern == "equal-drift" or wall.storeys == 1:
        weights = [1.0] + [0.0] * (wall.storeys - 1)
        frame_strength = _driven_frame_strength(storeys, moment_left) / height
    else:
        shares = _storey_shares(wall.storeys)
        weights = [1 / sum(shares)] * wall.storeys
        frame_strength, kept = _loaded_frame_strength(storeys, moment_left, shares, height)
        delivered *= kept
    pairs = list(zip(weights, storeys, strict=True))
    shear, field = (
        Spring(
            sum(weight * storey.web[part].stiffness for weight, storey in pairs),
            sum(weight * storey.web[part].strength for weight, storey in pairs) * delivered,
            first.web[part].snap_loss,
        )
        for part in (0, 1)
    )
    frame_stiffness = sum(weight * storey.frame_stiffness for weight, storey in pairs)
    sheared = wall.height_mm / (shear.stiffness + field.stiffness + frame_stiffness)
    bending = max(_flexibility(wall, storeys, steels[1].e_mpa) - sheared, 0.0)
    frame = Spring(frame_stiffness, frame_strength * delivered)
    return PlateFrame(storeys, (shear, field), frame, axial_ratio, bending)


def _plates(section: ISection, fy_mpa: float) -> Plates:
    lever = section.lever_mm
    flange, web = section.width_mm * section.flange_mm, lever * section.web_mm
    inertia = lever**2 * (flange / 2 + web / 12)
    return Plates(lever, 2 * flange + web, web, inertia, fy_mpa * lever * (flange + web / 4))


def _storey(
    wall: Wall,
    index: int,
    web_steel: SteelProperties,
    column_steel: SteelProperties,
    beam_steel: SteelProperties,
) -> Storey:
    span, height = wall.span_mm, wall.storey_height_mm
    column = _plates(wall.column(index), column_steel.fy_mpa)
    beam = _plates(wall.beam(index), beam_steel.fy_mpa)
    thickness, panel = wall.web.storey_thickness_mm(index), wall.panel_mm(index)
    slender = slenderness(wall.web, web_steel, thickness, *panel)
    tangent = field_tangent_squared(thickness, span, height, column.area, column.inertia, beam.area)
    clear = span - column.lever
    # The beam hinges at its faces or cuts, or yields in shear, or the joint does.
    hinge = _softest(
        _hinge_moment(wall, index, beam, clear, beam_steel.fy_mpa),
        beam.web_area * beam_steel.fy_mpa / 3**0.5 * span / 2,
        2 * column.web_area * column_steel.fy_mpa / 3**0.5 * beam.lever * span / clear,
    )
    restraint = _flexural_stiffness(beam, beam_steel, clear) * span**2 / clear**3
    restraint /= column_steel.e_mpa * column.inertia / height
    return Storey(
        column,
        beam,
        thickness,
        slender,
        web_springs(wall.web, web_steel, thickness * clear, slender, tangent),
        hinge,
        _sway_stiffness(column, column_steel, height, _joint_fixity(wall, index, restraint)),
    )


def _hinge_moment(wall: Wall, index: int, beam: Plates, clear: float, fy_mpa: float) -> float:
    at_face = beam.plastic_moment * wall.span_mm / clear
    cut, section = wall.reduced_beam_section, wall.beam(index)
    if cut is None:
        return at_face
    lost = 2 * cut.cut_ratio * section.width_mm * section.flange_mm * beam.lever * fy_mpa
    between = clear - 2 * cut.start_ratio * section.width_mm - cut.length_ratio * section.depth_mm
    return min(at_face, (beam.plastic_moment - lost) * wall.span_mm / max(between, 1.0))


def _softest(*strengths: float) -> float:
    """The least, with rounded corners so that the baseline stays smooth."""
    least = min(strengths)
    return least * sum((least / strength) ** 6 for strength in strengths) ** (-1 / 6)


def _flexural_stiffness(member: Plates, steel: SteelProperties, length: float) -> float:
    """EI of a member bent both ways, less its shear deformation."""
    rigidity = steel.e_mpa * member.inertia
    return rigidity / (1 + 12 * rigidity / (steel.g_mpa * member.web_area * length**2))


def _joint_fixity(wall: Wall, index: int, restraint: float) -> float:
    """Sway stiffness over that with rigid beams, by slope-deflection with equal joint rotations."""
    if wall.storeys == 1:
        return (1 + 6 * restraint) / (4 + 6 * restraint)
    if index == 0:
        return (4 + 6 * restraint) / (10 + 6 * restraint)
    return restraint / (2 + restraint)


def _sway_stiffness(column: Plates, steel: SteelProperties, height: float, fixity: float) -> float:
    bending = 24 * fixity * steel.e_mpa * column.inertia / height**2
    return 1 / (1 / bending + 1 / (2 * steel.g_mpa * column.web_area))


def _driven_frame_strength(storeys: tuple[Storey, ...], moment_left: float) -> float:
    """The first storey's shear times its height, when every floor is driven."""
    base, hinge = storeys[0].column.plastic_moment * moment_left, storeys[0].hinge_moment
    top = hinge if len(storeys) == 1 else _BASE_CARRY_OVER * base + _FLOOR_SHARE * hinge
    return 2 * (base + _softest(top, base))


def _storey_shares(storeys: int) -> list[float]:
    """Each storey's shear over the base shear, under triangular forces."""
    total = storeys * (storeys + 1)
    return [1 - index * (index + 1) / total for index in range(storeys)]


def _loaded_frame_strength(
    storeys: tuple[Storey, ...], moment_left: float, shares: list[float], height: float
) -> tuple[float, float]:
    """The frame's base shear in the sway mechanism, and what a soft storey leaves of the wall's."""
    hinges = storeys[0].column.plastic_moment * moment_left + sum(s.hinge_moment for s in storeys)
    frame = 2 * hinges / (height * sum(shares))
    sway = frame + sum(storey.web_strength for storey in storeys) / sum(shares)
    soft = min(
        (storey.web_strength + 4 * storey.column.plastic_moment * moment_left / height) / share
        for storey, share in zip(storeys, shares, strict=True)
    )
    return frame, _softest(sway, soft) / sway


def _flexibility(wall: Wall, storeys: tuple[Storey, ...], e_mpa: float) -> float:
    """The elastic roof displacement for a unit base shear, by virtual work."""
    height, count = wall.storey_height_mm, wall.storeys
    bent = [height**3 / (e_mpa * storey.column.area * wall.span_mm**2 / 2) for storey in storeys]
    # Row i, column j: the drift in mm of storey i for a unit shear in storey j alone.
    to_middle = np.array(list(accumulate(bent))) - np.array(bent) / 2
    matrix = np.minimum.outer(to_middle, to_middle)
    matrix.flat[:: count + 1] += [
        height / storey.stiffness - own / 6 for storey, own in zip(storeys, bent, strict=True)
    ]
    if wall.load_pattern == "triangular":
        return float((matrix @ _storey_shares(count)).sum())
    return float(count / np.linalg.solve(matrix, np.ones(count))[0])
