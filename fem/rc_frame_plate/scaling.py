"""Response spectra, and the factor that scales a record to a hazard level."""

import numpy as np

from fem.arrays import Floats
from fem.rc_frame_plate.records import Record
from fem.rc_frame_plate.spectrum import spectral_g
from fem.rc_frame_plate.wall import FramePlateWall

SPECTRUM_DAMPING = 0.05


def response_spectrum_g(record: Record, periods_s: Floats) -> Floats:
    """Pseudo-acceleration; exact for a ground motion that is straight between its samples."""
    from scipy.signal import cont2discrete, lfilter

    # Twenty samples a period catch the peak within 1.3%; the zeros let free vibration reach it.
    parts = int(np.ceil(20 * record.step_s / periods_s.min()))
    padded = np.pad(record.acceleration_g, (1, int(periods_s.max() / record.step_s) + 1))
    ground = np.interp(np.arange(parts * len(padded)) / parts, np.arange(len(padded)), padded)
    peaks = []
    for omega in 2 * np.pi / periods_s:
        oscillator = ([omega**2], [1, 2 * SPECTRUM_DAMPING * omega, omega**2])
        numerator, denominator, _ = cont2discrete(oscillator, record.step_s / parts, "foh")
        peaks.append(np.abs(lfilter(numerator.ravel(), denominator, ground)).max())
    return np.array(peaks)


def scale_factor(wall: FramePlateWall, record: Record, level: str, period_s: float) -> float:
    """Match the spectra's geometric means over 0.2 T to 1.5 T (ASCE 7-10, 16.1.3.1), or at T."""
    spread = np.geomspace(0.2, 1.5, 40) if wall.analysis.scaling == "range" else np.ones(1)
    periods_s = period_s * spread
    target = np.array([spectral_g(wall.hazard, level, period) for period in periods_s])
    return float(np.exp(np.mean(np.log(target / response_spectrum_g(record, periods_s)))))
