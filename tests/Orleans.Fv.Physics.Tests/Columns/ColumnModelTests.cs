using System.Numerics;
using Orleans.Fv.Meshes;
using Orleans.Fv.Solvers;
using Orleans.Fv.Testing;
using static Orleans.Fv.Physics.Tests.FdemFixtures;

namespace Orleans.Fv.Physics.Tests;

/// <summary>The cells of models in one and two dimensions, and what is said of them.</summary>
public class ColumnModelTests
{
    private static readonly Vector3D Origin = new(463_000, 6_194_000, 0), Along = new(0.6, 0.8, 0), Across = new(-0.8, 0.6, 0);

    private static readonly Layer Lake = new(0, Material.FromResistivity(22) with { IsFixed = true });

    [Fact]
    public void A_section_lies_under_its_line_and_hangs_from_the_ground()
    {
        Surface slope = new([(Origin - (500 * Along)) with { Z = 100 }, (Origin + (500 * Along)) with { Z = 300 }]);
        var context = Context(HalfSpace(30) with { Topography = slope }, 2, Wenner(At) with { IsRelativeToGround = true });

        var mesh = (SectionColumns)ColumnDesign.Create(context);

        Assert.Equal(36.8699, Assert.Single(mesh.Lines).Azimuth, 1e-3);
        Assert.Empty(context.Warnings);
        Assert.All(Enumerable.Range(0, mesh.CellCount), cell =>
        {
            var centre = mesh.CellCentre(cell);
            Assert.Equal(0, (centre - Origin).Dot(Across), 1e-6);
            Assert.Equal(slope.ElevationAt(centre.X, centre.Y) - mesh.Depths.Centres[cell % mesh.Depths.Count], centre.Z, 1e-6);
            Assert.Equal(cell, mesh.Locate(centre + (700 * Across)));
        });
    }

    [Fact]
    public void A_crooked_line_is_warned_of_with_how_far_it_strays()
    {
        var context = Context(HalfSpace(30), 2, Wenner(i => At(i) + ((i is 5 or 6 ? 1.2 : 0) * Across)));

        ColumnDesign.Create(context);

        Assert.Contains("up to 1 m beside it", Assert.Single(context.Warnings));
    }

    [Fact]
    public void A_remote_electrode_with_a_place_is_no_part_of_its_line()
    {
        var remote = Origin + (300 * Across);
        var context = Context(HalfSpace(30), 2, new DcSurvey([.. Wenner(At).Data.Select(row => row with { B = remote })]));

        Assert.Equal(36.8699, Assert.Single(((SectionColumns)ColumnDesign.Create(context)).Lines).Azimuth, 1e-3);
        Assert.Empty(context.Warnings);
    }

    [Fact]
    public void Rows_go_to_the_lines_that_they_name_even_where_those_coincide()
    {
        var once = Wenner(At).Data;
        var survey = new DcSurvey([.. once, .. once]) { LineNames = [.. once.Select(_ => "up"), .. once.Select(_ => "down")] };

        var mesh = (SectionColumns)ColumnDesign.Create(Context(HalfSpace(30), 2, survey));

        Assert.Equal(["up", "down"], mesh.Lines.Select(line => line.Name));
        Assert.Equal([0, once.Length], SurveyLines.RowsOf(survey, mesh).Select(line => line.Rows[0]));
    }

    [Fact]
    public void Columns_hang_from_the_bed_of_a_fixed_lake_and_follow_level_layers()
    {
        EarthModel earth = new()
        {
            Layers = [Lake, new(-3, Material.FromResistivity(50)), new(-7.3, Material.FromResistivity(9))],
        };

        var mesh = ColumnDesign.Create(Context(earth, 2, Wenner(At)));

        Assert.Equal(-3, mesh.TopOf(4).Z);
        Assert.Contains(4.3, mesh.Depths.Nodes);
    }

