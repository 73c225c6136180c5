"""Searches on a surrogate that end in a wall which the solver has confirmed."""
