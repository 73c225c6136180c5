"""Force-displacement curves and the parameters that sum them up."""
