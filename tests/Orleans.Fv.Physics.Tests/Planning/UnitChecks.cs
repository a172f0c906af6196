using Orleans.Fv.Testing;
using static Orleans.Fv.Physics.Tests.FdemFixtures;

namespace Orleans.Fv.Physics.Tests;

/// <summary>Checks of the sensitivities of a unit.</summary>
internal static class UnitChecks
{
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

    /// <summary>For iterative solvers, whose noise is too large for Taylor's check.</summary>
    public static void AssertCentralDifferences(Simulation simulation, bool needsGradientsOnly)
    {
        var plan = SimulationPlan.Create(simulation, new() { Parameters = CellParameters.HorizontalVertical }, needsGradientsOnly);
        var (start, direction) = (plan.Space!.Start, Samples.Random(plan.Space.Count, seed: 2, min: 0));
        UnitSolution At(double step) => plan.Units[0].Solve(Samples.Add(start, step, direction), null, Plenty);
        using UnitSolution solution = At(0), up = At(0.05), down = At(-0.05);

        Assert.All(solution.Multiply(direction), (slope, i) => Assert.Equal(1, (up.Data[i] - down.Data[i]) / 0.1 / slope, 0.005));
        Adjoint.AssertTransposes(solution.Multiply, solution.MultiplyTransposed, start.Length, 1e-3);
    }
}
