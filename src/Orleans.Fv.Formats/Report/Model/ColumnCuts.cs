using Orleans.Fv.Meshes;
using Orleans.Fv.Physics;
using static Orleans.Fv.Formats.Plots;

namespace Orleans.Fv.Formats;

/// <summary>The sections and slices that show a model in one or two dimensions, each down to what its data see.</summary>
internal sealed class ColumnCuts(Scene scene, ColumnMesh mesh, Lazy<SoundingLines> lines)
{
    private readonly FreeGround ground = new(scene.Earth);

    public IEnumerable<Cut> All() => mesh switch
    {
        SectionColumns sections =>
            Enumerable.Range(0, sections.Lines.Length).Take(SoundingLines.MostShown).Select(line => Section(sections, line)),
        SoundingColumns { ColumnCount: > 1 } soundings => lines.Value.Shown.Select(Section).Concat(Slices(soundings)),
        _ => [],
    };

    private Cut Section(SectionColumns sections, int index)
    {
        var line = sections.Lines[index];
        var remotes =
            scene.Surveys.OfType<DcSurvey>().SelectMany(survey => new RowPlaces(survey).Remotes).Select(at => (at.X, at.Y)).ToHashSet();
        (double Distance, double Z)[] marks =
            [.. scene.Sensors.Where(at => sections.NearestLine(at) == index && !remotes.Contains((at.X, at.Y)))
            .Select(at => (line.DistanceAlong(at), at.Z))];
        var extent = marks.Length > 1 ? new(marks.Min(mark => mark.Distance), marks.Max(mark => mark.Distance)) : line.Along.Extent;
        var place = sections.Lines.Length > 1 ? $"line {line.Name} ({index + 1} of {sections.Lines.Length})" : "the line";
        return Section(
            $"Section under {place}, from {Figure(line.Origin.X, 8)} east, {Figure(line.Origin.Y, 8)} north, " +
                $"at the azimuth {Figure(line.Azimuth, 4)}°.",
            extent.Widened(0.03 * extent.Length),
            distance => (sections.FirstColumnOf(index) + line.Along.CellAt(distance), line.TopAt(distance)),
            marks);
    }

    private Cut Section(SoundingLine line)
    {
        (int, Vector3D)? ColumnAt(double distance) => line.SoundingNear(distance) is { } at && mesh.ColumnAt(at.X, at.Y) is var column
            ? (column, mesh.TopOf(column))
            : null;
        return Section($"The layers under {lines.Value.Describe(line)}.", line.Extent, ColumnAt, [.. lines.Value.SensorsOf(line)]);
    }

    /// <param name="caption">Its caption.</param>
    /// <param name="extent">Its distances.</param>
    /// <param name="columnAt">For a distance, the column and its top there; null in a gap.</param>
    /// <param name="marks">Its sensors.</param>
    private Cut Section(
        string caption, Interval extent, Func<double, (int Column, Vector3D Top)?> columnAt, (double Distance, double Z)[] marks)
    {
        const int Steps = 480;
        var places = Enumerable.Range(0, Steps).Select(step => double.Lerp(extent.Min, extent.Max, (step + 0.5) / Steps))
            .Select(distance => (Distance: distance, Hung: columnAt(distance))).ToArray();
        var hung = places.Select(place => place.Hung).OfType<(int Column, Vector3D Top)>().ToArray();
        var depth = scene.DepthShown(hung.Select(one => one.Column));

        // The air up to an aircraft would take most of the picture.
        marks = scene.IsAirborne ? [] : marks;
        var highest = hung.Select(one => scene.Earth.GroundAt(one.Top.X, one.Top.Y) is var surface && surface < one.Top.Z + depth
            ? Math.Max(surface, one.Top.Z)
            : one.Top.Z);
        var range = new Interval(hung.Min(one => one.Top.Z) - depth, highest.Concat(marks.Select(mark => mark.Z)).Max());
        var limit = places.Select(place =>
            (place.Distance, place.Hung is var (column, top) && scene.DepthSeen(column) is > 0 and var seen ? top.Z - seen : double.NaN));
        return new(isSlice: false, extent, range with { Max = range.Max + (0.04 * range.Length) }, distance => Under(columnAt(distance)))
        {
            Caption = caption,
            Marks = marks,
            Limit = scene.IsAppraised ? [.. limit] : [],
        };
    }

    private Func<double, Spot> Under((int Column, Vector3D Top)? hung)
    {
        if (hung is not var (column, top))
        {
            return _ => Spot.Blank;
        }

        var isCovered = ground.At(top.X, top.Y).IsCovered;
        return z => z <= top.Z ? AtDepth(column, top.Z - z) : isCovered ? scene.OfCover(top with { Z = z }) : Spot.Blank;
    }

    private Spot AtDepth(int column, double depth) => scene.OfCell(mesh.Cell(column, mesh.Depths.CellAt(depth)));

    /// <summary>None for one line. A sounding colours the ground to beyond halfway to the next line.</summary>
    private IEnumerable<Cut> Slices(SoundingColumns soundings)
    {
        if (new Trace(soundings.Tops).IsOneLine)
        {
            return [];
        }

        double Gap(Vector3D one, Vector3D other) => double.Hypot(one.X - other.X, one.Y - other.Y);
        double[] gaps =
            [.. soundings.Neighbours().Select(pair => Gap(mesh.TopOf(pair.One), mesh.TopOf(pair.Other))).DefaultIfEmpty().Order()];
        var reach = Math.Max(gaps[gaps.Length * 2 / 3], NearestPlace.Spacing(soundings.Tops));
        var (plan, deepest) = (Box.Around(soundings.Tops).Widened(reach), scene.DepthShown(Enumerable.Range(0, mesh.ColumnCount)));
        var found = new Dictionary<(double, double), int?>();
        int? ColumnNear(double x, double y) => found.TryGetValue((x, y), out var known) ? known
            : found[(x, y)] = mesh.ColumnAt(x, y) is var column && Gap(mesh.TopOf(column), new(x, y, 0)) <= reach ? column : null;
        return Scene.SliceDepths.Select(part => part * deepest).Select(depth =>
            new Cut(isSlice: true, plan.X, plan.Y, x => y => ColumnNear(x, y) is { } column ? AtDepth(column, depth) : Spot.Blank)
            {
                Caption = $"Slice at the depth {Figure(depth)} m, from the nearest sounding.",
                Marks = soundings.Tops.Select(at => (at.X, at.Y)),
            });
    }
}
