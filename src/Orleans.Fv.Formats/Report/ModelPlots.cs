using Orleans.Fv.Meshes;
using OxyPlot;
using OxyPlot.Annotations;
using static Orleans.Fv.Formats.Plots;

namespace Orleans.Fv.Formats;

/// <summary>Sections and depth slices of the resistivity. They are sampled point by point, so every kind of mesh is drawn alike.</summary>
internal sealed class ModelPlots(HtmlPage page, Scene scene)
{
    private const int Columns = 280, SectionRows = 120, SliceRows = 200;
    private static readonly double[] SliceDepths = [0.06, 0.18, 0.36, 0.6];

    // More would hide the model.
    private const int MostMarks = 400;

    public void Write()
    {
        var (window, focus) = (scene.Window, scene.Focus);
        List<Cut> cuts = [.. Line() is var (start, along) ? [AlongLine(start, along)] : new[] { Section(0), Section(1) }];
        var isLayered = !scene.IsInverted && scene.Earth is { Bodies: [], Grid: null };
        var elevations = scene.IsInverted || scene.Earth.Grid is not null
            ? SliceDepths.Select(part => double.Lerp(scene.Ground, window.Z.Min, part))
            : isLayered ? [] : [Math.Min(focus.Z, double.Lerp(scene.Ground, window.Z.Min, 0.02))];
        cuts.AddRange(elevations.Select(z => Sample(
            $"Slice at the elevation {Figure(z, 4)} m.", "East (m)", "North (m)", window.X, window.Y, SliceRows, (x, y) =>
                new(x, y, z), at => (at.X, at.Y))));

        var colours = new LogColours(cuts.SelectMany(cut => cut.Values.Where(value => value.Fade < 1), (_, value) => value.Resistivity),
            scene.IsInverted ? 0.001 : 0);
        page.Paragraph(
            !scene.IsInverted ? "The horizontal resistivity of the job's model. Air is white, and the marks are sources and receivers."
            : scene.IsAppraised
            ? "The horizontal resistivity that was found. It is pale where the data say little, and in fixed cells. The marks are sensors."
            : "The horizontal resistivity that was found. It was not appraised, so nothing is faded.");
        foreach (var cut in cuts)
        {
            var isSlice = cut.Values.Length == Columns * SliceRows;
            var (width, ratio) = (isSlice ? 560 : 1130, cut.Up.Length / cut.Across.Length);
            page.Figure(cut.Caption, Draw(cut, colours), width, (int)Math.Clamp(((width - 170) * ratio) + 70, 240, isSlice ? 560 : 400));
        }
    }

    /// <summary>The start and the direction of the one straight line that the sensors lie on, if it is oblique.</summary>
    private (Vector3D Start, Vector3D Along)? Line()
    {
        Vector3D[] plan = [.. scene.Sensors.Select(at => at with { Z = 0 })];
        var start = plan.MaxBy(at => (at - plan[0]).Length());
        var span = plan.MaxBy(at => (at - start).Length()) - start;
        var along = 1 / span.Length() * span;
        return Math.Abs(along.X * along.Y) > 0.03 &&
            plan.All(at => (at - start).Cross(along).Length() < 0.03 * span.Length()) ? (start, span) : null;
    }

    private Cut AlongLine(Vector3D start, Vector3D span)
    {
        var along = 1 / span.Length() * span;
        return Sample(
            $"Section along the line from {Figure(start.X, 8)} east, {Figure(start.Y, 8)} north.", "Distance (m)", "Elevation (m)",
            new Interval(0, span.Length()).Widened(0.15 * span.Length()), scene.Window.Z, SectionRows,
            (distance, z) => (start + (distance * along)) with { Z = z }, at => ((at - start).Dot(along), at.Z));
    }

    private Cut Section(int axis)
    {
        var (focus, reach) = (scene.Focus, scene.Window[1 - axis].Length / 20);
        return Sample(
            axis == 0 ? $"Section from west to east, at {Figure(Math.Round(focus.Y, 1), 8)} m north."
                : $"Section from south to north, at {Figure(Math.Round(focus.X, 1), 8)} m east.",
            axis == 0 ? "East (m)" : "North (m)", "Elevation (m)", scene.Window[axis], scene.Window.Z, SectionRows,
            (along, z) => axis == 0 ? new(along, focus.Y, z) : new(focus.X, along, z),
            at => Math.Abs(at[1 - axis] - focus[1 - axis]) < reach ? (at[axis], at.Z) : (double.NaN, 0));
    }

    private Cut Sample(
        string caption, string x, string y, Interval across, Interval up, int rows,
        Func<double, double, Vector3D> place, Func<Vector3D, (double, double)> project)
    {
        var values = new (double, double)[Columns * rows];
        for (var pixel = 0; pixel < values.Length; pixel++)
        {
            // To and fro, since each search of a curvilinear mesh starts where the last one ended.
            var (row, step) = Math.DivRem(pixel, Columns);
            var column = row % 2 == 0 ? step : Columns - 1 - step;
            values[(row * Columns) + column] = scene.At(
                place(double.Lerp(across.Min, across.Max, (column + 0.5) / Columns), double.Lerp(up.Max, up.Min, (row + 0.5) / rows)));
        }

        (double, double)[] marks = [.. scene.Sensors.Select(project).Distinct()];
        return new(caption, x, y, across, up, values, marks.Length <= MostMarks ? marks : []);
    }

    private static PlotModel Draw(Cut cut, LogColours colours)
    {
        var pixels = new OxyColor[Columns, cut.Values.Length / Columns];
        foreach (var (pixel, (resistivity, fade)) in cut.Values.Index())
        {
            pixels[pixel % Columns, pixel / Columns] = double.IsNaN(resistivity) ? OxyColors.White : colours.Of(resistivity, fade);
        }

        var plot = colours.AddTo(Create(cut.X, cut.Y).Within(cut.Across, cut.Up), "Resistivity (Ωm)");
        plot.Annotations.Add(new ImageAnnotation
        {
            ImageSource = OxyImage.Create(pixels, ImageFormat.Png),
            Interpolate = false,
            Layer = AnnotationLayer.BelowSeries,
            X = new(0.5, PlotLengthUnit.RelativeToPlotArea),
            Y = new(0.5, PlotLengthUnit.RelativeToPlotArea),
            Width = new(1, PlotLengthUnit.RelativeToPlotArea),
            Height = new(1, PlotLengthUnit.RelativeToPlotArea),
        });
        return plot.Dots(cut.Marks, OxyColor.Parse("#E4572E"), most: MostMarks);
    }

    private sealed record Cut(string Caption, string X, string Y, Interval Across, Interval Up, (double Resistivity, double Fade)[] Values,
        (double, double)[] Marks);
}
