using Orleans.Fv.Inversion;
using Orleans.Fv.Meshes;
using Orleans.Fv.Physics;

namespace Orleans.Fv.Cluster.Tests;

public sealed class ChargeableSoundingTests
{
    private const double CoverThickness = 30;

    private static readonly FreeRegion OneDimension = new() { Dimensions = 1 };

    [Fact]
    public async Task Reversed_gates_are_fitted_by_a_chargeable_cover_and_by_nothing_else()
    {
        var (survey, start) = (await MeasureAsync(), new EarthModel { Layers = [new(0, Clay(200, 0.03))] });
        var job = new InversionJob(new(start, [survey])) { Region = OneDimension with { FindsChargeability = true } };
        var plain = new EarthModel { Layers = [new(0, Material.FromResistivity(200))] };

        var found = (await RunAsync(job)).Inversion!;
        var without = (await RunAsync(new(new(plain, [survey])) { Region = OneDimension, Settings = new() { Iterations = 8 } })).Inversion!;

        double[] Between(IReadOnlyList<double> values, double top, double bottom) =>
            [.. values.Where((_, cell) => -found.Mesh.CellCentre(cell).Z is var depth && depth > top && depth < bottom)];
        Assert.True(survey.Observed!.Values[0] < 0 && survey.Observed.Values[^1] > 0);
        Assert.Equal(StopReason.TargetReached, found.Stop);
        Assert.InRange(Between(found.Chargeability, 0, CoverThickness).Max(), 0.25, 0.6);
        Assert.InRange(Between(found.Chargeability, 4 * CoverThickness, 1e4).Max(), 0, 0.15);
        Assert.InRange(without.Rms, 10, double.MaxValue);

        // The data know the resistivity to a far greater depth than the chargeability.
        Assert.True(found.IpDoiIndex.Count(index => index < 0.5) < found.DoiIndex.Count(index => index < 0.5));
    }

    private static Material Clay(double resistivity, double chargeability) =>
        Material.FromResistivity(resistivity) with { Chargeability = chargeability, TimeConstant = 1e-3, Exponent = 0.6 };

    private static async Task<JobResult> RunAsync(InversionJob job)
    {
        using var folder = new StateFolder();
        return await folder.RunAsync(job);
    }

    private static async Task<TdemSurvey> MeasureAsync()
    {
        var truth = new EarthModel { Layers = [new(0, Clay(100, 0.4)), new(-CoverThickness, Material.FromResistivity(600))] };
        Vector3D[] path = [new(-20, -20, 0), new(20, -20, 0), new(20, 20, 0), new(-20, 20, 0), new(-20, -20, 0)];
        var survey = new TdemSurvey(
            [new Wire("loop", [.. path], 1)],
            [.. Enumerable.Range(0, 12).Select(i => new TdemDatum(0, 1e-5 * Math.Pow(1.7, i), default, TdemComponent.Dbzdt))]);
        TdemSurvey With(double[] values) =>
            survey with { Observed = new([.. values], [.. values.Select(value => 0.03 * Math.Abs(value))]) };
        var forward = new InversionJob(new(truth, [With([.. survey.Data.Select(_ => 1.0)])]))
        {
            Region = OneDimension,
            Settings = new() { Iterations = 0, Appraises = false },
        };
        return With([.. (await RunAsync(forward)).Data]);
    }
}
