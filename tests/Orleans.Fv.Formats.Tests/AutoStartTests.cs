namespace Orleans.Fv.Formats.Tests;

public sealed class AutoStartTests : IDisposable
{
    private readonly JobFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("model: auto", new[] { 0 })]
    [InlineData("inversion: {start: auto}", new[] { 0 })]
    [InlineData("model: {layers: [{top: 0, conductivity: Auto}]}", new[] { 0 })]
    [InlineData("model: {layers: [{top: 0, resistivity: 0.3}, {top: -9, resistivity: auto}]}", new[] { 1 })]
    [InlineData("model: {layers: [{top: 0, resistivity: 7}]}\ninversion: {start: auto}", new int[0])]
    public void Each_spelling_asks_for_a_uniform_start(string text, int[] layers)
    {
        var job = (InversionJob)With(text).Load().Job;

        Assert.Equal(layers, job.Start!.Layers);
        Assert.Equal(0, job.Simulation.Earth.Layers[0].Top);
    }

    [Theory]
    [InlineData("model: auto", JobKind.Forward, "line 1: model is auto, which only an inversion")]
    [InlineData("model: auto\ninversion: {start: model}", JobKind.Inversion, "line 2: inversion.start is model, but")]
    [InlineData("model: auto\ninversion: {reference: {layers: [resistivity: auto]}}", JobKind.Inversion, "only a layer of an inversion's")]
    [InlineData("inversion: {target: 2}", JobKind.Inversion, "has no 'model'")]
    public void Auto_is_refused_where_nothing_can_find_it(string text, JobKind kind, string expected) =>
        Assert.Contains(expected, Assert.Throws<InputException>(() => With(text).Load(kind)).Message);

    private JobFolder With(string text) => folder.With("job.yaml", text + "\nsurvey: {method: dc, data: dc.dat}");
}
