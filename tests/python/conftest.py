"""The tests need fv on the PATH. Each runs in an empty folder, and fails if it leaves an fv process behind."""

import os
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import pytest
from samples import BOX, Launcher, arrays, dc_job

import orleans_fv

for variable in [name for name in os.environ if name == "FV" or name.startswith("FV_CLUSTER")]:
    del os.environ[variable]


@pytest.fixture(autouse=True)
def launcher(tmp_path: Path, tmp_path_factory: pytest.TempPathFactory, monkeypatch: pytest.MonkeyPatch) -> Iterator[Launcher]:
    watched = Launcher(tmp_path_factory.mktemp("fv"))
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("FV", str(watched.path))
    yield watched
    assert watched.running == []


@pytest.fixture(scope="session")
def block(tmp_path_factory: pytest.TempPathFactory) -> orleans_fv.Result:
    """The data of a box of 10 Ωm in ground of 100 Ωm."""
    job = dc_job(arrays())
    job["model"]["bodies"] = [{"box": BOX, "resistivity": 10}]
    job["survey"]["errors"] = {"relative": 0.02}
    return orleans_fv.forward(job, tmp_path_factory.mktemp("block"), threads=1, progress=False)


@pytest.fixture(scope="session")
def observed(block: orleans_fv.Result) -> Any:
    return block.data
