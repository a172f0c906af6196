using Orleans.Fv.Meshes;
using static Orleans.Fv.Physics.Tests.DcFixtures;
using static Orleans.Fv.Physics.Tests.LayerFixtures;
using static Orleans.Fv.Physics.Tests.SectionFixtures;

namespace Orleans.Fv.Physics.Tests;

public sealed class DcSectionTests
{
    private static readonly Surface LakeFloor = Profile((1, 0.4), (7, -2), (12, -2.5), (18, 0.7));

    [Theory, Slow]
    [InlineData(20, 400, 0)]
    [InlineData(400, 20, 0)]
    [InlineData(30, 100, -1.3)]
    public void TwoLayersGiveTheirImageSeries(double upper, double lower, double z)
    {
        var survey = new DcSurvey([.. Arrays(Electrodes(12, along => z))]);
        var plan = Section(Layers((0, upper), (-3, lower)), survey);
        double[] exact = [.. survey.Data.Select(row => Exact(row, TwoLayers(3, upper, lower)))];
        AssertEach(exact, Values(plan), 0.01);
        AssertEach(exact, Values(Checking(plan), plan.Space!.Start), 0.003);
    }

    [Fact]
    public void BoreholesInBeddedGroundSeeStretchedDistances()
    {
        Vector3D[] Hole(double along) => [.. Enumerable.Range(1, 6).Select(i => OnLine(along, -1.5 * i))];
        DcSurvey survey = new([.. from a in Hole(0) from m in Hole(6).Concat(Hole(0)) where m != a select new DcDatum(a, null, m, null)]);
        double Pole(Vector3D offset) => 20 / (4 * Math.PI * (offset with { Z = 2 * offset.Z }).Length());
        AssertEach(
            survey.Data.Select(row => Pole(row.M - row.A) + Pole(row.M - (row.A with { Z = -row.A.Z }))),
            Values(Section(new() { Layers = [new(0, Bedded(10, 40))] }, survey)),
            0.01);
    }

    [Fact]
    public void ARightAngledRidgeHasOneImage()
    {
        var survey = new DcSurvey([.. Arrays(Electrodes(12, along => -Math.Abs(along - 10)))]);
        var plan = Section(Under(Profile((10 - 1e6, -1e6), (10, 0), (10 + 1e6, -1e6)), 70), survey);
        double[] exact = [.. survey.Data.Select(row => Exact(row, (source, at) =>
            1 / (2 * Math.PI) * ((1 / (at - source).Length()) + (1 / (at - ((2 * OnLine(10)) - source)).Length()))))];
        using var solution = plan.Units[0].Solve(plan.Space!.Start, null, Memory);
        AssertEach(exact.Select(value => 70 * value), solution.Data, 0.01);
        AssertEach(exact, solution.TerrainData!, 0.01);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(-1.2)]
    [InlineData(-3)]
    public void ElectrodesMayFloatOrLieInFixedWater(double z)
    {
        var survey = new DcSurvey([.. Arrays(Electrodes(10, along => z))]);
        EarthModel earth = new() { Layers = [new(0, Material.FromResistivity(25) with { IsFixed = true }), new(-3, Bedded(90, 90))] };
        AssertEach(survey.Data.Select(row => Exact(row, TwoLayers(3, 25, 90))), Values(Section(earth, survey)), 0.01);
    }

    [Fact]
    public void AContactGivesItsImages()
    {
        var survey = new DcSurvey([.. Arrays(Line(default, new(2, 0, 0), 12))]);
        AssertEach(survey.Data.Select(row => Exact(row, AcrossContact(11, 30, 300))), Values(Section(Contact(11, 30, 300), survey)), 0.01);
    }

    [Theory]
    [InlineData(0.001, true)]
    [InlineData(1.5, false)]
    [InlineData(6, false)]
    public void AShoreDoesNotShowIfTheWaterIsLikeTheGround(double widthOfBank, bool needsTheCheck)
    {
        var floor = Profile((4.7, 0), (4.7 + widthOfBank, -2));
        var survey = new DcSurvey([.. Arrays(Electrodes(8, along => 0))]);
        var earth = Flooded(floor, 50) with { Bodies = [new LayerBody(floor, null, Bedded(50, 50))] };
        var plan = Section(earth, survey);
        AssertEach(survey.Data.Select(row => Exact(row, TwoLayers(1, 50, 50))), Values(needsTheCheck ? Checking(plan) : plan), 0.01);
    }

    [Fact]
    public void ElectrodesMayLieBetweenTheNodes()
    {
        var survey = new DcSurvey([.. Arrays([.. Enumerable.Range(0, 12).Select(i => OnLine((2 * i) + (0.3 * Math.Sin(i)), -0.021 * i))])]);
        AssertEach(survey.Data.Select(row => Exact(row, TwoLayers(1, 50, 50))), Values(Section(Layers((0, 50)), survey)), 0.01);
    }

