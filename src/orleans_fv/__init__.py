"""Electromagnetic modelling and inversion with Orleans.Fv.

Every function takes the path of a job file, or a dict with the same keys, and has the `fv` command do the work.

    result = orleans_fv.invert("job.yaml")
    print(result.rms)
"""

from ._commands import design, forward, invert, open, plan, study
from ._errors import ComputationError, FvError, FvWarning, InputError, InstallationError
from ._operator import Operator
from ._options import Cluster
from ._progress import Iteration, Progress
from ._results import Plan, Result

__version__ = "0.2.0"

__all__ = [
    "Cluster", "ComputationError", "FvError", "FvWarning", "InputError", "InstallationError", "Iteration", "Operator", "Plan",
    "Progress", "Result", "design", "forward", "invert", "open", "plan", "study",
]
