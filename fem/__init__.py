"""Describe a wall, size its frame, mesh it, push it, and reduce the curve to parameters."""
