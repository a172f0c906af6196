using Orleans.Fv.Meshes;
using Orleans.Fv.Solvers;
using static Orleans.Fv.Physics.Tests.FdemFixtures;

namespace Orleans.Fv.Physics.Tests;

public class AirborneTransientTests
{
    private static readonly double[] Times = [4e-5, 2.5e-4, 1.5e-3, 5e-3];
    private static readonly Vector3D Up = new(0, 0, 1), Coil = new(0, 0, 35), Receiver = new(-20, 0, 37);
    private static readonly EarthModel Layers = new()
    {
        Layers = [new(0, Material.FromResistivity(30)), new(-20, Material.FromResistivity(3)), new(-50, Material.FromResistivity(20))],
    };

    [Theory, InlineData(0), InlineData(12)]
    public void A_coil_or_a_loop_over_layers_matches_their_integral(double radius)
    {
        var map = new Vector3D(463_000, 6_194_000, 0);
        Source source = radius == 0 ? Dipole(map + Coil) : Circle("loop", map + Coil, radius, 1 / (Math.PI * radius * radius), corners: 12);
        var data = Solve(First(new(Layers, [Line(source, map + Receiver, Times, TdemComponent.Dbzdt, TdemComponent.Dbxdt)])));
        var exact = Times.Select(time => LayeredTransient.Rate(Layers, Coil, Receiver, time, radius));
        Assert.All(data.Chunk(2).Zip(exact), pair =>
        {
            Assert.Equal(1, pair.First[0] / pair.Second.Up, 0.015);
            Assert.Equal(-1, pair.First[1] / pair.Second.Outward, 0.04);
        });
    }

    [Fact, Slow]
    public void A_sounding_over_a_slope_matches_that_over_level_ground()
    {
        var (normal, uphill) = (new Vector3D(-0.2, 0, 1).Normalised(), new Vector3D(1, 0, 0.2).Normalised());
        var slope = WholeSpace(Material.FromResistivity(8)) with { Topography = new([new(-9e3, 0, -1.8e3), new(9e3, 0, 1.8e3)]) };
        var survey = Line(
            new MagneticDipole("coil", Coil.Z * normal, normal, 1),
            (Receiver.X * uphill) + (Receiver.Z * normal),
            Times[..3],
            TdemComponent.Dbzdt,
            TdemComponent.Dbxdt);
        var unit = First(new(slope, [survey]));
        Assert.IsType<CurvilinearMesh>(unit.Mesh);
        Assert.All(Solve(unit).Chunk(2).Select(zx => normal.Dot(new(zx[1], 0, zx[0]))).Zip(Times), pair =>
            Assert.Equal(1, pair.First / LayeredTransient.Rate(HalfSpace(8), Coil, Receiver, pair.Second).Up, 0.02));
    }

    [Fact, Slow]
    public void A_sounding_beside_a_block_matches_the_ordinary_meshes()
    {
        var block = new BoxBody(new(new(0, 80), new(-30, 60), new(-50, -15)), Material.FromResistivity(2));
        var (earth, survey) = (HalfSpace(20) with { Bodies = [block] }, Line(Dipole(Coil), Receiver, [1e-4, 3e-4], TdemComponent.Dbzdt));
        var alone = new TdemSurvey([survey.Sources[0]], survey.Data[..2]);
        var ordinary = DcFixtures.Forward(new(earth, [alone]) { Accuracy = Accuracy.Coarse });
        Assert.True(ordinary[1] / LayeredTransient.Rate(HalfSpace(20), Coil, Receiver, 3e-4).Up > 1.3);
        Assert.All(Solve(First(new(earth, [survey]))).Zip(ordinary), pair => Assert.Equal(1, pair.First / pair.Second, 0.04));
    }

    [Theory, Slow, InlineData(false), InlineData(true)]
    public void One_factorisation_gives_the_data_and_rows_of_a_solve_at_each_frequency(bool isBent)
    {
        // The first gate is within the ramp, and Hy is zero but for the roughness.
        var survey = Line(Dipole(Coil), Receiver, [-5e-5, 1e-4, 1e-3], TdemComponent.Dbzdt, TdemComponent.Hy) with
        {
            Waveform = [new(-2e-3, 0), new(-1e-4, 1), new(0, 0)],
        };
        var (reduced, model) = Rough(survey, isBent, SolverType.Direct);
        using var one = reduced.Solve(model, null, Plenty);
        using var each = Rough(survey, isBent, SolverType.Multigrid).Unit.Solve(model, null, Plenty);
        Assert.Equal([SolverType.Lanczos, SolverType.Multigrid], [one.TakeSolves()[0].Solver, each.TakeSolves()[0].Solver]);
        foreach (var datum in Enumerable.Range(0, one.Data.Length))
        {
            double[] weights = [.. one.Data.Select((_, other) => other == datum ? 1.0 : 0)];
            var (row, exact) = (one.MultiplyTransposed(weights), each.MultiplyTransposed(weights));
            Assert.Equal(1, one.Data[datum] / each.Data[datum], reduced.DataIndices[datum] % 2 == 0 ? 1e-3 : 2e-2);
            Assert.InRange(row.Zip(exact, (a, b) => Math.Abs(a - b)).Sum() / exact.Sum(Math.Abs), 0, 0.03);
        }
    }

