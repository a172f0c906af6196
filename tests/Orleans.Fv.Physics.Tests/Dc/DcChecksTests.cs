using Orleans.Fv.Meshes;
using static Orleans.Fv.Physics.Tests.DcFixtures;

namespace Orleans.Fv.Physics.Tests;

public sealed class DcChecksTests
{
    private static readonly DcDatum Sound = new(new(-10, 0, 0), new(-20, 0, 0), new(0, 0, 0), new(10, 0, 0));
    private static readonly TensorMesh Mesh = new(Padded(-20, 20, 5), Padded(-10, 10, 5), Padded(-20, 10, 5));

    [Fact]
    public void An_electrode_in_the_air_is_refused() => Assert.Equal(
        "survey.csv line 9: electrode M at (3, 0, 12) is 12 m above the ground, but needs contact. Set its z to 0 or less; or see survey.elevation and model.topography.",
        Refusal(Sound with { M = new(3, 0, 12) }));

    [Fact]
    public void An_electrode_outside_a_given_mesh_is_refused() => Assert.StartsWith(
        "survey.csv line 9: electrode B at (90000, 0, 0) is outside the mesh (x -",
        Refusal(Sound with { B = new(9e4, 0, 0) }, Mesh),
        StringComparison.Ordinal);

    [Fact]
    public void A_potential_electrode_on_a_current_electrode_is_refused() => Assert.StartsWith(
        "survey.csv line 9: a potential electrode is on a current electrode at (-20, 0, 0)",
        Refusal(Sound with { N = Sound.B }),
        StringComparison.Ordinal);

    [Fact]
    public void A_dipole_without_length_is_refused() => Assert.Equal(
        "survey.csv line 9: electrodes M and N are both at (0, 0, 0), so the datum is zero. For a pole, leave the second electrode empty.",
        Refusal(Sound with { N = Sound.M }));

    [Fact]
    public void An_infinite_position_is_refused() =>
        Assert.Contains("is not finite", Refusal(Sound with { B = new(double.PositiveInfinity, 0, 0) }), StringComparison.Ordinal);

    [Fact]
    public void An_elevation_that_is_rounded_up_counts_as_the_surface() =>
        Assert.Equal(Forward(Job(Sound, Mesh)), Forward(Job(Sound with { M = new(0, 0, 4e-4) }, Mesh)));

    [Fact]
    public void A_given_mesh_is_judged_by_its_cells_and_its_padding()
    {
        var warnings = Warnings(Job(Sound, new(Axis.Uniform(-30, 30, 3), Axis.Uniform(-30, 30, 3), Axis.Uniform(-30, 0, 3))));

        Assert.Empty(Warnings(Job(Sound, Mesh)));
        Assert.Contains(warnings, text => text.Contains("is in cells 20 m wide, but is measured over 10 m", StringComparison.Ordinal));
        Assert.Contains(warnings, text => text.Contains("is 10 m from the side of the mesh", StringComparison.Ordinal));
    }

    [Fact]
    public void An_electrode_in_a_cell_that_is_partly_air_is_lowered_with_a_warning()
    {
        var pit = new BoxBody(new(new(-5, 5), new(-5, 5), new(-2, 0)), Material.Air);
        var job = new Simulation(
            Layers((0, 80)) with { Bodies = [pit] }, [new DcSurvey([Sound with { M = new(0, 0, -2) }])])
        { Mesh = Mesh };

        Assert.Contains(Warnings(job), text => text.Contains("was lowered by 3 m", StringComparison.Ordinal));
        Assert.InRange(Forward(job)[0], 0.1, 1);
    }

    private static Simulation Job(DcDatum second, TensorMesh? mesh) =>
        new(Layers((0, 80)), [new DcSurvey([Sound, second]) { Origin = new("survey.csv", [2, 9]) }]) { Mesh = mesh };

    private static string[] Warnings(Simulation job) => [.. SimulationPlan.Create(job, null).Warnings];

    private static string Refusal(DcDatum datum, TensorMesh? mesh = null) =>
        Assert.Throws<InputException>(() => Warnings(Job(datum, mesh))).Message;

    // Values of 10 and 12 with errors of 0.2 lie five errors from their mean.
    [Theory, InlineData(12, "No model can bring the RMS below 4.08"), InlineData(10.3, null)]
    public void Repeats_that_disagree_are_named_with_the_RMS_that_they_leave(double again, string? warning)
    {
        DcDatum first = new(default, null, new(9, 0, 0), null), other = first with { M = new(17, 0, 0) };
        var survey = new DcSurvey([first, other, first]) { Observed = new([10, 4, again], [0.2, 0.1, 0.2]) };
        var warnings = SimulationPlan.Create(new(DcFixtures.Layers((0, 50)), [survey]), new() { Dimensions = 3 }).Warnings;
        Assert.Equal(warning is null ? 0 : 1, warnings.Length);
        Assert.All(warnings, text => Assert.Contains(warning!, text, StringComparison.Ordinal));
    }
}
