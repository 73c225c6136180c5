"""Naming rows in a note."""

from collections.abc import Iterable


def some_rows(numbers: Iterable[int]) -> str:
    """`row 4`, or `12 rows (4, 7, 9, ...)`."""
    numbers = list(numbers)
    if len(numbers) == 1:
        return f"row {numbers[0]}"
    shown = ", ".join(map(str, numbers[:8])) + (", ..." if len(numbers) > 8 else "")
    return f"{len(numbers)} rows ({shown})"
