"""The commands of fv as functions."""

import os
from pathlib import Path
from typing import Literal, Protocol

from ._jobs import Job, JobLike
from ._operator import Operator
from ._options import Cluster, PathLike, options, resource_options
from ._progress import Display, ProgressOption
from ._results import Plan, Result
from ._session import Session

_ARGUMENTS = """

Args:
    job: The path of a job file, or a dict with its keys, whose values may be arrays, paths and tables.
    output: The folder for the results and the checkpoints. The default is 'results' beside a job file, and for a dict a folder
        in './results' that is named by its content. The same job on the same folder resumes.
    restart: Discards the folder's checkpoints, and starts afresh.
    threads: The most threads that solve. The default is one for each core.
    memory: The most memory that fv takes, in bytes or as text such as "8GB".
    cluster: The address of a cluster's Redis, or a Cluster. The default is FV_CLUSTER; "" runs on this machine.
    progress: True shows it, and False does not. A function is called with each Progress.
    fv: The path of the fv command. The default is FV, or else it is sought on the PATH and in ~/.dotnet/tools.

Raises:
    InputError: The job or an option is wrong.
    ComputationError: The computation failed.
    KeyboardInterrupt: After Ctrl-C, once the run has stopped with its checkpoints. A job on a cluster goes on.
"""


class Command(Protocol):
    def __call__(
        self, job: JobLike, output: PathLike | None = None, *, restart: bool = False, threads: int | None = None,
        memory: str | float | None = None, cluster: str | Cluster | None = None, progress: ProgressOption = True,
        fv: PathLike | None = None,
    ) -> Result:
        ...


def _command(name: str, purpose: str) -> Command:
    def run(
        job: JobLike, output: PathLike | None = None, *, restart: bool = False, threads: int | None = None,
        memory: str | float | None = None, cluster: str | Cluster | None = None, progress: ProgressOption = True,
        fv: PathLike | None = None,
    ) -> Result:
        given = Job(job)
        words = options(output=given.default_output(name) if output is None else os.path.expanduser(output))
        session = Session(given, Display(progress), fv)
        done = session.start(name, words + resource_options(threads, memory, cluster) + (["--restart"] if restart else []))
        session.close()
        return Result(Path(done["facts"]["folder"]), done["text"], session.warnings)

    run.__name__ = run.__qualname__ = name
    run.__doc__ = purpose + _ARGUMENTS
    return run


forward = _command("forward", "Predicts the survey's data for the model.")
invert = _command("invert", "Finds a model that fits the survey's data. The job's model is the start and the reference.")
design = _command("design", "Chooses the most informative part of a candidate survey.")
study = _command("study", "Sweeps the model's parameters, and tabulates how detectable its target is.")


def plan(
    job: JobLike, command: Literal["forward", "invert", "design", "study"] | None = None, *, threads: int | None = None,
    memory: str | float | None = None, silos: int | None = None, fv: PathLike | None = None,
) -> Plan:
    """Checks a job, and forecasts its meshes, work, memory and time. It solves and writes nothing.

    `command` is what to plan for; the default is what the job's sections and data suggest. With `silos` the forecast is for a cluster of
    so many, each with these `threads` and this `memory`. The other arguments are those of `forward`.
    """
    session = Session(Job(job), Display(True), fv)
    done = session.start("plan", options(**{"as": command}, silos=silos) + resource_options(threads, memory))
    session.close()
    facts = {key: done["facts"][key] for key in ("command", "meshes", "units", "free_cells", "bytes", "seconds")}
    return Plan(**facts, warnings=session.warnings, text=done["text"])


def open(
    job: JobLike, *, threads: int | None = None, memory: str | float | None = None, cluster: str | Cluster | None = None,
    fv: PathLike | None = None,
) -> Operator:
    """Opens a job's forward operator, for an optimiser of your own. Use it in a `with` statement, or close it.

    It has the meshes and the free cells that an inversion of the job would have. The arguments are those of `forward`.
    """
    session = Session(Job(job), Display(True), fv)
    return Operator(session, session.start("open", resource_options(threads, memory, cluster)))
