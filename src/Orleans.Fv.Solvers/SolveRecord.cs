namespace Orleans.Fv.Solvers;

/// <summary>How one or several right-hand sides of a system were solved.</summary>
/// <param name="Label">What was solved, such as "tx1 at 0.25 Hz".</param>
/// <param name="Solver">The solver that gave the result; never <see cref="SolverType.Auto"/>.</param>
/// <param name="RightHandSides">How many solutions the record stands for.</param>
/// <param name="Iterations">The most iterations that one of them took.</param>
/// <param name="Residual">The largest relative residual, computed afresh from the solution.</param>
/// <param name="Seconds">The time that they took together.</param>
public sealed record SolveRecord(string Label, SolverType Solver, int RightHandSides, int Iterations, double Residual, double Seconds);
