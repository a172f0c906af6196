import html
import json
import re
import subprocess
import sys
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
import pytest
from samples import NODES, arrays, dc_job, in_box

import orleans_fv

CENTRES = np.meshgrid(*[(NODES[axis][1:] + NODES[axis][:-1]) / 2 for axis in "xyz"], indexing="ij")
HALF_SPACE = {"layers": [{"top": 0, "resistivity": np.float32(100)}]}


def test_an_array_on_a_mesh_gives_the_data_of_the_same_box(observed: Any) -> None:
    inside = in_box(*CENTRES)
    job = dc_job(observed, model={"resistivity": np.where(inside, 10, 100), "chargeability": np.full(inside.size, 0.1)})
    job["survey"] = [job["survey"], {"method": "ip", "data": arrays()}]

    result = orleans_fv.forward(job, threads=1, memory=1e9)

    dc, ip = result.surveys
    np.testing.assert_allclose(dc["value"], observed["value"], rtol=1e-6)
    np.testing.assert_allclose(ip["value"], 100, rtol=1e-4)
    assert len(result.data) == 2 * len(observed) and result.data["bx"].isna().all()
    assert result.model is None
    assert result.folder.parent == Path.cwd() / "results"


def test_names_stay_text_and_a_sounding_has_the_impedance_of_a_half_space() -> None:
    names = ["007", "NA", "=1+1", "Ås, 'north' 𝛀"]
    table = pd.DataFrame(
        [(name, 100.0 * i, 0, 0, frequency, "zxy", "0012") for i, name in enumerate(names) for frequency in (1, 10)],
        columns=["station", "east", "north", "elevation", "frequency", "component", "logger"]).set_index("station")
    job = {"model": HALF_SPACE, "survey": {"method": "mt", "data": table}}

    result = orleans_fv.forward(job, "out", threads=1)

    assert list(result.data["station"]) == list(table.index) and set(result.data["logger"]) == {"0012"}
    assert "'=1+1" in (result.folder / "data.csv").read_text()
    expected = np.sqrt(2j * np.pi * table["frequency"].to_numpy() * 4e-7 * np.pi * 100)
    np.testing.assert_allclose(result.data["real"] + 1j * result.data["imag"], expected, rtol=0.01)
    grid = result.to_xarray()
    assert grid["real"].dims == ("station", "frequency", "component")
    assert grid["real"].sel(station="NA", frequency=10).item() == result.data["real"][3]


def test_a_job_file_inverts_as_with_the_command(observed: Any) -> None:
    Path("site").mkdir()
    observed.to_csv("site/observed.csv", index=False)
    job = dc_job("observed.csv", mesh={"accuracy": "coarse", "check": False}, inversion={"dimensions": 2, "appraise": False})
    Path("site/job.yaml").write_text(json.dumps(job))
    seen: list[orleans_fv.Progress] = []

    result = orleans_fv.invert(Path("site/job.yaml"), threads=1, progress=seen.append)
    subprocess.run(["fv", "invert", "site/job.yaml", "-o", "command", "--threads", "1"], check=True)

    assert result.folder == Path.cwd() / "site/results"
    assert all((result.folder / name).read_bytes() == Path("command", name).read_bytes() for name in ("data.csv", "model.csv"))
    assert result.rms == pytest.approx(np.sqrt(np.mean(((result.data["value"] - observed["value"]) / observed["std"]) ** 2)))
    assert seen[-1].iterations[0].rms == pytest.approx(result.summary["iterations"][0]["rms"])
    assert result.to_xarray()["resistivity"].dims == ("line", "distance", "depth")
    assert "RMS" in repr(result)


def test_a_design_chooses_its_budget_from_electrodes_in_a_frame() -> None:
    electrodes = pd.DataFrame({"x": np.arange(6) * 5.0, "y": 0, "z": 0})
    survey = {"method": "dc", "electrodes": electrodes, "array": "dipole-dipole", "errors": {"relative": 0.02}}
    design = {"budget": np.int64(3), "region": {"x": np.array([0, 25]), "y": (-np.inf, np.inf), "z": (-8, 0)}, "blocks": [3, 1, 2]}

    result = orleans_fv.design({"mesh": {"accuracy": "coarse"}, "model": HALF_SPACE, "survey": survey, "design": design}, threads=1)

    assert len(result.survey) == 3 and set(result.survey["ax"]) <= set(electrodes["x"])
    assert result.table("gain")["gain"].iloc[0] > 0 and result.rms is None


def test_a_study_without_pandas_gives_structured_arrays(monkeypatch: pytest.MonkeyPatch) -> None:
    survey = {
        "method": "fdem",
        "sources": {"name": ["01", "02"], "type": "magnetic-dipole", "x": [0, 5], "y": 0, "z": 1, "direction": "z", "moment": 1},
        "receivers": np.array([[40, 0, 1], [80, 0, 1]]),
        "frequencies": np.array([1e3]),
        "components": ["hz"],
        "errors": {"relative": 0.01},
    }
    model = {"layers": [{"top": 0, "resistivity": 100}, {"top": -20, "resistivity": "$basement"}]}
    study = {"parameters": {"basement": np.array([100, 1])}, "background": HALF_SPACE}

    result = orleans_fv.study({"model": model, "survey": survey, "study": study, "mesh": {"accuracy": "coarse"}}, threads=1)

    assert result.to_xarray()["detectability"].sizes == {"basement": 2, "source": 2, "place": 2, "frequency": 1, "component": 1}
    modules: dict[str, Any] = sys.modules
    monkeypatch.setitem(modules, "pandas", None)
    table = result.detectability
    assert isinstance(table, np.ndarray) and set(table["source"]) == {"01", "02"}
    assert table["detectability"][table["basement"] == 100].max() < 1e-3 < 1 < table["detectability"].max()


def test_a_plan_has_the_figures_of_its_text_and_warns_at_the_callers_line(observed: Any) -> None:
    x, y = np.meshgrid(NODES["x"], NODES["y"])
    job = dc_job(Path("observed.csv"), mesh={"type": "tensor", "accuracy": "coarse"})
    job["model"] = {"layers": [{"resistivity": 100}], "topography": np.c_[x.ravel(), y.ravel(), 0.2 * (x - x.mean()).ravel()]}
    job["survey"]["elevation"] = "relative"
    observed.to_csv("observed.csv", index=False)

    with pytest.warns(orleans_fv.FvWarning) as caught:
        plan = orleans_fv.plan(job, threads=1)

    assert [str(one.message) for one in caught] == plan.warnings and caught[0].filename == __file__
    assert plan.command == "invert" and f"{plan.free_cells:,} free cells" in str(plan)
    assert all(unit["name"] in plan.text and f"{plan.meshes[unit['mesh']]['cells']:,}" in plan.text for unit in plan.units)
    assert f"about {np.ceil(plan.bytes / 1e6):.0f} MB" in plan.text and plan.seconds > 0
    assert [path.name for path in Path().iterdir()] == ["observed.csv"]


def test_the_report_is_whole_in_a_frame_that_cannot_reach_the_notebook(block: orleans_fv.Result) -> None:
    frame = re.fullmatch(r'<iframe [^<>]*sandbox="([^"]*)"[^<>]* srcdoc="([^"<>]*)"></iframe>', block._repr_html_())

    assert frame is not None and frame[1].split() == ["allow-scripts", "allow-downloads"]
    assert frame[2].isascii() and html.unescape(frame[2]) == (block.folder / "report.html").read_text(encoding="utf-8")
