"""Where a model's rows came from, and how well it predicted them."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Offset:
    """How far a source lies above the reference; a log ratio for a logged target."""

    value: float
    standard_error: float


@dataclass(frozen=True)
class Source:
    name: str
    rows: int
    offsets: dict[str, Offset]  # by target; empty for the reference, which comes first


@dataclass(frozen=True)
class Provenance:
    data_hash: str
    sources: tuple[Source, ...]
    scores: dict[str, dict[str, dict[str, float]]]  # target, candidate, measure
    notes: tuple[str, ...]  # every row or column that was merged, flagged or left out
