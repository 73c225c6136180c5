"""Real drivers and workers, stopped in every way."""

import json
import os
import signal

import pytest

from surrogate.dataset import read_dataset

resource = pytest.importorskip("resource", reason="needs POSIX")


def assert_resumes(toy, shearwall, arguments, kept):
    sizes = {row.wall["size"] for row in read_dataset(toy.data)}
    assert len(sizes) == kept
    before = len(toy.log())
    toy.open_gate()
    result = shearwall(*arguments).json
    assert (result["finished"], result["reused"], result["failed"]) == (8 - kept, kept, 0)
    assert not sizes & set(toy.solved_sizes()[before:])
    assert not list(toy.data.rglob(".partial*"))


def test_a_killed_driver_leaves_no_worker_and_no_lock(toy, shearwall):
    arguments = toy.arguments(8, "gated")
    driver = toy.drive(arguments)
    toy.wait_for_the_gate()
    driver.kill()
    toy.wait_for_no_solvers()
    (next(toy.data.glob("rows/*")) / ".partial-0123.gz").write_bytes(b"\x1f\x8b half")
    assert_resumes(toy, shearwall, arguments, kept=4)


def test_ctrl_c(toy, shearwall):
    arguments = toy.arguments(8, "gated")
    driver = toy.drive(
        arguments,
        start_new_session=True,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    )
    toy.wait_for_the_gate()
    os.killpg(driver.pid, signal.SIGINT)
    out, err = driver.communicate()
    assert (driver.returncode, out) == (130, "")
    assert "finished walls are kept" in err and "Traceback" not in err
    toy.wait_for_no_solvers()
    assert_resumes(toy, shearwall, arguments, kept=4)


@pytest.mark.skipif(not hasattr(resource, "prlimit"), reason="needs Linux's prlimit")
def test_a_disk_that_fills_up(toy, shearwall):
    arguments = toy.arguments(8, "gated")
    driver = toy.drive(arguments)
    toy.wait_for_the_gate()
    resource.prlimit(driver.pid, resource.RLIMIT_FSIZE, (100, 100))  # less than a row
    toy.open_gate()
    _, err = driver.communicate()
    assert driver.returncode == 1
    assert "free some space" in err and "Traceback" not in err
    assert not list(toy.data.rglob(".partial*"))
    toy.wait_for_no_solvers()
    assert_resumes(toy, shearwall, arguments, kept=4)


def test_a_killed_worker_and_a_second_campaign_on_the_folder(toy):
    first = toy.drive(toy.arguments(8, "gated"))
    toy.wait_for_the_gate()
    second = toy.drive(toy.arguments(10, "gated"))
    assert "waiting for another campaign" in second.stderr.readline()
    interrupted_size, pid = toy.log()[-1]
    os.kill(int(pid), signal.SIGKILL)
    toy.wait_until(lambda: len(toy.log()) == 7)
    toy.open_gate()

    results = [json.loads(driver.communicate()[0]) for driver in (first, second)]
    assert [(result["finished"], result["reused"]) for result in results] == [(8, 0), (2, 8)]
    stored = [row.wall["size"] for row in read_dataset(toy.data)]
    assert sorted(toy.solved_sizes()) == sorted([*stored, float(interrupted_size)])
