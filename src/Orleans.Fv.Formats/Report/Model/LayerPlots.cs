using Orleans.Fv.Meshes;
using static Orleans.Fv.Formats.Plots;

namespace Orleans.Fv.Formats;

/// <summary>The layers under each of a few soundings, as curves against depth.</summary>
internal static class LayerPlots
{
    private const int MostSoundings = 6;

    public static void Write(HtmlPage page, Scene scene, SoundingColumns mesh)
    {
        var inversion = scene.Inversion!;
        static Curve Of(string? name, IReadOnlyList<double> conductivity) => new(name, cell => 1 / conductivity[cell]);
        Curve[] curves = !inversion.Epochs.IsEmpty ? [.. inversion.Epochs.Select(epoch => Of(epoch.Name, epoch.Conductivity))]
            : inversion.VerticalConductivity.IsEmpty ? [Of(null, inversion.Conductivity)]
            : [Of("horizontal", inversion.Conductivity), Of("vertical", inversion.VerticalConductivity)];
        Curve[] polarisations = inversion.Epochs.IsEmpty
            ? [new(null, cell => scene.PolarisationOf(cell))]
            : [.. inversion.Epochs.Select(epoch => new Curve(epoch.Name, cell => scene.PolarisationOf(cell, epoch)))];
        var polarised = scene.OfPolarisation();
        foreach (var column in Shown(mesh))
        {
            Write(page, scene, column, Scale.Log(scene.Quantity), curves);
            if (polarised is not null)
            {
                Write(page, polarised, column, polarised.Quantity, polarisations);
            }
        }
    }

    public static void WriteRatios(HtmlPage page, Scene scene, SoundingColumns mesh)
    {
        var epochs = scene.Inversion!.Epochs;
        Curve[] curves =
            [.. epochs.Select(epoch => new Curve(epoch.Name, cell => epochs[0].Conductivity[cell] / epoch.Conductivity[cell]))];
        foreach (var column in Shown(mesh))
        {
            Write(page, scene, column, Scale.Log("Ratio"), curves);
        }
    }

    private static IEnumerable<int> Shown(SoundingColumns mesh) =>
        Enumerable.Range(0, mesh.ColumnCount <= MostSoundings ? mesh.ColumnCount : 0);

    private static void Write(HtmlPage page, Scene scene, int column, Scale quantity, Curve[] curves)
    {
        var mesh = (SoundingColumns)scene.Inversion!.Mesh;
        var (top, shown) = (mesh.TopOf(column), scene.DepthShown([column]));
        var seen = scene.IsAppraised ? scene.DepthSeen(column) : shown;
        var plot = new Plot(quantity, Scale.Within("Depth (m)", new(0, shown)) with { IsReversed = true });
        foreach (var (index, curve) in Thinned(curves, ColourCount).Index())
        {
            IEnumerable<(double, double)> Steps(double to) => Enumerable.Range(0, mesh.Depths.CellAt(to) + 1).SelectMany(
                layer => new[] { mesh.Depths.Nodes[layer], Math.Min(to, mesh.Depths.Nodes[layer + 1]) },
                (layer, depth) => (curve.Value(mesh.Cell(column, layer)), depth));
            plot.Line(Steps(shown), Colour(index), isDashed: true)
                .Line(Steps(seen), Colour(index), curve.Name);
        }

        page.Figure(
            $"The layers at {Figure(top.X, 8)} east, {Figure(top.Y, 8)} north, from the elevation {Figure(top.Z, 5)} m down." +
                (scene.IsAppraised ? $" The depth of investigation is {Figure(seen)} m." : ""),
            plot,
            height: 440);
    }

    private sealed record Curve(string? Name, Func<int, double> Value);
}
