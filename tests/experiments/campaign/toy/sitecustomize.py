"""Makes the toy family known to every Python process that has this folder on PYTHONPATH."""

from fem import walls

walls._FAMILY_MODULES["toy"] = "toy_family"
