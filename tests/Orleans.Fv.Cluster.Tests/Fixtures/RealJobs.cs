using Orleans.Fv.Meshes;
using Orleans.Fv.Physics;

namespace Orleans.Fv.Cluster.Tests;

/// <summary>Small jobs of the product's own methods.</summary>
internal static class RealJobs
{
    public static Simulation Over(double resistivity)
    {
        DcDatum[] poles = [.. Enumerable.Range(1, 4).Select(i => new DcDatum(new(-40, 3, 0), null, new(-35 + (21 * i), -8, 0), null))];
        FdemDatum[] fields = [.. Enumerable.Range(1, 3).Select(i => new FdemDatum(0, 90 * i, new(45, 12 * i, 0), FdemComponent.Ex))];
        var wire = new Wire("tx", [new(-60, -5, 0), new(-30, 4, 0)], 2.5);
        var earth = new EarthModel { Layers = [new(0, Material.FromResistivity(resistivity))] };
        return new(earth, [new DcSurvey([.. poles]), new FdemSurvey([wire], [.. fields])])
        {
            Mesh = new TensorMesh(Axis.Uniform(-125, 125, 10), Axis.Uniform(-100, 100, 8), Axis.Uniform(-100, 60, 8)),
        };
    }

    public static InversionJob Inverse(double[] data, double startResistivity)
    {
        var start = Over(startResistivity);
        var firstCount = start.Surveys[0].ValueCount;
        Survey[] surveys = [Observe(start.Surveys[0], data[..firstCount]), Observe(start.Surveys[1], data[firstCount..])];
        return new(start with { Surveys = [.. surveys] }) { Settings = new() { Iterations = 2 } };
    }

    private static Survey Observe(Survey survey, double[] values) =>
        survey with { Observed = new([.. values], [.. values.Select(_ => 0.02 * values.Max(Math.Abs))]) };
}
