"""Surrogate models of wall capacity, with intervals."""
