from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.optimize import approx_fprime

from surrogate.domain import fit_span
from surrogate.regression.conformal import calibrate
from surrogate.regression.examples import Examples
from surrogate.regression.folds import make_folds
from surrogate.regression.gaussian_process_fit import Sample, fit_process, negative_log_posterior
from surrogate.regression.learner_fit import FitOptions, fit_learner
from surrogate.regression.network import NetworkSettings
from surrogate.regression.network_fit import fit_ensembles
from surrogate.sensitivity import sobol_indices


def sample_of(inputs, outputs, sources=None, kinds=None):
    zeros = np.zeros(len(inputs), dtype=int)
    sources, kinds = (zeros if v is None else v for v in (sources, kinds))
    outputs = outputs.reshape(len(inputs), -1)
    return Sample(inputs, outputs, sources, kinds, sources.max() + 1, kinds.max() + 1)


def examples_of(features, target):
    zeros, names = np.zeros(len(target), dtype=int), tuple("abcdefgh"[: features.shape[1]])
    values = target[:, None]
    ones, logged = np.ones_like(values), np.array([False])
    return Examples(names, ("y",), ("s",), ("k",), features, values, ones, logged, zeros, zeros)


def test_gradient_matches_finite_differences():
    random = np.random.default_rng(0)
    rows = np.arange(30)
    sample = sample_of(random.normal(size=(30, 3)), random.normal(size=(30, 2)), rows % 3, rows % 2)
    logs = random.normal(-1, 0.5, 3 + 2 + 2 + 2)
    numerical = approx_fprime(logs, lambda x: negative_log_posterior(x, sample)[0], 1e-6)
    assert negative_log_posterior(logs, sample)[1] == pytest.approx(numerical, rel=1e-3, abs=1e-4)


def test_posterior_matches_scikit_learn():
    from sklearn.gaussian_process import GaussianProcessRegressor
    from sklearn.gaussian_process.kernels import Matern

    random = np.random.default_rng(1)
    inputs, queries = random.normal(size=(60, 3)), random.normal(size=(20, 3))
    outputs = np.sin(2 * inputs[:, 0]) + inputs[:, 1] ** 2 + 0.1 * random.normal(size=60)
    process = fit_process(sample_of(inputs, outputs), np.arange(60)).process
    kernel = process.signal * Matern(np.sqrt(5) / process.stretch, nu=2.5)
    theirs = GaussianProcessRegressor(kernel, alpha=process.noise[0], optimizer=None)
    mean, deviation = theirs.fit(inputs, outputs - outputs.mean()).predict(queries, return_std=True)
    ours = process.predict(queries, inputs)
    assert ours[0][:, 0] == pytest.approx(mean + outputs.mean(), abs=1e-4)
    assert np.sqrt(ours[1]) == pytest.approx(deviation, rel=1e-2)
    assert process.stretch[2] < 0.2 * process.stretch[:2].min()  # the third input is idle


def test_noise_is_learned_for_each_kind():
    random = np.random.default_rng(2)
    inputs, kinds = random.uniform(-2, 2, (240, 1)), np.arange(240) % 2
    outputs = np.sin(inputs[:, 0]) + np.where(kinds, 0.2, 0.02) * random.normal(size=240)
    process = fit_process(sample_of(inputs, outputs, kinds=kinds), np.arange(240)).process
    assert np.sqrt(process.noise[:2]) == pytest.approx([0.02, 0.2], rel=0.2)


def test_each_ensemble_learns_only_its_own_rows():
    inputs = np.linspace(-2, 2, 60)[:, None]
    left = np.where(inputs < 0, np.sin(2 * inputs), np.nan)
    first, second = fit_ensembles(inputs, [np.sin(2 * inputs), left], NetworkSettings(members=2), 0)
    assert first.predict(inputs)[0] == pytest.approx(np.sin(2 * inputs), abs=0.1)
    errors = np.abs(second.predict(inputs)[0] - np.sin(2 * inputs))
    assert errors[:30].max() < 0.1 < 0.5 < errors[30:].max()


def test_a_held_out_value_has_no_say_in_its_own_prediction():
    features = np.random.default_rng(3).random((20, 2))
    examples, options = examples_of(features, features.sum(axis=1)), FitOptions()
    changed = examples.targets.copy()
    changed[7] += 5
    before, after = (
        fit_learner(rows, options) for rows in (examples, replace(examples, targets=changed))
    )
    assert after.held_out.value[7] == pytest.approx(before.held_out.value[7], abs=0.03)
    assert np.abs(after.held_out.value - before.held_out.value).max() > 0.1


@given(st.integers(0, 1000))
def test_folds_keep_repeats_together_whatever_the_order(seed):
    random = np.random.default_rng(seed)
    examples = examples_of(np.repeat(random.random((10, 2)), 2, axis=0), random.random(20))
    fold, shuffle = make_folds(examples, 0).fold, random.permutation(20)
    assert (fold[::2] == fold[1::2]).all()
    assert np.bincount(fold).tolist() == [4] * 5
    assert (make_folds(examples.take(shuffle), 0).fold == fold[shuffle]).all()


@pytest.mark.parametrize("rows", [6, 12, 48, 400])
def test_intervals_cover_new_errors_at_any_sample_size(rows):
    random, covered = np.random.default_rng(rows), []
    for _ in range(300):
        kinds, spreads = np.arange(rows + 50) % 2, random.uniform(1, 5, rows + 50)
        errors = spreads * (1 + kinds) * random.standard_t(8, rows + 50)
        factors = calibrate(errors[:rows], spreads[:rows], kinds[:rows], 2)
        covered.append((np.abs(errors) <= factors[kinds] * spreads)[rows:].mean())
    assert 0.885 <= np.mean(covered) <= 0.95


def test_a_range_reaches_its_bounds_and_little_further():
    from scipy.stats import qmc

    for seed in range(20):
        span = fit_span(1 + 5 * qmc.Sobol(1, rng=seed).random(512)[:, 0])
        assert 0.9 < span.least <= 1 and 6 <= span.most < 6.1
    storeys = fit_span(np.tile([1.0, 2, 3, 4], 20))
    assert (storeys.least, storeys.most) == pytest.approx((1, 4), abs=1e-4)


def test_sobol_indices_of_the_ishigami_function():
    def ishigami(points):
        x, y, z = (np.pi * (2 * points - 1)).T
        return (np.sin(x) + 7 * np.sin(y) ** 2 + 0.1 * z**4 * np.sin(x))[:, None]

    base = 0.5 * (1 + 0.1 * np.pi**4 / 5) ** 2, 49 / 8, 0.01 * np.pi**8 * 8 / 225
    by_x, by_y, by_xz = np.array(base) / sum(base)
    indices = sobol_indices(ishigami, "xyz", ["f"], 2048)["f"].values()
    assert [i.first_order for i in indices] == pytest.approx([by_x, by_y, 0], abs=0.02)
    assert [i.total for i in indices] == pytest.approx([by_x + by_xz, by_y, by_xz], abs=0.02)
