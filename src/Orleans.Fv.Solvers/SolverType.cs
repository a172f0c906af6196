namespace Orleans.Fv.Solvers;

/// <summary>How the linear systems are solved.</summary>
public enum SolverType
{
    /// <summary>The solver of least estimated cost, and another if that one stalls.</summary>
    Auto = 0,

    /// <summary>Conjugate gradients, preconditioned by the exact solution for a layered earth.</summary>
    Layered = 1,

    /// <summary>A sparse LDLᵀ factorisation.</summary>
    Direct = 2,

    /// <summary>Conjugate gradients, preconditioned by multigrid cycles.</summary>
    Multigrid = 3,
}