    [Fact]
    public void A_fixed_material_is_not_free_in_three_dimensions()
    {
        EarthModel earth = new() { Layers = [Lake, new(-3, Material.FromResistivity(50))] };
        var mesh = new TensorMesh(Axis.Uniform(0, 2, 2), Axis.Uniform(0, 2, 2), Axis.Uniform(-8, 0, 8));

        Assert.Equal(Enumerable.Range(0, 20), ModelSpace.Create(earth, mesh, new(), smoothsByCell: false).FreeCells);
    }

    [Theory, InlineData(0), InlineData(3)]
    public void Each_sounding_has_a_column_that_is_tied_to_its_neighbours(double sidestep)
    {
        var survey = Coils([.. Enumerable.Range(0, 6).Select(i => Origin + new Vector3D(20 * i, sidestep * (i % 2), 30))], 900, 5000);

        var mesh = (SoundingColumns)ColumnDesign.Create(Context(HalfSpace(30), 1, survey));

        Assert.Equal(Enumerable.Range(0, 6), survey.Sources.Select(coil => coil.Points()[0]).Select(at => mesh.ColumnAt(at.X, at.Y)));
        Assert.Equal(6, mesh.ColumnCount);
        Assert.Subset(mesh.Neighbours().ToHashSet(), Enumerable.Range(0, 5).Select(i => (i, i + 1)).ToHashSet());
    }

    [Fact]
    public void A_3D_inversion_of_a_line_or_a_sounding_names_the_key_unless_that_is_given()
    {
        IEnumerable<string> Warnings(DcSurvey survey, int? dimensions = null)
        {
            double[] ones = [.. survey.Data.Select(_ => 1.0)];
            var context = Context(HalfSpace(30), dimensions, survey with { Observed = new([.. ones], [.. ones]) });
            ColumnChecks.WarnOfTooManyDimensions(context);
            return context.Warnings;
        }

        var sounding = new DcSurvey([.. Enumerable.Range(2, 6).Select(i => new DcDatum(At(-i), At(i), At(-1), At(1)))]);

        Assert.Contains("inversion.dimensions to 2", Assert.Single(Warnings(Wenner(At))));
        Assert.Contains("inversion.dimensions to 1", Assert.Single(Warnings(sounding)));
        Assert.Empty(Warnings(Wenner(At), dimensions: 3));
        Assert.Empty(Warnings(new([.. Wenner(At).Data, .. Wenner(i => At(i) + (8 * Across)).Data])));
    }

    [Fact]
    public void What_a_section_cannot_hold_is_refused_by_name()
    {
        EarthModel magnetic =
            new() { Layers = [new(0, Material.FromResistivity(30) with { Permeability = SymmetricTensor.Isotropic(2) })] };

        Assert.Contains("no permeability", Assert.Throws<InputException>(() => Plan(magnetic, Wenner(At))).Message);
        Assert.Contains("Set it to 1", Assert.Throws<InputException>(() =>
            Plan(HalfSpace(30), new MtSurvey([new("a", Origin)], [new(0, 10, MtComponent.Zxy)]))).Message);
    }

    [Fact, Slow]
    public void Coils_over_an_oblique_section_read_what_they_do_over_the_same_ground_in_3D()
    {
        var survey = Coils([.. Enumerable.Range(0, 8).Select(i => Origin + (25 * i * Along) + new Vector3D(0, 0, 30))], 5000);
        var plan = Plan(HalfSpace(30), survey);
        var (space, mesh) = (plan.Space!, (SectionColumns)plan.Space!.Mesh);
        var (side, bottom) = (mesh.Lines[0].Along.Nodes.First(node => node > 80), mesh.Depths.Nodes.First(node => node > 25));
        var model = Samples.Add(space.Start, Math.Log(3), [.. space.FreeCells.Select(mesh.CellCentre)
            .Select(at => mesh.Lines[0].DistanceAlong(at) > side && at.Z > -bottom ? 1.0 : 0)]);

        // The same ground with the line along x, where it is a box.
        var start = mesh.Lines[0].Origin;
        Vector3D Straight(Vector3D at) => new((at - start).Dot(Along), 0, at.Z);
        BoxBody body = new(Box.All with { X = new(side, 1e5), Z = new(-bottom, 0) }, Material.FromResistivity(10));
        FdemSurvey alongX = new(
            [.. survey.Sources.Select(coil => coil.Moved(Straight))], [.. survey.Data.Select(row => row with { At = Straight(row.At) })]);
        var expected = Predict(HalfSpace(30) with { Bodies = [body] }, alongX);

        Assert.InRange(Error(expected, Data(plan, model).Chunk(2).Select(parts => new Complex(parts[0], parts[1]))), 0, 0.01);
    }

