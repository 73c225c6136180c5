"""Regressors that know arrays, not walls. Fitted ones predict with NumPy alone."""
