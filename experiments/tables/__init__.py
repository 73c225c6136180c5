"""Users' tables as rows for `train` and `estimate`."""