    [Fact, Slow]
    public void The_units_of_a_line_and_an_epoch_see_only_their_own_parameters_and_have_exact_derivatives()
    {
        var both =
            Coils([.. Enumerable.Range(0, 8).Select(i => Origin + new Vector3D(25 * (i % 4), 400 * (i / 4), 30))], 5000);
        Survey[] surveys = [both with { Epoch = "spring" }, both with { Epoch = "autumn" }];
        var plan = SimulationPlan.Create(
            new(HalfSpace(30), [.. surveys]) { Accuracy = Accuracy.Coarse }, new() { Dimensions = 2 }, needsGradientsOnly: true);
        var (unit, quarter) = ((SurveyUnit)plan.Units[^1], plan.Space!.Count / 4);
        Experiment[] exact = [.. unit.Parts.Select(part => part with { Precision = Precision.Throughout(new Tolerance(1e-11, 1e-8)) })];

        Assert.Equal(Enumerable.Range(0, plan.DataCount), plan.Units.SelectMany(one => one.DataIndices).Order());
        Assert.InRange(plan.Units[0].Seen!.Bounds[^1], 1, quarter);
        Assert.InRange(unit.Seen!.Bounds[0], 3 * quarter, 4 * quarter);
        UnitChecks.AssertExactDerivatives(
            new SurveyUnit(unit.Name, exact, unit.DataIndices),
            Samples.Add(plan.Space.Start, 0.6, Samples.Random(plan.Space.Count, seed: 4)),
            step: 0.8,
            adjointTolerance: 1e-6);
    }

    private static Vector3D At(int electrode) => Origin + (2 * electrode * Along);

    private static DcSurvey Wenner(Func<int, Vector3D> at) => new([..
        from a in Enumerable.Range(1, 3) from i in Enumerable.Range(0, 12 - (3 * a))
        select new DcDatum(at(i), at(i + (3 * a)), at(i + a), at(i + (2 * a)))]);

    private static FdemSurvey Coils(Vector3D[] places, params double[] frequencies) => new(
        [.. places.Select((at, i) => new MagneticDipole($"s{i}", at, new(0, 0, 1), 1))],
        [.. from i in Enumerable.Range(0, places.Length)
            from frequency in frequencies
            select new FdemDatum(i, frequency, places[i] + (8 * (places[1] - places[0]).Normalised()), FdemComponent.HzPpm)]);

    private static PlanningContext Context(EarthModel earth, int? dimensions, Survey survey) =>
        new(new(earth, [survey])) { Region = new() { Dimensions = dimensions } };

    private static SimulationPlan Plan(EarthModel earth, Survey survey) =>
        SimulationPlan.Create(new(earth, [survey]), new() { Dimensions = 2 });

    private static double[] Data(SimulationPlan plan, double[] model)
    {
        var data = new double[plan.DataCount];
        foreach (var unit in plan.Units)
        {
            using var solution = unit.Solve(model, null, Plenty);
            Array.ForEach([.. unit.DataIndices.Zip(solution.Data)], value => data[value.First] = value.Second);
        }

        return data;
    }
}
