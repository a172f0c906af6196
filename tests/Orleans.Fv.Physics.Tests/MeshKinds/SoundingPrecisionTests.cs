using Orleans.Fv.Meshes;
using Orleans.Fv.Testing;
using static Orleans.Fv.Physics.Tests.FdemFixtures;

namespace Orleans.Fv.Physics.Tests;

public class SoundingPrecisionTests
{
    private const double Noise = 0.07;

    /// <summary>Over resistive ground the earth's whole answer is a residual that the iteration would allow, and rows reach far.</summary>
    [Theory, InlineData(5, 30000, 0.7), InlineData(3000, 400, 1)]
    public void Noisy_soundings_are_solved_well_within_their_errors_and_keep_what_their_rows_sense(
        double resistivity, double frequency, double mostKept)
    {
        const int Soundings = 17;
        var survey = SensitivityTests.Flight(Soundings, frequency) with
        {
            Observed = new([.. Enumerable.Repeat(1.0, 2 * Soundings)], [.. Enumerable.Repeat(Noise * Math.Sqrt(2), 2 * Soundings)]),
        };
        var plan = SimulationPlan.Create(new(HalfSpace(resistivity), [survey]), new());
        var (tile, space) = ((SurveyUnit)plan.Units[^1], plan.Space!);
        var strict = new SurveyUnit("strict", [.. tile.Parts.Select(part => part with { Precision = Precision.Usual })], tile.DataIndices);
        static double Roughness(Vector3D at) => 1.5 * Math.Sin((at.X / 40) + (at.Z / 15)) * Math.Cos(at.Y / 55);
        double[] rough = [.. space.FreeCells.Select(cell => Roughness(space.Mesh.CellCentre(cell)))];
        using UnitSolution loose = tile.Solve(Samples.Add(space.Start, 1, rough), null, Plenty),
            exact = strict.Solve(Samples.Add(space.Start, 1, rough), null, Plenty);

        Assert.InRange(loose.TakeSolves()[0].Iterations, 1, 0.6 * exact.TakeSolves()[0].Iterations);
        Assert.InRange(Departure(loose.Data, exact.Data), 0, Noise / 30);
        Assert.InRange(loose.Bytes, 0, mostKept * exact.Bytes);
        var direction = Samples.Random(space.Count, seed: 2, min: 0);
        Assert.InRange(Departure(loose.Multiply(direction), exact.Multiply(direction)), 0, 0.02);
        Adjoint.AssertTransposes(loose.Multiply, loose.MultiplyTransposed, space.Count);
    }

    [Fact]
    public void Places_in_a_packed_vector_are_found_in_the_whole_one()
    {
        int[] all = [2, 3, 4, 8, 9, 15, 20, 21, 22], picked = [1, 2, 3, 5, 6, 8];
        Assert.Equal(IndexRuns.Of(picked.Select(place => all[place])).Bounds, IndexRuns.Of(all).At(IndexRuns.Of(picked)).Bounds);
    }

    private static double Departure(double[] values, double[] expected) => values.Chunk(2).Zip(expected.Chunk(2))
        .Max(pair => double.Hypot(pair.First[0] - pair.Second[0], pair.First[1] - pair.Second[1]) /
            double.Hypot(pair.Second[0], pair.Second[1]));
}
