"""Gaussian processes, a network ensemble and their blend behind one `predict`."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from fem.arrays import Floats, Ints
from surrogate.regression.examples import Examples
from surrogate.regression.gaussian_process import GaussianProcess
from surrogate.regression.network import NetworkEnsemble, NetworkSettings
from surrogate.regression.scaling import Scaling

NETWORK_SHARE = {"gp": 0.0, "network": 1.0, "blend": 0.5}
CHUNK_ROWS = 1024


@dataclass(frozen=True, eq=False)
class Prediction:
    """Arrays of (rows, targets). The spread is uncalibrated, and relative for a logged target."""

    value: Floats
    spread: Floats
    reducible: Floats  # the part of the spread that more rows would shrink


@dataclass(frozen=True, eq=False)
class Learner:
    examples: Examples
    held_out: Floats  # (rows, targets): each row as predicted by fits that never saw it
    scaling: Scaling
    marked_sources: Ints  # those with rows enough to differ from the reference by a function
    processes: tuple[GaussianProcess, ...]
    network: NetworkEnsemble
    settings: NetworkSettings
    chosen: tuple[str, ...]  # a key of NETWORK_SHARE for each target

    @cached_property
    def training(self) -> Floats:
        examples = self.examples
        return regressor_inputs(
            self.scaling, self.marked_sources, examples.features, examples.sources
        )

    def inputs(self, features: Floats) -> Floats:
        """Regressor inputs that ask for the reference source."""
        reference = np.zeros(len(features), dtype=int)
        return regressor_inputs(self.scaling, self.marked_sources, features, reference)

    def predict(self, features: Floats, baseline: Floats, kinds: Ints) -> Prediction:
        """(rows, features), (rows, targets), (rows,); -1 is an unseen kind."""
        mean, variance = np.empty(baseline.shape), np.empty(baseline.shape)
        for start in range(0, len(features), CHUNK_ROWS):
            rows = slice(start, start + CHUNK_ROWS)
            mean[rows], variance[rows] = self._chunk(self.inputs(features[rows]))
        noise = np.column_stack([process.noise[kinds] for process in self.processes])
        value = self.examples.natural(mean, baseline)
        return Prediction(value, np.sqrt(variance + noise), np.sqrt(variance))

    def _chunk(self, inputs: Floats) -> tuple[Floats, Floats]:
        parts = [process.predict(inputs, self.training) for process in self.processes]
        process = np.hstack([mean for mean, _ in parts]), np.column_stack([v for _, v in parts])
        share = np.array([NETWORK_SHARE[name] for name in self.chosen])
        return blend(process, self.network.predict(inputs), share) if share.any() else process


def blend(
    process: tuple[Floats, Floats], network: tuple[Floats, Floats], share: Floats | float
) -> tuple[Floats, Floats]:
    """Mean and variance. The process's variance always counts: only it knows where rows are."""
    return process[0] + share * (network[0] - process[0]), process[1] + share * network[1]


def regressor_inputs(scaling: Scaling, marked: Ints, features: Floats, sources: Ints) -> Floats:
    return np.hstack([scaling.apply(features), sources[:, None] == marked])