    [Fact, Slow]
    public void ABuriedRodGivesWhatThreeDimensionsDo()
    {
        var earth = Layers((0, 100)) with
        {
            Bodies = [new BoxBody(new(new(6, 10), new(-1e5, 1e5), new(-1e5, -2)), Material.FromResistivity(15))],
        };
        var survey = new DcSurvey([.. Arrays(Line(default, new(2, 0, 0), 8)).Where(row => row.B is not null)]);
        var plan = Section(earth with { Layers = earth.Layers.Add(earth.Layers[0] with { Top = -2 }) }, survey);
        AssertEach(Forward(new(earth, [survey])), Values(plan), 0.01);
    }

    [Fact]
    public void ACrookedLineAndItsRemoteKeepTheApparentResistivity()
    {
        Vector3D[] e = [.. Enumerable.Range(0, 10).Select(i => OnLine(2 * i, 0, 0.8 * Math.Sin(i)))];
        var remote = OnLine(12, 0, 30);
        var survey = new DcSurvey([.. Arrays(e).Where(row => row.N is not null).Select(row => row with { B = row.B ?? remote }), ..
            Enumerable.Range(1, 7).Select(i => new DcDatum(e[i], remote, e[i + 1], e[i + 2]))]);
        var plan = Section(Layers((0, 60)), survey);
        AssertEach(survey.Data.Select(row => Exact(row, TwoLayers(1, 60, 60))), Values(plan), 0.01);
        Assert.Contains(plan.Warnings, warning => warning.Contains("projected onto its section", StringComparison.Ordinal));
    }

    [Fact]
    public void EachLineIsSolvedOnItsOwnSection()
    {
        DcDatum[] Rows(double y) => [.. Arrays(Line(new(0, y, 0), new(2, 0, 0), 8)).Where(row => row.B is not null)];
        var earth = Layers((0, 30)) with { Bodies = [new BoxBody(Box.All with { Y = new(20, 60), Z = new(-1e6, 0) }, Bedded(200, 200))] };
        var plan = Section(earth, new DcSurvey([.. Rows(40), .. Rows(0)]));
        double[] Uniform(double resistivity) => [.. Rows(0).Select(row => Exact(row, TwoLayers(1, resistivity, resistivity)))];
        AssertEach([.. Uniform(200), .. Uniform(30)], Values(plan), 0.01);
        Assert.Equal(plan.Space!.Count, plan.Units.Sum(unit => unit.Seen!.Count));
    }

    [Fact]
    public void AnArrayAcrossTheLineIsRefused()
    {
        var e = Electrodes(12, along => 0);
        var survey = new DcSurvey([.. Arrays(e), new(e[5], null, OnLine(10, 0, 1), null)]);
        var refusal = Assert.Throws<InputException>(() => Section(Layers((0, 60)), survey));
        Assert.Contains("lie across line", refusal.Message, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(CellParameters.Scalar)]
    [InlineData(CellParameters.HorizontalVertical)]
    public void DerivativesAreExactAcrossAShore(CellParameters parameters)
    {
        var plan = Plan(Flooded(LakeFloor, 20), AcrossTheLake(), TwoDimensions with { Parameters = parameters });
        UnitChecks.AssertExactDerivatives(plan.Units[0], Rough(plan, 0.5), 0.2, 1e-10);
    }

    [Fact]
    public void PiecesAddUpToTheirUnit()
    {
        var plan = Section(Flooded(LakeFloor, 20), AcrossTheLake());
        var (model, division) = (Rough(plan, 0.5), plan.Units[0].Divide(3, plan.DataCount));
        using var whole = plan.Units[0].Solve(model, null, Memory);
        UnitSolution[] pieces = [.. division.Pieces.Select(piece => piece.Solve(model, null, Memory))];
        double[] changes = [.. pieces.SelectMany(piece => piece.Multiply(model))];
        Assert.Equal(Enumerable.Range(plan.DataCount, 3 * plan.DataCount), division.Pieces.SelectMany(piece => piece.DataIndices));
        AssertEach(whole.Data, division.Joint!.Combine([.. pieces.SelectMany(piece => piece.Data)]), 1e-10);
        double[] joined = [.. division.Joint.Differentiate([]).Select(row => row.Sum(term => term.Weight * changes[term.Index]))];
        AssertEach(whole.Multiply(model), joined, 1e-5);
        Array.ForEach(pieces, piece => piece.Dispose());
    }

    private static Vector3D[] Electrodes(int count, Func<double, double> z) =>
        [.. Enumerable.Range(0, count).Select(i => OnLine(2 * i, z(2 * i)))];

    private static DcSurvey AcrossTheLake() =>
        new([.. Arrays(Electrodes(10, along => LakeFloor.ElevationAt(OnLine(along).X, OnLine(along).Y))).Where(row => row.N is not null)]);
}
