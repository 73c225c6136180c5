"""The cyclic loading history of ATC-24 (Applied Technology Council, 1992)."""


def atc24_peaks(yield_mm: float, limit_mm: float) -> tuple[float, ...]:
    """Displacement peaks, positive then negative for each cycle, up to `limit_mm`.

    Three cycles each at 0.5, 0.75, 1, 2 and 3 times the yield displacement, then two at each
    further multiple. The limit itself is the last amplitude.
    """
    amplitudes: list[float] = []
    multiples = [0.5, 0.75, *range(1, int(limit_mm / yield_mm) + 2)]
    for multiple in multiples:
        amplitudes += [min(multiple * yield_mm, limit_mm)] * (3 if multiple <= 3 else 2)
        if amplitudes[-1] >= limit_mm:
            break
    return tuple(sign * amplitude for amplitude in amplitudes for sign in (1, -1))
