"""A job's data and sensitivities as functions of a model."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._errors import InputError
from ._process import Message
from ._session import Session

Vector = NDArray[np.float64]


class Operator:
    """Predictions and products with the Jacobian, from one fv process. `orleans_fv.open` makes one.

    A model is ln σ of each free cell, with σ in S/m. Data are the real numbers of all surveys in the order of their rows, where a complex
    datum is its real part and then its imaginary part. The fields of the latest model are kept, so products at that model are cheap.
    """

    start: Vector
    """The job's model."""
    observed: Vector | None
    """The measured data, if every survey has values and errors."""
    std: Vector | None
    """Their standard deviations."""
    centres: Vector
    """The x, y and z of each free cell, with the shape (cells, 3)."""
    volumes: Vector
    """Those of the free cells."""
    cells: NDArray[np.int64]
    """The index of each free cell in the model's mesh. In a tensor mesh x changes fastest, and z slowest."""
    mesh: dict[str, Vector] | None
    """The nodes along x, y and z, if the model's mesh is a tensor mesh."""
    shape: tuple[int, int]
    """The lengths of the data and of a model."""
    warnings: list[str]
    """Those that opening the job gave."""

    def __init__(self, session: Session, opened: Message) -> None:
        # Over bytes they are read-only, so that no optimiser's step in place can change the start.
        vectors = {name: np.frombuffer(content, "<f8") for name, content in opened["attachments"].items()}
        self._session, self.warnings = session, session.warnings
        self.start, self.observed, self.std = vectors["start"], vectors.get("observed"), vectors.get("std")
        self.centres, self.volumes, self.cells = vectors["centres"].reshape(-1, 3), vectors["volumes"], vectors["cells"].astype(np.int64)
        self.mesh = {axis: vectors[axis] for axis in "xyz"} if "x" in vectors else None
        self.shape = (opened["data_count"], self.start.size)

    def predict(self, model: ArrayLike) -> Vector:
        """The data of a model."""
        return self._ask("predict", model=_encoded(model, self.shape[1], "model"))

    def jacobian(self, model: ArrayLike) -> Any:
        """The derivative of `predict` at a model, as a scipy.sparse.linalg.LinearOperator. It keeps a copy of the model."""
        from scipy.sparse.linalg import LinearOperator

        at = _encoded(model, self.shape[1], "model")
        return LinearOperator(
            self.shape,
            matvec=lambda v: self._ask("multiply", model=at, vector=_encoded(v, self.shape[1], "direction")),
            rmatvec=lambda w: self._ask("multiply-transposed", model=at, vector=_encoded(w, self.shape[0], "vector of weights")),
            dtype=np.float64)

    def close(self) -> None:
        """Frees the silos' memory, and ends the fv process."""
        self._session.close()

    def __enter__(self) -> "Operator":
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def __repr__(self) -> str:
        return f"<Operator from {self.shape[1]} parameters to {self.shape[0]} data>"

    def _ask(self, request: str, **vectors: bytes) -> Vector:
        return np.frombuffer(self._session.ask({"type": request}, vectors)["attachments"]["values"], "<f8").copy()


def _encoded(vector: ArrayLike, length: int, name: str) -> bytes:
    values = np.asarray(vector)
    if values.dtype.kind not in "fiub" or values.shape not in ((length,), (length, 1)):
        raise InputError(f"The {name} has the shape {values.shape} and the type {values.dtype}. Give a vector of {length} real numbers.")
    return values.astype("<f8").tobytes()
