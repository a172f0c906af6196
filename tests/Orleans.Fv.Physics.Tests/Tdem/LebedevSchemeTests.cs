using Orleans.Fv.Meshes;
using static Orleans.Fv.Physics.Tests.FdemFixtures;

namespace Orleans.Fv.Physics.Tests;

public class LebedevSchemeTests
{
    private static readonly Wire Wire = new("tx", [new(-40, 5, -8), new(-10, -8, -21)], 2);

    [Fact, Slow]
    public void The_recursion_and_a_sweep_of_frequencies_agree()
    {
        var survey = new TdemSurvey([Wire], [
            .. from component in Enum.GetValues<TdemComponent>()
               from gate in new Gate[] { new(-1e-5, 0), new(4e-5, 2e-5) }
               from wire in component == TdemComponent.Voltage ? [0, 1] : new[] { 0 }
               select new TdemDatum(0, gate.Time, new(35, 20, -12), component, gate.Duration) { Wire = wire },
        ])
        {
            Waveform = [new(-4e-5, 1), new(0, 0)],
            Filters = [new(1e5, 2)],
            Wires =
            [
                new("open", [new(35, 20, -12), new(50, -30, 0)]),
                new("loop", [new(35, 20, -12), new(50, -30, 0), new(70, 9, 5), new(35, 20, -12)]),
            ],
        };
        var axis = new Axis([-300, -170, -100, -60, -30, 0, 30, 60, 100, 170, 300]);
        var simulation = new Simulation(
            WholeSpace(SmallMeshes.Tilted), [survey])
        { Mesh = new TensorMesh(axis, axis, axis), EdgeScheme = EdgeScheme.Lebedev };
        var (forward, inverse) =
            (SimulationPlan.Create(simulation, null), SimulationPlan.Create(simulation, new(), needsGradientsOnly: true));
        using UnitSolution recursion = forward.Units[0].Solve(null, null, Plenty), sweep =
            inverse.Units[0].Solve(inverse.Space!.Start, null, Plenty);
        Assert.IsType<ModalExperiment>(Assert.Single(((SurveyUnit)Assert.Single(forward.Units)).Parts));
        Assert.All(recursion.Data.Zip(sweep.Data), pair => Assert.Equal(1, pair.First / pair.Second, 0.005));
    }

    [Fact]
    public void Under_air_it_gives_what_Yees_grid_gives()
    {
        var simulation = new Simulation(HalfSpace(30), [Survey(Wire, 500, [new(85, 60, -25)], Fields)]) { Accuracy = Accuracy.Coarse };
        var (yee, lebedev) = (Predict(simulation), Predict(simulation with { EdgeScheme = EdgeScheme.Lebedev }));
        Assert.InRange(Math.Max(Error(yee[..3], lebedev[..3]), Error(yee[3..], lebedev[3..])), 0, 0.03);
    }

    [Fact]
    public void A_cell_that_a_slab_cuts_is_a_laminate()
    {
        var axis = Axis.Uniform(-1, 1, 1);
        var (cells, slab) =
            (new SymmetricTensor[1], new SlabBody(5 * Frame.Dipping(45, 90).Z, new(99, 99, 10), 45, 90, Material.FromResistivity(0.1)));
        Laminates.Repaint(WholeSpace(Material.FromResistivity(1)) with { Bodies = [slab] }, new(axis, axis, axis), cells, material =>
            material.Conductivity);
        Assert.Equal(5.5, cells[0].Times(new Vector3D(1, 0, -1)).X, 1e-9);
        Assert.Equal(2 / 1.1, cells[0].Times(new Vector3D(1, 0, 1)).X, 1e-9);
    }
}
