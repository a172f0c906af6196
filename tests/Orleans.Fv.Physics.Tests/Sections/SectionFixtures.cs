using Orleans.Fv.Meshes;
using static Orleans.Fv.Physics.Tests.LayerFixtures;

namespace Orleans.Fv.Physics.Tests;

internal static class SectionFixtures
{
    public const double Azimuth = 127;

    public static readonly FreeRegion TwoDimensions = new() { Dimensions = 2 };

    /// <summary>A place on or beside an oblique line on a map.</summary>
    public static Vector3D OnLine(double along, double z = 0, double across = 0) =>
        At(0, 0, z) + (along * Frame.Dipping(0, Azimuth).X) + (across * Frame.Dipping(0, Azimuth).Y);

    /// <summary>A surface that does not change across that line.</summary>
    public static Surface Profile(params (double Along, double Z)[] points) => new([.. points.Select(one => OnLine(one.Along, one.Z))]);

    public static EarthModel Under(Surface topography, double resistivity) =>
        new() { Layers = [new(double.PositiveInfinity, Material.FromResistivity(resistivity))], Topography = topography };

    /// <summary>Fixed water up to z = 0 on bedded ground with some relief.</summary>
    public static EarthModel Flooded(Surface floor, double water) => new()
    {
        Layers = [new(0, Material.FromResistivity(water) with { IsFixed = true })],
        Bodies = [new LayerBody(floor, null, Bedded(50, 80))],
    };

    public static SimulationPlan Section(EarthModel earth, Survey survey) => Plan(earth, survey, TwoDimensions);

    public static SimulationPlan Checking(SimulationPlan plan) =>
        plan with { Units = [.. plan.Units.Select(unit => unit.At(new(0.6, 1.5)))] };

    /// <summary>The starting model, with each parameter changed by up to some amount.</summary>
    public static double[] Rough(SimulationPlan plan, double change) =>
        Testing.Samples.Add(plan.Space!.Start, change, Testing.Samples.Random(plan.Space.Count, 7));
}
