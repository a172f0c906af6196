"""What can go wrong."""

import os
import sys
import warnings


class FvError(Exception):
    """The base of this package's errors."""


class InputError(FvError, ValueError):
    """The job or an option cannot be used. The message names the place, the value and the remedy."""


class ComputationError(FvError, RuntimeError):
    """A solve failed, the cluster does not answer, or the results could not be written."""


class InstallationError(FvError, RuntimeError):
    """The `fv` command is missing, does not start, or is of a release that does not go with this package."""


class FvWarning(UserWarning):
    """Something about a job that may spoil its answer."""


def warn(text: str) -> None:
    """Warns at the line that called into this package."""
    level, frame = 1, sys._getframe()
    while frame.f_back is not None and os.path.dirname(frame.f_code.co_filename) == os.path.dirname(__file__):
        level, frame = level + 1, frame.f_back
    warnings.warn(text, FvWarning, stacklevel=level)
