"""Many walls through the solver, on this machine or a cluster, without losing any."""
