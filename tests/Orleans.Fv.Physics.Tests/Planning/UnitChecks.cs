using Orleans.Fv.Testing;
using static Orleans.Fv.Physics.Tests.FdemFixtures;

namespace Orleans.Fv.Physics.Tests;

/// <summary>Checks of the sensitivities of a plan's first unit.</summary>
internal static class UnitChecks
{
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