    [Fact, Slow]
    public void The_rows_pass_the_Taylor_and_adjoint_checks()
    {
        var survey = Line(Dipole(Coil), Receiver, [1e-4, 6e-4], TdemComponent.Dbzdt);
        var (unit, model) = Rough(survey, isBent: false, SolverType.Direct, CellParameters.HorizontalVertical);
        var tight = new SurveyUnit(unit.Name, [(TransientExperiment)unit.Parts[0] with { Settled = 1e-7 }], unit.DataIndices);
        UnitChecks.AssertExactDerivatives(tight, model, step: 1, adjointTolerance: 1e-10);
    }

    [Fact, Slow]
    public void A_receiver_on_its_source_shares_the_sources_vectors()
    {
        var unit = First(new(HalfSpace(5), [Line(Dipole(Coil), Coil, Times, TdemComponent.Dbzdt)])
        {
            Accuracy = Accuracy.Coarse,
            Solver = SolverType.Direct,
        });
        using var solution = unit.Solve(null, null, Plenty);
        Assert.Equal(SolverType.Lanczos, solution.TakeSolves().Single().Solver);
        Assert.All(solution.Data.Zip(Times), pair =>
            Assert.Equal(1, pair.First / LayeredTransient.Rate(HalfSpace(5), Coil, Coil, pair.Second).Up, 0.03));
    }

    [Fact]
    public void The_pieces_of_a_tile_of_soundings_give_its_data()
    {
        var survey = Line(Dipole(Coil), Receiver, [1e-4, 2e-4], TdemComponent.Dbzdt);
        var units = SimulationPlan.Create(new(Layers, [survey]) { Accuracy = Accuracy.Coarse }, region: null).Units.Cast<SurveyUnit>();
        var tile = new SurveyUnit("tile", [.. units.Take(2).SelectMany(unit => unit.Parts)], [0, 1, 2, 3]);
        var pieces = tile.Divide(2, firstSlot: 4).Pieces.Cast<SurveyUnit>().OrderBy(piece => piece.DataIndices[0]).ToArray();
        Assert.Equal([1, 1], pieces.Select(piece => piece.Parts.Length));
        Assert.Equal(Solve(tile), pieces.SelectMany(Solve));
    }

    [Fact]
    public void A_job_that_asks_for_fields_keeps_meshes_that_hold_them()
    {
        var simulation = new Simulation(HalfSpace(5), [Line(Dipole(Coil), Receiver, [1e-4], TdemComponent.Dbzdt)]);
        Assert.All(SimulationPlan.Create(simulation, region: null, givesFields: true).Units, unit => Assert.NotNull(unit.Fields));
    }

    private static MagneticDipole Dipole(Vector3D at) => new("coil", at, Up, 1);

    /// <summary>Eight soundings, from the given one to the north.</summary>
    private static TdemSurvey Line(Source first, Vector3D receiver, double[] times, params TdemComponent[] components) => new(
        [.. Enumerable.Range(0, 8).Select(i => first.Moved(at => at + new Vector3D(0, 10 * i, 0)) with { Name = $"s{i}" })],
        [
            .. from i in Enumerable.Range(0, 8)
               from time in times
               from component in components
               select new TdemDatum(i, time, receiver + new Vector3D(0, 10 * i, 0), component),
        ]);

    private static SurveyUnit First(Simulation simulation)
    {
        var unit = (SurveyUnit)SimulationPlan.Create(simulation, region: null).Units[0];
        Assert.IsType<TransientExperiment>(Assert.Single(unit.Parts));
        return unit;
    }

    /// <summary>Its data, in the order of their rows.</summary>
    private static double[] Solve(SurveyUnit unit)
    {
        using var solution = unit.Solve(null, null, Plenty);
        return [.. solution.Data.Zip(unit.DataIndices).OrderBy(datum => datum.Second).Select(datum => datum.First)];
    }

    /// <summary>The first sounding of an inversion whose region cuts the model's rows, and a model of random cells.</summary>
    private static (SurveyUnit Unit, double[] Model) Rough(
        TdemSurvey survey, bool isBent, SolverType solver, CellParameters parameters = CellParameters.Scalar)
    {
        var earth = !isBent ? HalfSpace(3)
            : WholeSpace(Material.FromResistivity(3)) with { Topography = new([new(-900, 0, -60), new(900, 0, 60)]) };
        var region = new FreeRegion { Box = Box.All with { X = new(-150, 90) }, Parameters = parameters };
        var plan = SimulationPlan.Create(new(earth, [survey]) { Accuracy = Accuracy.Coarse, Solver = solver }, region);
        var noise = Testing.Samples.Random(plan.Space!.Count, 2);
        return ((SurveyUnit)plan.Units[0], [.. plan.Space.Start.Zip(noise, (start, change) => start + (2 * change))]);
    }
}
