import contextlib
import os
import shutil
import signal
import socket
import subprocess
from collections.abc import Iterator
from typing import Any

import numpy as np
import pytest
from samples import NODES, Launcher, dc_job, in_box, wait_until

import orleans_fv
from orleans_fv._process import Process


def joint_job(observed: Any) -> dict[str, Any]:
    """Real data beside complex ones, and a real MT datum among those, in a region with a mask."""
    mesh = {**NODES, "z": np.append(NODES["z"], [10, 60, 400])}
    mt = {
        "station": "s", "east": NODES["x"][6] + 3, "north": NODES["y"][4] + 2, "elevation": 0, "frequency": [1e3, 1e3, 1e4],
        "component": ["zxy", "rhoyx", "zyx"], "real": [0.6, 90, -2], "imag": [0.7, None, -1.9], "std": [0.03, 5, 0.1],
    }
    mask = np.ones([mesh[axis].size - 1 for axis in "xyz"], bool)
    mask[:2] = False
    job = dc_job(observed, mesh=mesh, solver={"type": "direct"}, inversion={"region": {"z": [-45, 0]}, "mask": mask})
    return {**job, "survey": [job["survey"], {"method": "mt", "data": mt}]}


def check_derivatives(forward: orleans_fv.Operator) -> None:
    assert forward.std is not None
    random = np.random.default_rng(1)
    model = forward.start + 0.3 * random.standard_normal(forward.shape[1])
    v, w = random.standard_normal(forward.shape[1]), random.standard_normal(forward.shape[0]) / forward.std
    data, jacobian = forward.predict(model), forward.jacobian(model)
    image = jacobian @ v

    assert w @ image == pytest.approx(v @ (jacobian.T @ w), rel=1e-6)
    remainders = [np.linalg.norm((forward.predict(model + h * v) - data - h * image) / forward.std) for h in (0.1, 0.05, 0.025)]
    np.testing.assert_allclose(-np.diff(np.log2(remainders)), 2, atol=0.1)

    # Other models have been solved since, and the Jacobian is still that of its own.
    np.testing.assert_allclose(jacobian @ np.c_[v, -2 * v], np.c_[image, -2 * image], rtol=1e-6)


@pytest.fixture(scope="module")
def embedded(observed: Any) -> Iterator[orleans_fv.Operator]:
    with orleans_fv.open(joint_job(observed), threads=1) as forward:
        yield forward


@pytest.fixture
def two_silos() -> Iterator[orleans_fv.Cluster]:
    if shutil.which("redis-server") is None and "FV_REQUIRE_TOOLS" not in os.environ:
        pytest.skip("redis-server is not installed")
    with socket.create_server(("127.0.0.1", 0)) as probe:
        port = probe.getsockname()[1]
    with contextlib.ExitStack() as stack, open("cluster.log", "w+b") as log:
        silo = ["fv", "silo", "--cluster", f"127.0.0.1:{port}", "--cluster-name", "python", "--threads", "1", "--memory", "1GB"]
        for command in (["redis-server", "--bind", "127.0.0.1", "--port", str(port), "--save", ""], silo, silo):
            stack.callback(stack.enter_context(subprocess.Popen(command, stdout=log, stderr=log)).kill)
        wait_until(lambda: os.pread(log.fileno(), 100_000, 0).count(b"ready on") == 2, "both silos joined")
        yield orleans_fv.Cluster(f"127.0.0.1:{port}", name="python", wait=30)


def test_the_jacobian_passes_adjoint_and_taylor_tests(embedded: orleans_fv.Operator) -> None:
    check_derivatives(embedded)


def test_it_has_the_jobs_data_region_and_mask(embedded: orleans_fv.Operator, observed: Any) -> None:
    assert embedded.observed is not None and embedded.std is not None and embedded.mesh is not None
    assert list(embedded.observed) == [*observed["value"], 0.6, 0.7, 90, -2, -1.9]
    assert list(embedded.std) == [*observed["std"], 0.03, 0.03, 5, 0.1, 0.1]
    assert embedded.shape == (15, 11 * 8 * 4)
    np.testing.assert_allclose(embedded.start, np.log(0.01))
    assert embedded.volumes.sum() == pytest.approx((NODES["x"][-1] - NODES["x"][2]) * np.ptp(NODES["y"]) * 45)

    i, _, k = np.unravel_index(embedded.cells, [embedded.mesh[axis].size - 1 for axis in "xyz"], order="F")
    np.testing.assert_allclose(embedded.centres[:, 0], (NODES["x"][i] + NODES["x"][i + 1]) / 2, rtol=1e-12)
    np.testing.assert_allclose(embedded.centres[:, 2], (NODES["z"][k] + NODES["z"][k + 1]) / 2)


def test_a_model_by_cell_centres_gives_the_data_of_a_forward_run(observed: Any, launcher: Launcher) -> None:
    with orleans_fv.open(dc_job(observed.drop(columns=["value", "std"]), inversion={"region": {"z": [-20, 0]}}), threads=1) as forward:
        data = forward.predict(np.where(in_box(*forward.centres.T), np.log(0.1), forward.start))

    np.testing.assert_allclose(data, observed["value"], rtol=1e-6)
    assert forward.observed is None and forward.centres[:, 2].min() == -15
    assert len(launcher.started) == 1 and os.listdir() == []
    with pytest.raises(orleans_fv.InputError, match="closed"):
        forward.predict(forward.start)


def test_it_outlives_a_bad_model_and_an_interrupt(embedded: orleans_fv.Operator, monkeypatch: pytest.MonkeyPatch) -> None:
    before = embedded.predict(embedded.start)
    with pytest.raises(orleans_fv.InputError, match="Give a vector of 352 real numbers"):
        embedded.predict(embedded.start[1:])
    with pytest.raises(orleans_fv.InputError, match="finite"):
        embedded.predict(embedded.start * np.nan)

    def interrupted(_: Process) -> None:
        monkeypatch.undo()
        signal.raise_signal(signal.SIGINT)

    monkeypatch.setattr(Process, "receive", interrupted)
    with pytest.raises(KeyboardInterrupt):
        embedded.predict(embedded.start + 1)

    np.testing.assert_allclose(embedded.predict(embedded.start), before, rtol=1e-5)


def test_two_silos_give_the_same_operator_and_run(two_silos: orleans_fv.Cluster, embedded: orleans_fv.Operator, observed: Any) -> None:
    expected = embedded.predict(embedded.start)
    with orleans_fv.open(joint_job(observed), cluster=two_silos) as forward:
        check_derivatives(forward)
        np.testing.assert_allclose(forward.predict(forward.start), expected, rtol=1e-5)

    result = orleans_fv.forward(joint_job(observed), cluster=two_silos)

    np.testing.assert_allclose(result.surveys[0]["value"], expected[:len(observed)], rtol=1e-5)
    assert (result.folder / ".state/current/ticket.msgpack").exists()
