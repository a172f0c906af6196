using Orleans.Fv.Meshes;
using Orleans.Fv.Physics;
using static Orleans.Fv.Formats.Plots;

namespace Orleans.Fv.Formats;

/// <summary>The survey's map, and the largest mesh around the survey.</summary>
internal static class MeshPlots
{
    private const int MostOutlines = 2500, MostWires = 200;

    public static void Write(HtmlPage page, Scene scene, Mesh? mesh)
    {
        page.Figure("Sources and receivers in plan.", Map(scene.Surveys), height: 420);
        if (mesh is null or ColumnMesh or { Dimension: < 3 })
        {
            return;
        }

        // A local mesh serves only a part of the survey.
        var centre = mesh.CellCentre(FinestCell(mesh));
        Interval Shown(int axis)
        {
            var wide = scene.Window[axis].Widened(scene.Window[axis].Length / 4);
            return wide.Overlap(mesh.Bounds[axis]) > 0
                ? new(Math.Max(wide.Min, mesh.Bounds[axis].Min), Math.Min(wide.Max, mesh.Bounds[axis].Max))
                : mesh.Bounds[axis];
        }

        var bounds = mesh.Bounds.Diagonal;
        page.Figure(
            "The largest mesh, from west to east through its finest cell. " +
                $"The whole has {mesh.CellCount} cells, and measures {Figure(bounds.X)} × {Figure(bounds.Y)} × {Figure(bounds.Z)} m.",
            Grid(mesh, centre, 2, Shown(0), Shown(2), "Elevation (m)"),
            height: 420);
        if (mesh is not CylindricalMesh)
        {
            page.Figure("The same mesh in plan.", Grid(mesh, centre, 1, Shown(0), Shown(1), "North (m)"), height: 420);
        }
    }

    private static int FinestCell(Mesh mesh)
    {
        static int Narrowest(Axis axis) => axis.Widths.IndexOf(axis.Widths.Min());
        return mesh is TensorMesh { Axes: [var x, var y, var z] } tensor
            ? tensor.Cells.Index(Narrowest(x), Narrowest(y), Narrowest(z))
            : Enumerable.Range(0, mesh.CellCount).MinBy(mesh.CellVolume);
    }

    private static Plot Map(Survey[] surveys)
    {
        var plot = new Plot("East (m)", "North (m)") { IsMap = true };
        foreach (var (index, survey) in surveys.Take(ColourCount / 2).Index())
        {
            var sources = (survey as FdemSurvey)?.Sources ?? (survey as TdemSurvey)?.Sources ?? [];
            var rows = Enumerable.Range(0, survey.RowCount).ToLookup(row => RowReceiver.Of(survey, row)?.Wire);
            var points = survey is DcSurvey ? survey.Places : rows[null].Select(row => survey.Describe(row).At);
            var name = survey switch { DcSurvey => "electrodes", MtSurvey => "stations", _ => "receivers" };
            plot.Dots(
                points.Select(at => (at.X, at.Y)).Distinct(), Colour(2 * index), rows.Contains(null) ? $"{survey.Method} {name}" : null);
            foreach (var (count, wire) in Thinned(rows.Select(same => same.Key).OfType<ReceiverWire>(), MostWires).Index())
            {
                // The marks still show where a source's line is drawn over a loop that also receives.
                var title = count == 0 ? $"{survey.Method} receiver wires" : null;
                plot.Line(wire.Path.Select(at => (at.X, at.Y)), Colour(2 * index), title, marks: true);
            }

            if (survey is MtSurvey { BaseStation: { } station })
            {
                plot.Dots([(station.X, station.Y)], Colour((2 * index) + 1), "mt base station", Symbol.Square);
            }

            foreach (var (count, wire) in Thinned(sources.OfType<Wire>(), MostWires).Index())
            {
                plot.Line(wire.Path.Select(at => (at.X, at.Y)), Colour((2 * index) + 1), count == 0 ? $"{survey.Method} wires" : null);
            }

            var dipoles =
                sources.Where(source => source is not Wire).Select(source => (source.Points()[0].X, source.Points()[0].Y)).ToArray();
            plot.Dots(dipoles, Colour((2 * index) + 1), dipoles.Length > 0 ? $"{survey.Method} dipoles" : null, Symbol.Triangle);
        }

        return plot;
    }

    private static Plot Grid(Mesh mesh, Vector3D through, int up, Interval across, Interval range, string title)
    {
        var lines = mesh is TreeMesh ? Outlines(mesh, through, up, across, range) : Lines(mesh, through, up);
        var series = Series.Of(SeriesKind.Line, [.. lines.SelectMany(line => line.Select(at => (at.X, at[up])).Append(Gap))]);
        return new Plot(Scale.Within("East (m)", across), Scale.Within(title, range)) { HidesGrid = true }
            .Add(series with { Colour = "#56708A", Size = 0.5 });
    }

    /// <summary>The lines of nodes in one plane of a logically rectangular mesh.</summary>
    private static IEnumerable<Vector3D[]> Lines(Mesh mesh, Vector3D through, int up)
    {
        var cells = mesh is CylindricalMesh rings ? new(rings.Radii.Count, 1, rings.Elevations.Count) : mesh.Straightened()!.Cells;
        var (_, j, k) = cells.Position(mesh.Locate(through));
        Vector3D Node(int across, int along)
        {
            var (column, row) = (Math.Min(across, cells.X - 1), Math.Min(along, cells[up] - 1));
            return mesh.Corner(
                up == 1 ? cells.Index(column, row, k) : cells.Index(column, j, row), across - column + ((along - row) << up));
        }

        int[] Steps(int count) => mesh is CurvilinearMesh ? [.. Enumerable.Range(0, count + 1)] : [0, count];
        return Thinned(Enumerable.Range(0, cells.X + 1), 400)
            .Select(across => Array.ConvertAll(Steps(cells[up]), along => Node(across, along)))
            .Concat(Thinned(Enumerable.Range(0, cells[up] + 1), 400)
            .Select(along => Array.ConvertAll(Steps(cells.X), across => Node(across, along))));
    }

    /// <summary>Two sides of each cell that a plane cuts; its neighbours draw the others.</summary>
    private static IEnumerable<Vector3D[]> Outlines(Mesh mesh, Vector3D through, int up, Interval across, Interval range) =>
        Enumerable.Range(0, mesh.CellCount)
            .Where(cell => Box.Around([mesh.Corner(cell, 0), mesh.Corner(cell, 7)]) is var box &&
                box[3 - up].Contains(through[3 - up]) && box.X.Overlap(across) > 0 && box[up].Overlap(range) > 0)
            .OrderByDescending(mesh.CellVolume).Take(MostOutlines)
            .Select(cell => new[] { mesh.Corner(cell, 1), mesh.Corner(cell, 0), mesh.Corner(cell, 1 << up) });
}
