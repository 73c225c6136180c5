"""CalculiX and this solver on the same coarse mesh, one core each.

python -m benchmarks.against_calculix ../shared/data/panels/one-storey-flat.toml
"""

import sys
import tempfile
import time
from pathlib import Path

from fem import Parameters, fit_parameters, load_wall, pushover
from tests.validation.calculix import PROGRAM, calculix_curve


def line(program: str, seconds: float, p: Parameters) -> str:
    return (
        f"| {program} | {seconds:.3g} | {p.stiffness_kn_per_mm:.1f} | {p.yield_strength_kn:.0f} "
        f"| {p.ultimate_strength_kn:.0f} | {p.energy_kj:.1f} |"
    )


def main(wall_file: str) -> None:
    wall = load_wall(wall_file)
    pushover(wall, "coarse", threads=1)  # compiles, or loads the kernels
    start = time.perf_counter()
    ours = pushover(wall, "coarse", threads=1)
    our_seconds = time.perf_counter() - start
    with tempfile.TemporaryDirectory() as folder:
        start = time.perf_counter()
        theirs = fit_parameters(calculix_curve(wall, "coarse", Path(folder)))
        their_seconds = time.perf_counter() - start
    print("| Program | Time, s | K, kN/mm | Fy, kN | Fu, kN | E, kJ |\n|---|---|---|---|---|---|")
    print(line("shearwall", our_seconds, ours.parameters))
    print(line("CalculiX", their_seconds, theirs))
    print(f"{ours.elements} elements: {their_seconds / our_seconds:.0f} times faster")


if __name__ == "__main__":
    if PROGRAM is None or len(sys.argv) != 2:
        sys.exit("give a wall file, and put CalculiX (ccx) on PATH")
    main(sys.argv[1])
