using System.Numerics;
using Orleans.Fv.Solvers;
using static Orleans.Fv.Physics.Tests.ChargeableFixtures;
using static Orleans.Fv.Physics.Tests.FdemFixtures;

namespace Orleans.Fv.Physics.Tests;

public sealed class SweepTests
{
    private static readonly double[] Frequencies = [.. Enumerable.Range(0, 20).Select(step => 900 * Math.Pow(0.8, step))];

    private static readonly EarthModel Earth = HalfSpace(80) with
    {
        Bodies = [new BoxBody(new(new(-30, 20), new(-25, 35), new(-70, -12)), Chargeable(5, 0.4, 0.002, 0.6))],
    };

    [Theory, Slow]
    [InlineData(MeshKind.Tensor, SolverType.Multigrid, 2)]
    [InlineData(MeshKind.Curvilinear, SolverType.Direct, 1)]
    public void A_sweep_and_its_pieces_give_the_data_of_its_frequencies_alone(MeshKind kind, SolverType solver, int units)
    {
        var mesh = SmallMeshes.Of(kind);
        Simulation At(params double[] frequencies) => new(Earth, [Shots(frequencies)]) { Mesh = mesh, Solver = solver };
        var plan = SimulationPlan.Create(At(Frequencies), region: null);
        Assert.Equal(units, plan.Units.Length);

        var (data, ofPieces) = (new double[plan.DataCount], new double[plan.DataCount]);
        var solves = plan.Units.SelectMany(unit => Solve(unit, data)).ToArray();
        Assert.InRange(solves.Where(solve => solve.Solver == SolverType.Reduced).Sum(solve => solve.RightHandSides), 40, 80);
        foreach (var division in plan.Units.Select(unit => unit.Divide(3, plan.DataCount)))
        {
            Assert.Equal(3, division.Pieces.Length);
            Array.ForEach(division.Pieces, piece => Solve(piece, ofPieces));
        }

        foreach (var step in new[] { 2, 9, 16 })
        {
            var alone = Predict(At(Frequencies[step]));
            foreach (var values in new[] { data, ofPieces })
            {
                var swept = values.Chunk(2).Skip(step * alone.Length).Select(parts => new Complex(parts[0], parts[1]));
                Assert.All(alone.Zip(swept), pair => Assert.InRange(((pair.Second / pair.First) - 1).Magnitude, 0, 1e-4));
            }
        }
    }

    [Fact]
    public void The_basis_is_forecast_and_gives_way_to_the_memory_limit()
    {
        var simulation = new Simulation(Earth, [Shots(Frequencies)]) { Mesh = SmallMeshes.Of(MeshKind.Tensor), Solver = SolverType.Direct };
        var unit = Assert.Single(SimulationPlan.Create(simulation, region: null).Units);
        var roomy = unit.Forecast(Plenty).PeakBytes;
        Assert.InRange(unit.Forecast(roomy * 9 / 10).PeakBytes, 1, roomy * 9 / 10);
    }

    [Fact]
    public void Few_frequencies_keep_their_own_units()
    {
        var simulation = new Simulation(Earth, [Shots(1, 4, 16, 64, 256, 1024)]) { Mesh = SmallMeshes.Of(MeshKind.Tensor) };
        Assert.Equal(6, SimulationPlan.Create(simulation, region: null).Units.Length);
    }

    private static SolveRecord[] Solve(WorkUnit unit, double[] data)
    {
        using var solution = unit.Solve(null, null, Plenty);
        foreach (var (index, value) in unit.DataIndices.Zip(solution.Data))
        {
            data[index] = value;
        }

        return solution.TakeSolves();
    }

    private static FdemSurvey Shots(params double[] frequencies) => new(
        [.. Enumerable.Range(0, 4).Select(i => new Wire($"tx{i}", [new(-60, (25 * i) - 40, -5), new(-35, (25 * i) - 33, -5)], 2))],
        [
            .. from frequency in frequencies
               from source in Enumerable.Range(0, 4)
               from component in new[] { Fields[0], Fields[5] }
               select new FdemDatum(source, frequency, new(45, 50, -8), component),
        ]);
}
