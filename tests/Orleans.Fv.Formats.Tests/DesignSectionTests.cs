using Orleans.Fv.Jobs;
using Orleans.Fv.Meshes;
using Orleans.Fv.Physics;

namespace Orleans.Fv.Formats.Tests;

public sealed class DesignSectionTests : IDisposable
{
    internal const string Design = """
        model: {layers: [{top: 0, resistivity: 100}]}
        survey:
          method: dc
          electrodes: [line: {from: [0, 0, 0], to: [35, 0, 0], count: 8}]
          array: all
          errors: {relative: 0.02}
        design: {budget: 10, region: {x: [0, 35], z: [-10, 0]}, largest-factor: 1e30, unstable: keep}
        """;

    internal const string Study = """
        model:
          layers: [{top: 0, resistivity: $host}]
          bodies: [{box: {z: [-$depth - 5, -$depth]}, resistivity: 3}, {box: {x: [0, 1]}, resistivity: 7}]
        survey: {method: dc, electrodes: [[0, 0, 0], [5, 0, 0]], array: pole-pole, errors: {floor: 0.5}}
        study: {parameters: {depth: [10, 20], host: {from: 10, to: 1000, count: 3}}}
        """;

    private readonly JobFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void Eight_electrodes_have_210_arrays_without_reciprocals()
    {
        var survey = new DesignSpace((DesignJob)folder.With("job.yaml", Design).Load(null).Job).Survey;
        var arrays = ((DcSurvey)survey.Choose([.. Enumerable.Range(0, survey.Candidates.Count)])).Data;
        static string Dipole(Vector3D one, Vector3D? other) => $"{Math.Min(one.X, other!.Value.X)}-{Math.Max(one.X, other.Value.X)}";

        Assert.Equal((28, 210), (survey.Basic.RowCount, arrays.Length));
        Assert.Equal(420, arrays.SelectMany(d => new[] { (Dipole(d.A, d.B), Dipole(d.M, d.N)), (Dipole(d.M, d.N), Dipole(d.A, d.B)) })
            .Distinct().Count());
    }

    [Theory]
    [InlineData("budget: 10", "budget: 10, costs: {station: 3}", "design.budget is 10, but the cheapest datum costs 12")]
    [InlineData("1e30", "1", "no array has a geometric factor as small, so there is no candidate")]
    [InlineData("count: 8", "count: 3", "line 4: survey.electrodes has 3 places, so there is no candidate array")]
    [InlineData("z: [-10, 0]", "z: [5, 9]", "Widen design.region")]
    [InlineData("budget: 10", "budget: 10, blocks: [2, 2, 2]", "with 1 for an axis on which design.region has no bounds")]
    [InlineData("errors: {relative: 0.02}", "", "survey has no errors, and a design weighs data against their noise")]
    public void An_impossible_design_is_refused_with_the_cause(string old, string replacement, string expected) =>
        Assert.Contains(expected, Refusal(Design.Replace(old, replacement)));

    [Fact]
    public void A_study_has_every_combination_and_a_background_without_the_bodies_that_vary()
    {
        var cases = ((StudyJob)folder.With("job.yaml", Study).Load(null).Job).Cases;

        Assert.Equal((6, "depth 20, host 100"), (cases.Length, cases[4].Name));
        Assert.Equal(new Interval(-25, -20), ((BoxBody)cases[4].Target.Bodies[0]).Box.Z);
        Assert.Equal(cases[4].Target.Bodies[1], Assert.Single(cases[4].Background.Bodies));
        Assert.Equal(0.01, cases[4].Background.Layers[0].Material.Conductivity.Xx, 1e-12);
    }

    [Theory]
    [InlineData("$host", "$hots", "line 2: $hots is not among study.parameters. Did you mean 'host'?")]
    [InlineData("$host", "50", "line 5: study.parameters.host is not used")]
    [InlineData("-$depth - 5, -$depth", "-9, -5", "study has no target")]
    public void So_is_a_study_with_a_mistake(string old, string replacement, string expected) =>
        Assert.Contains(expected, Refusal(Study.Replace(old, replacement)));

    [Fact]
    public void Noise_has_the_size_of_the_errors_and_follows_its_seed()
    {
        double[] Noise(int seed) => Prediction.Of(
            folder.With("job.yaml", $$$"""
                model: {layers: [{resistivity: 1}]}
                survey: {method: dc, electrodes: [line: {from: [0, 0, 0], to: [1, 0, 0], count: 2001}], array: pole-pole, levels: 1,
                  errors: {relative: 0.1, floor: 1}, noise: {seed: {{{seed}}} }}
                """).Load(JobKind.Forward),
            [.. Enumerable.Repeat(20.0, 2000)])[0].Values.ToArray();

        Assert.Equal(Noise(1), Noise(1));
        Assert.NotEqual(Noise(1), Noise(2));
        Assert.Equal(3, Math.Sqrt(Noise(1).Average(value => Math.Pow(value - 20, 2))), 0.15);
    }

    private string Refusal(string job) => Assert.Throws<InputException>(() => folder.With("job.yaml", job).Load(null).Job.Plan()).Message;
}
