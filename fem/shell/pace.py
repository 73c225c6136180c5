"""The load rate, steered by the out-of-balance force."""

from fem.shell.analysis import Burst

# The aim for the out-of-balance force, over the largest base shear so far.
TOLERANCE = 0.01

# A snap is out of balance at any rate, so the rate has a floor. It starts lower, because the
# stiffness is read from the first few hundredths of the push.
_FLOOR = 1 / 20
_FIRST_FLOOR = 1 / 160
_STEPS_TO_FULL_FLOOR = 4000

# A sudden change of rate would itself shake the structure. These apply to each burst.
_GAIN = 0.12
_MOST_RISE = 1.06
_MOST_FALL = 0.85


class Pace:
    """Slow while buckles form or snap, fast on a plastic plateau. Rates are travel a step."""

    def __init__(self, fastest_mm: float, speed: float) -> None:
        """`speed` scales the tolerance and both bounds, and so the rate throughout."""
        self._fastest_mm = speed * fastest_mm
        self._tolerance = speed * TOLERANCE
        self._full_floor_mm = _STEPS_TO_FULL_FLOOR * _FLOOR * fastest_mm
        self._travelled_mm = 0.0
        self._largest_shear_n = 0.0
        self.kinetic_nmm = 0.0
        self.rate_mm = self._floor_mm()
        self.residual_work_nmm = 0.0
        self.largest_kinetic_nmm = 0.0

    def _floor_mm(self) -> float:
        share = min(self._travelled_mm / self._full_floor_mm, 1.0)
        return self._fastest_mm * max(_FIRST_FLOOR, _FLOOR * share)

    def brake(self, remaining_mm: float, steps: int) -> None:
        """Come down to the floor by the time the push turns back."""
        self.rate_mm = min(self.rate_mm, max(self._floor_mm(), (1 - _MOST_FALL) * remaining_mm / steps))

    def observe(self, burst: Burst, travel_mm: float) -> None:
        """The residual force's work, over the travel, is the error that it makes in the load."""
        residual = abs(burst.damping_work_nmm) + abs(burst.kinetic_energy_nmm - self.kinetic_nmm)
        self.residual_work_nmm += residual
        self.kinetic_nmm = burst.kinetic_energy_nmm
        self.largest_kinetic_nmm = max(self.largest_kinetic_nmm, self.kinetic_nmm)
        self._travelled_mm += travel_mm
        self._largest_shear_n = max(self._largest_shear_n, abs(burst.base_shear_n))
        allowed = self._tolerance * self._largest_shear_n * travel_mm
        change = min(max((allowed / max(residual, 1e-30)) ** _GAIN, _MOST_FALL), _MOST_RISE)
        self.rate_mm = min(max(self.rate_mm * change, self._floor_mm()), self._fastest_mm)
