import pickle
import signal
import subprocess
import sys
import threading
from pathlib import Path
from typing import Any

import pytest
from samples import Launcher, dc_job, in_box, wait_until

import orleans_fv

# Sends a signal to its whole process group, as a terminal does, once the inversion has taken a step.
SCRIPT = """
import os, pickle, sys, orleans_fv
def stop(progress):
    if len(progress.iterations) > 1:
        os.killpg(0, int(sys.argv[1]))
orleans_fv.invert(pickle.load(sys.stdin.buffer), "out", threads=1, progress=stop)
"""


@pytest.fixture(autouse=True)
def hear_interrupts() -> None:
    """A shell's background job starts with Ctrl-C ignored, and would pass that on to its children."""
    signal.signal(signal.SIGINT, signal.default_int_handler)


def endless(observed: Any, iterations: int = 10_000) -> dict[str, Any]:
    """An inversion that is far from its target for as long as a test lasts."""
    inversion = {"iterations": iterations, "target": 1e-12, "optimiser": "lbfgs", "region": {"z": [-45, 0]}, "appraise": False}
    return dc_job(observed.to_dict("list"), inversion=inversion)


def signalled(observed: Any, number: int) -> "subprocess.CompletedProcess[bytes]":
    return subprocess.run(
        [sys.executable, "-c", SCRIPT, str(number)], input=pickle.dumps(endless(observed)), capture_output=True, start_new_session=True)


def test_a_notebooks_interrupt_keeps_the_checkpoints_for_the_next_call(observed: Any, launcher: Launcher) -> None:
    def interrupt(progress: orleans_fv.Progress) -> None:
        if len(progress.iterations) > 2:
            signal.raise_signal(signal.SIGINT)

    with pytest.raises(KeyboardInterrupt, match="The same command resumes"):
        orleans_fv.invert(endless(observed), "out", threads=1, progress=interrupt)
    assert launcher.running == [] and not Path("out/summary.json").exists()

    # Afresh, no iterations would leave only the start.
    result = orleans_fv.invert(endless(observed, iterations=0), "out", threads=1)

    assert len(result.summary["iterations"]) > 1
    grid = result.to_xarray()["resistivity"]
    assert grid.sizes == {"x": 13, "y": 8, "z": 4}
    assert grid.where(in_box(grid.x, grid.y, grid.z)).min() < 90


def test_a_terminals_interrupt_stops_fv_in_good_order(observed: Any) -> None:
    ended = signalled(observed, signal.SIGINT)

    assert ended.returncode == -signal.SIGINT
    assert b"KeyboardInterrupt: 'fv results out' writes the newest model" in ended.stderr


def test_fv_ends_when_python_is_killed(observed: Any, launcher: Launcher) -> None:
    assert signalled(observed, signal.SIGKILL).returncode == -signal.SIGKILL

    wait_until(lambda: launcher.started and not launcher.running, "fv ended")
    assert not Path("out/summary.json").exists()


def test_a_second_interrupt_ends_an_fv_that_does_not_stop(tmp_path: Path) -> None:
    heard = tmp_path / "heard"
    heard.touch()
    stuck = Launcher(tmp_path, f"sh -c 'exec 3>&1; exec cat >>{heard}'")

    def interrupt_twice() -> None:
        for request in ("start", "cancel"):
            wait_until(lambda: request in heard.read_text(), f"'{request}' was sent")
            signal.pthread_kill(threading.main_thread().ident or 0, signal.SIGINT)

    user = threading.Thread(target=interrupt_twice)
    user.start()
    with pytest.raises(KeyboardInterrupt):
        orleans_fv.forward("job.yaml", fv=stuck.path)
    user.join()

    assert stuck.started and not stuck.running and "close" not in heard.read_text()
