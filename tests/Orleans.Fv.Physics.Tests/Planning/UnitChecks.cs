using Orleans.Fv.Testing;
using static Orleans.Fv.Physics.Tests.FdemFixtures;

namespace Orleans.Fv.Physics.Tests;

/// <summary>Checks of the sensitivities of a unit.</summary>
internal static class UnitChecks
{
    public static bool StoresRows(WorkUnit unit, long memoryLimit) =>
        ((LinearExperiment)((SurveyUnit)unit).Parts[0]).Budget(memoryLimit).StoresRows;

    public static void AssertExactDerivatives(WorkUnit unit, double[] model, double step, double adjointTolerance)
    {
        using var solution = unit.Solve(model, null, Plenty);

        // Each datum counts alike, whatever its unit.
        double[] Scaled(double[] data) => [.. data.Zip(solution.Data, (value, size) => value / size)];
        Taylor.AssertDerivative(
            m =>
            {
                using var other = unit.Solve(m, null, Plenty);
                return Scaled(other.Data);
            },
            v => Scaled(solution.Multiply(v)), model, step, noise: 1e-9);
        Adjoint.AssertTransposes(
            v => Scaled(solution.Multiply(v)), w => solution.MultiplyTransposed(Scaled(w)), model.Length, adjointTolerance);
    }
}
