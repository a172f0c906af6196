"""An inversion of your own: SciPy's least squares on fv's predictions and sensitivities.

Run it:  python3 examples/python/invert_with_scipy.py examples/dc/job.yaml
With FV_CLUSTER set, the solves go to that cluster.
"""

import sys
from typing import Any

import numpy as np
import scipy.optimize
import scipy.sparse
from scipy.sparse.linalg import LinearOperator

import orleans_fv

# The weight of the model's roughness against the misfit. A lower one fits the data better, with a rougher model.
TRADE_OFF = 3.0

# The weight of its distance from the start, which holds the cells that the data do not see.
DAMPING = 0.1

MOST_MODELS = 8


def roughness(forward: orleans_fv.Operator) -> Any:
    """The matrix of the differences between free cells that share a face, above a small multiple of the identity."""
    assert forward.mesh is not None and forward.cells.size == forward.start.size, "This needs a tensor mesh, and one value in each cell."
    place = np.full([forward.mesh[axis].size - 1 for axis in "zyx"], -1)
    place.flat[forward.cells] = np.arange(forward.cells.size)
    pairs = np.hstack([[np.delete(place, 0, axis).ravel(), np.delete(place, -1, axis).ravel()] for axis in range(3)])
    upper, lower = pairs[:, pairs.min(axis=0) >= 0]
    identity = scipy.sparse.identity(forward.cells.size, format="csr")
    return scipy.sparse.vstack([identity[upper] - identity[lower], DAMPING * identity], format="csr")


def main(job: str) -> None:
    with orleans_fv.open(job) as forward:
        assert forward.observed is not None and forward.std is not None, "The job needs measured values and their errors."
        observed, std = forward.observed, forward.std
        penalty = np.sqrt(TRADE_OFF) * roughness(forward)

        def residuals(change: Any) -> Any:
            misfit = (forward.predict(forward.start + change) - observed) / std
            print(f"RMS {np.sqrt(np.mean(misfit ** 2)):.2f}")
            return np.concatenate([misfit, penalty @ change])

        def derivative(change: Any) -> Any:
            jacobian = forward.jacobian(forward.start + change)
            return LinearOperator(
                (std.size + penalty.shape[0], change.size),
                matvec=lambda v: np.concatenate([jacobian @ v.ravel() / std, penalty @ v.ravel()]),
                rmatvec=lambda w: jacobian.T @ (w[:std.size] / std) + penalty.T @ w[std.size:],
                dtype=float)

        # The first step may have the length x_scale, and each takes up to maxiter products with J and with its transpose.
        fit = scipy.optimize.least_squares(
            residuals, np.zeros_like(forward.start), derivative, x_scale=10.0, max_nfev=MOST_MODELS, ftol=0.01, tr_options={"maxiter": 25})

    resistivity = np.exp(-(forward.start + fit.x))
    lowest = resistivity.argmin()
    print(f"The lowest resistivity is {resistivity[lowest]:.0f} Ωm, at {forward.centres[lowest].round(1).tolist()}.")


if __name__ == "__main__":
    main(sys.argv[1])
