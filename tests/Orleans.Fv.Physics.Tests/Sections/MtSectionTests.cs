using System.Numerics;
using static Orleans.Fv.Physics.Tests.FdemFixtures;
using static Orleans.Fv.Physics.Tests.LayerFixtures;
using static Orleans.Fv.Physics.Tests.MtFixtures;
using static Orleans.Fv.Physics.Tests.SectionFixtures;

namespace Orleans.Fv.Physics.Tests;

public sealed class MtSectionTests
{
    private static readonly Surface Coast = Profile((-500, 120), (700, 60), (1500, -150), (4000, -400));

    [Theory]
    [InlineData(0)]
    [InlineData(-200)]
    public void LayersGiveTheirRecursionOnAndUnderASea(double z)
    {
        double[] frequencies = [0.003, 0.1, 3];
        var survey = Stations(1, [OnLine(0, z), OnLine(900, z), OnLine(2000, z)], azimuth: 20);
        survey = survey with { Data = [.. frequencies.SelectMany(f => survey.Data.Select(row => row with { Frequency = f }))] };
        (double, double)[] layers = [(20, 100), (1.2, 300), (0.3, 200 + z)];
        foreach (var (site, index) in Values(Section(Marine, survey)).Paired().Chunk(6).Select((site, index) => (site, index)))
        {
            var exact = Recursion(frequencies[index / 3], 2, layers);
            Assert.InRange(Error([0, exact, -exact, 0], site[..4]), 0, 0.003);
            Assert.InRange(site[4].Magnitude + site[5].Magnitude, 0, 0.001);
        }
    }

    [Fact]
    public void ACoastDoesNotShowIfTheWaterIsLikeTheGround()
    {
        var floor = Profile((700, 0), (1500, -150), (4000, -400));
        var earth = Flooded(floor, 3) with { Bodies = [new LayerBody(floor, null, Bedded(3, 3))] };
        var survey = Stations(2, [OnLine(0), OnLine(1100), OnLine(2000)], azimuth: 20) with { IsRelativeToSeafloor = true };
        foreach (var site in Values(Section(earth, survey)).Paired().Chunk(6))
        {
            Assert.InRange(Error([0, Recursion(2, 3), -Recursion(2, 3), 0], site[..4]), 0, 0.01);
            Assert.InRange(site[4].Magnitude + site[5].Magnitude, 0, 0.003);
        }
    }

    [Fact]
    public void ARidgeGivesWhatThreeDimensionsDo()
    {
        var earth = Under(Profile((-1000, 0), (-250, 200), (250, 200), (1000, 0)), 100);
        var survey = Stations(5, [OnLine(-1400), OnLine(-625, 100), OnLine(0, 200)], azimuth: 10);
        var inThree = Predict(new Simulation(earth, [survey]));
        foreach (var (expected, actual) in inThree.Chunk(6).Zip(Values(Section(earth, survey)).Paired().Chunk(6)))
        {
            Assert.InRange(Error(expected[..4], actual[..4]), 0, 0.01);
            Assert.InRange(Error([1, .. expected[4..]], [1, .. actual[4..]]), 0, 0.003);
        }

        Assert.True(inThree[10].Magnitude + inThree[11].Magnitude > 0.015);
    }

    [Theory]
    [InlineData(CellParameters.Scalar)]
    [InlineData(CellParameters.HorizontalVertical)]
    public void DerivativesAreExactAcrossACoast(CellParameters parameters)
    {
        var survey = Stations(0.5, [OnLine(0), OnLine(700), OnLine(2000)], azimuth: 10) with
        {
            IsRelativeToSeafloor = true,
            BaseStation = OnLine(300),
        };
        var plan = Plan(Flooded(Coast, 0.3), survey, TwoDimensions with { Parameters = parameters });
        UnitChecks.AssertExactDerivatives(plan.Units[0], Rough(plan, 0.5), 0.2, 1e-10);
    }

    [Fact]
    public void DataOfAnotherStrikeAreWarnedOf()
    {
        // In the axes of a strike of 70° the impedance has no diagonal.
        var survey = Stations(1, [OnLine(0), OnLine(1000), OnLine(2000)], azimuth: 70);
        Complex[] site = [0, new(0.02, 0.02), new(-0.06, -0.04), 0, 0, 0.2];
        double[] values = [.. Enumerable.Repeat(site, 3).SelectMany(all => all).SelectMany(one => new[] { one.Real, one.Imaginary })];
        survey = survey with { Observed = new([.. values], [.. values.Select(_ => 0.002)]) };
        Assert.Contains(Section(HalfSpace(100), survey).Warnings, warning =>
            warning.Contains("The best strike, 70°, would allow 0.00. Set inversion.strike", StringComparison.Ordinal));
        Assert.DoesNotContain(Plan(HalfSpace(100), survey, TwoDimensions with { Strike = 70 }).Warnings, warning =>
            warning.Contains("far from 2D", StringComparison.Ordinal));
    }
}
