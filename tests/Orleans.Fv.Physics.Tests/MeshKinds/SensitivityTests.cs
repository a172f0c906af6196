using Orleans.Fv.Meshes;
using Orleans.Fv.Testing;
using static Orleans.Fv.Physics.Tests.FdemFixtures;

namespace Orleans.Fv.Physics.Tests;

public class SensitivityTests
{
    [Fact]
    public void A_tile_of_local_meshes_is_tied_to_the_model_with_an_exact_transpose()
    {
        var plan = SimulationPlan.Create(new(HalfSpace(20), [Flight(17, 3000)]) { Accuracy = Accuracy.Coarse }, new());
        var (tile, start) = ((SurveyUnit)plan.Units[0], plan.Space!.Start);
        Assert.Equal(5, tile.Parts.Length);
        using var solution = tile.Solve(start, null, Plenty);
        Adjoint.AssertTransposes(solution.Multiply, solution.MultiplyTransposed, start.Length);

        var direction = Samples.Random(start.Length, seed: 2, min: 0);
        using UnitSolution up = tile.Solve(Samples.Add(start, 0.02, direction), solution, Plenty), down =
            tile.Solve(Samples.Add(start, -0.02, direction), solution, Plenty);
        Assert.All(solution.Multiply(direction), (slope, i) => Assert.Equal(1, (up.Data[i] - down.Data[i]) / 0.04 / slope, 0.005));
    }

    /// <summary>Twice the conductivity at half the frequency gives the same H.</summary>
    [Theory, Slow, InlineData(MeshKind.Octree), InlineData(MeshKind.Curvilinear), InlineData(MeshKind.Cylindrical)]
    public void A_designed_model_mesh_reaches_all_of_a_units_ground(MeshKind kind)
    {
        var earth =
            HalfSpace(20) with { Topography = kind == MeshKind.Cylindrical ? null : new([new(-90, 0, -9), new(90, 40, 9), new(0, 99, 3)]) };
        var survey = Flight(1, 1500) with { Observed = new([1, 1], [0.1, 0.1]) };
        var plan = SimulationPlan.Create(new(earth, [survey]) { MeshKind = kind, Accuracy = Accuracy.Coarse }, new());
        using var doubled = plan.Units[0].Solve([.. plan.Space!.Start.Select(value => value + Math.Log(2))], null, Plenty);
        var expected = Predict(new(earth, [Flight(1, 3000)]) { MeshKind = kind, Accuracy = Accuracy.Coarse });
        Assert.InRange(Error(expected, [new(doubled.Data[0], doubled.Data[1])]), 0, 0.06);
    }

    internal static FdemSurvey Flight(
        int soundings, double frequency, Vector3D? direction = null, FdemComponent component = FdemComponent.HzPpm) => new(
        [.. Enumerable.Range(0, soundings).Select(i => new MagneticDipole($"s{i}", new(60 * i, 0, 30 + i), direction ?? new(0, 0, 1), 2))],
        [.. Enumerable.Range(0, soundings).Select(i => new FdemDatum(i, frequency, new((60 * i) + 8, 0, 30 + i), component))]);
}
