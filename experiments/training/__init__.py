"""Fit a model, save it, track it and register it."""

from experiments.training.job import Training, train

__all__ = ["Training", "train"]
