import json
import subprocess
from pathlib import Path
from typing import Any

import numpy as np
import pytest
from samples import NODES, Launcher, arrays, dc_job

import orleans_fv

SHAPE = tuple(NODES[axis].size - 1 for axis in "xyz")


def with_gap() -> Any:
    values = np.full(SHAPE, 100.0)
    values[3, 2, 1] = np.nan
    return values


@pytest.mark.parametrize(("sections", "message"), [
    ({"model": {"layers": [{"top": 0, "resistivity": 1}, {"top": -5, "resistivty": 1}]}},
     "job['model']['layers'][1]['resistivty']: unknown key 'resistivty'"),
    ({"survey": {"method": "dc", "data": {**arrays(), "az": [0, 0, "deep"] + [0] * 7}}}, "job['survey']['data'] at index 2: "),
    ({"model": {"resistivity": with_gap()}}, "job['model']['resistivity'][3, 2, 1]: the resistivity is 'nan'"),
    ({"model": {"resistivity": np.ones(SHAPE).T}}, "job['model']['resistivity'] has the shape (6, 8, 13), but its mesh has (13, 8, 6)"),
    ({"model": {"resistivity": np.ones(SHAPE, complex)}}, "job['model']['resistivity'] is no array of real numbers"),
    ({"model": {"resistivity": np.ones(SHAPE)}, "mesh": None}, "job['model']['resistivity'] is an array, which needs its mesh"),
    ({"mesh": {**NODES, "z": NODES["z"][::-1]}}, "Give two or more nodes in ascending order"),
    ({"survey": {"method": "dc", "data": {"ax": [0, 1], "mx": [1]}}}, "job['survey']['data'] has columns of different lengths"),
    ({"inversion": {"target": {1}}}, "job['inversion']['target'] is {1}, which a job cannot hold"),
])
def test_a_mistake_in_a_dict_is_named_by_its_keys(sections: dict[str, Any], message: str) -> None:
    with pytest.raises(orleans_fv.InputError) as caught:
        orleans_fv.forward(dc_job(arrays(), **sections))

    assert message in str(caught.value)
    assert list(Path().iterdir()) == []


def test_options_are_checked_by_the_command() -> None:
    with pytest.raises(orleans_fv.InputError, match="--memory is 'plenty'. Give a size with a unit"):
        orleans_fv.plan("job.yaml", memory="plenty")


def test_results_that_cannot_be_written_are_a_failure_and_a_changed_job_needs_a_restart() -> None:
    Path("out/data.csv").mkdir(parents=True)
    with pytest.raises(orleans_fv.ComputationError, match="data.csv"):
        orleans_fv.forward(dc_job(arrays()), "out", threads=1)
    Path("out/data.csv").rmdir()

    changed = dc_job({**arrays(), "ay": NODES["y"][5]})
    with pytest.raises(orleans_fv.InputError, match="--restart"):
        orleans_fv.forward(changed, "out", threads=1)
    assert (orleans_fv.forward(changed, "out", restart=True, threads=1).data["ay"] == NODES["y"][5]).all()


def test_another_protocol_is_refused_with_the_remedy(monkeypatch: pytest.MonkeyPatch) -> None:
    monkeypatch.setattr("orleans_fv._session.PROTOCOL", 99)

    with pytest.raises(orleans_fv.InstallationError, match=f"fv {orleans_fv.__version__} speaks protocol 1, .* 99. Install the fv"):
        orleans_fv.plan("job.yaml")


def test_a_line_that_is_no_message_is_answered_with_an_error() -> None:
    ended = subprocess.run(["fv", "serve"], input=b"invert job.yaml\n", capture_output=True)

    assert ended.returncode == 2 and json.loads(ended.stdout)["kind"] == "input"


def test_an_fv_that_cannot_serve_is_told_from_one_that_crashes(tmp_path: Path) -> None:
    with pytest.raises(orleans_fv.InstallationError, match="(?s)exit code 2. no such command.*dotnet tool install"):
        orleans_fv.plan("job.yaml", fv=Launcher(tmp_path, "sh -c 'echo no such command >&2; exit 2'").path)
    with pytest.raises(orleans_fv.ComputationError, match="exit code -9"):
        orleans_fv.plan("job.yaml", fv=Launcher(tmp_path, "sh -c 'kill -9 $$'").path)


def test_fv_is_sought_in_the_folder_of_dotnets_tools(tmp_path: Path, monkeypatch: pytest.MonkeyPatch) -> None:
    with pytest.raises(orleans_fv.InstallationError, match="The argument fv names 'absent'"):
        orleans_fv.plan("job.yaml", fv="absent")
    monkeypatch.delenv("FV")
    monkeypatch.setenv("PATH", str(tmp_path))
    monkeypatch.setenv("HOME", str(tmp_path))
    with pytest.raises(orleans_fv.InstallationError, match="neither on the PATH .*dotnet tool install"):
        orleans_fv.plan("job.yaml")

    Path(".dotnet/tools").mkdir(parents=True)
    Path(".dotnet/tools/fv").symlink_to(Launcher(tmp_path, "/bin/sh -c 'exit 7'").path)
    with pytest.raises(orleans_fv.InstallationError, match=r"(?s)\.dotnet/tools/fv serve.*exit code 7"):
        orleans_fv.plan("job.yaml")
