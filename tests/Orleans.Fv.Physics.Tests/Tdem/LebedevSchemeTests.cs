using Orleans.Fv.Meshes;
using static Orleans.Fv.Physics.Tests.FdemFixtures;

namespace Orleans.Fv.Physics.Tests;

public class LebedevSchemeTests
{
    private static readonly Wire Wire = new("tx", [new(-40, 5, -8), new(-10, -8, -21)], 2);

    [Fact]
    public void The_recursion_and_a_sweep_of_frequencies_agree()
    {
        var survey = new TdemSurvey([Wire], [.. Enum.GetValues<TdemComponent>().SelectMany(component =>
            new TdemDatum[] { new(0, -1e-5, new(35, 20, -12), component), new(0, 4e-5, new(35, 20, -12), component, 2e-5) })])
        {
            Waveform = [new(-4e-5, 1), new(0, 0)],
        };
        var axis = new Axis([-300, -170, -100, -60, -30, 0, 30, 60, 100, 170, 300]);
        var simulation = new Simulation(
            WholeSpace(SmallMeshes.Tilted), [survey])
        { Mesh = new TensorMesh(axis, axis, axis), EdgeScheme = EdgeScheme.Lebedev };
        var (forward, inverse) =
            (SimulationPlan.Create(simulation, null), SimulationPlan.Create(simulation, new(), needsGradientsOnly: true));
        using UnitSolution recursion = Assert.IsType<LanczosUnit>(Assert.Single(forward.Units)).Solve(null, null, Plenty), sweep =
            inverse.Units[0].Solve(inverse.Space!.Start, null, Plenty);
        Assert.All(recursion.Data.Zip(sweep.Data), pair => Assert.Equal(1, pair.First / pair.Second, 0.005));
    }

    [Fact]
    public void Under_air_it_gives_what_Yees_grid_gives()
    {
        var simulation = new Simulation(HalfSpace(30), [Survey(Wire, 500, [new(85, 60, -25)], Fields)]) { Accuracy = Accuracy.Coarse };
        var (yee, lebedev) = (Predict(simulation), Predict(simulation with { EdgeScheme = EdgeScheme.Lebedev }));
        Assert.InRange(Math.Max(Error(yee[..3], lebedev[..3]), Error(yee[3..], lebedev[3..])), 0, 0.03);
    }

    [Theory, InlineData(false), InlineData(true)]
    public void The_sensitivities_match_differences_and_their_transpose(bool needsGradientsOnly)
    {
        var simulation =
            new Simulation(new() { Layers = [new(0, SmallMeshes.Tilted)] }, [Survey(Wire, 900, [new(42, 31, -4)], FdemComponent.Ex)])
            {
                Mesh = SmallMeshes.Of(MeshKind.Tensor),
                EdgeScheme = EdgeScheme.Lebedev,
            };
        UnitChecks.AssertCentralDifferences(simulation, needsGradientsOnly);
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
