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

    /// <summary>BiCGSTAB, for the potential formulation.</summary>
    Bicgstab = 4,

    /// <summary>The Lanczos recursion of lossless waves, which solves no system. It is reported, and cannot be chosen.</summary>
    Lanczos = 5,

    /// <summary>A combination of the solutions at other frequencies. It is reported, and cannot be chosen.</summary>
    Reduced = 6,
}

/// <summary>What stands in for the inverses of the diagonal blocks in <see cref="SolverType.Bicgstab"/>.</summary>
public enum Preconditioner
{
    /// <summary>A multigrid cycle on each component.</summary>
    Multigrid = 0,

    /// <summary>Incomplete factors with a threshold of 0.01.</summary>
    Ilu = 1,

    /// <summary>A forward and a backward sweep of Gauss-Seidel.</summary>
    Ssor = 2,
}
