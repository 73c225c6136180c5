"""Solve walls on this machine."""

import threading
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor, as_completed

from experiments.campaign.jobs import Job
from experiments.campaign.solvers import Solvers
from surrogate.dataset import Row


def solve_locally(
    jobs: Sequence[Job], time_limit_seconds: float, workers: int | None, keep: Callable[[Row], None]
) -> None:
    """Hand each row to `keep` as it arrives, one at a time. No process outlives this call."""
    solvers, stop, keeping = Solvers(), threading.Event(), threading.Lock()
    waiting = iter(list(jobs))

    def work() -> None:
        # Rows are kept here rather than in the main thread, where Ctrl-C could drop one.
        for job in waiting:
            row = solvers.solve(job, time_limit_seconds, stop.is_set)
            with keeping:
                keep(row)

    count = min(workers or _cores(), len(jobs))
    threads = ThreadPoolExecutor(count)
    try:
        for thread in as_completed([threads.submit(work) for _ in range(count)]):
            thread.result()
    finally:
        stop.set()
        threads.shutdown()
        solvers.close()


def _cores() -> int:
    from joblib import cpu_count  # heeds affinity masks and container quotas

    return cpu_count()
