using Orleans.Fv.Meshes;

namespace Orleans.Fv.Physics;

/// <summary>Designs the cells of a model in one or two dimensions, from what its surveys can resolve.</summary>
internal sealed class ColumnDesign
{
    // Layers grow so that about so many reach the depth that is seen, but within these factors from one to the next.
    private const double LeastGrowth = 1.08, MostGrowth = 1.25;
    private static readonly ByAccuracy<int> Layers = new(Coarse: 16, Normal: 24, Fine: 34);

    // The padding: its growth, and its reach downward and sideways in depths that are seen.
    private const double PaddingGrowth = 1.5, DepthsCovered = 2, DepthsBeside = 2;

    private const int MostColumnsInAGap = 12, MostThinLayers = 60;

    private readonly PlanningContext context;
    private readonly FreeGround ground;
    private readonly Sight[] sights;

    private ColumnDesign(PlanningContext context)
    {
        (this.context, ground) = (context, new(context.Earth));
        sights = [.. context.Simulation.Surveys.Select(survey => Sight.Of(survey, context.Earth, ground))];
    }

    private double Depth => sights.Max(sight => sight.Burial + sight.Depth);

    public static ColumnMesh Create(PlanningContext context)
    {
        var design = new ColumnDesign(context);
        return context.Dimensions == 1 ? design.Soundings() : design.Sections();
    }

    private SoundingColumns Soundings()
    {
        Vector3D[] tops = [.. SoundingPlaces.Of(context.Simulation).Select(at => at with { Z = ground.TopAt(at.X, at.Y) })];
        return new([.. tops], Depths(tops.Select(top => top.Z)), [.. SoundingPlaces.Neighbours(tops)]);
    }

    private SectionColumns Sections()
    {
        SectionLine[] lines = [.. SurveyLines.Of(context.Simulation.Surveys).Select(line =>
            Section(line.Name, new(line.Trace.Points, context.Region!.Strike + 90)))];
        return new([.. lines], Depths(lines.SelectMany(line => line.Tops)));
    }

    private SectionLine Section(string name, Trace trace)
    {
        ColumnChecks.CheckLine(name, trace, context);
        var start = trace.Along(trace.Points[0]);
        var spacing = NearestPlace.Spacing([.. trace.Points.Select(at => trace.At(trace.Along(at))).Distinct()]);
        var width = sights.Min(sight =>
            Math.Max(sight.LeastWidth, (sight.Burial > 0 ? Math.Min(spacing, 4 * sight.Thickness) : spacing) / sight.ColumnsInAGap));

        // Each node has the sidestep of the sensors near it, so that a crooked line's section has the heights of their ground.
        List<(double Along, double Across)> nodes = [(start, trace.Across(trace.Points[0]))];
        foreach (var point in trace.Points)
        {
            var (from, to) = (nodes[^1], (Along: trace.Along(point), Across: trace.Across(point)));
            var count = (int)Math.Min(Math.Round((to.Along - from.Along) / width), MostColumnsInAGap);
            nodes.AddRange(Enumerable.Range(1, count).Select(step =>
                (double.Lerp(from.Along, to.Along, (double)step / count), double.Lerp(from.Across, to.Across, (double)step / count))));
        }

        // The electric field jumps from one column to the next, so a station stands in the middle of its own.
        if (context.Simulation.Surveys.All(survey => survey is MtSurvey))
        {
            nodes = [nodes[0] with { Along = start - width }, .. nodes, nodes[^1] with { Along = nodes[^1].Along + width }];
            nodes = [.. nodes.Zip(nodes.Skip(1), (one, next) => ((one.Along + next.Along) / 2, (one.Across + next.Across) / 2))];
        }

        double[] padding = [.. Growing(0, width, PaddingGrowth, DepthsBeside * Depth)];
        nodes =
        [
            .. Enumerable.Reverse(padding).Select(reach => nodes[0] with { Along = nodes[0].Along - reach }),
            .. nodes,
            .. padding.Select(reach => nodes[^1] with { Along = nodes[^1].Along + reach }),
        ];
        return new(
            name,
            trace.At(start),
            trace.Azimuth,
            new([.. nodes.Select(node => node.Along - start)]),
            [.. nodes.Select(node => trace.At(node.Along, node.Across)).Select(at => ground.TopAt(at.X, at.Y))]);
    }

    /// <summary>The ends of cells that grow from a first width, up to the first that passes a place.</summary>
    private static IEnumerable<double> Growing(double from, double width, double growth, double to)
    {
        for (; from < to; width *= growth)
        {
            yield return from += width;
        }
    }

    private Axis Depths(IEnumerable<double> tops)
    {
        var (thickness, burial) = (Math.Min(sights.Min(sight => sight.Thickness), Depth / 10), sights.Max(sight => sight.Burial));
        List<double> nodes = [0, .. Growing(0, Math.Max(2 * thickness, burial / MostThinLayers), 1, burial - thickness)];
        var growth = LeastGrowth;
        while (growth < MostGrowth && Growing(nodes[^1], thickness, growth, Depth).Count() > Layers[context.Simulation])
        {
            growth += 0.01;
        }

        nodes.AddRange([.. Growing(nodes[^1], nodes.Count > 1 ? nodes[1] : thickness, growth, Depth)]);
        nodes.AddRange([.. Growing(nodes[^1], PaddingGrowth * (nodes[^1] - nodes[^2]), PaddingGrowth, DepthsCovered * Depth)]);
        if (tops.Distinct().ToArray() is [var level])
        {
            Interval region = context.Region!.Box.Z;
            Follow(nodes, context.Earth.Layers.Select(layer => layer.Top).Concat([region.Min, region.Max]).Select(top => level - top));
        }

        return new([.. nodes]);
    }

    /// <summary>Moves the nearest node onto each interface, or adds one if that has been moved already.</summary>
    private static void Follow(List<double> nodes, IEnumerable<double> interfaces)
    {
        HashSet<double> held = [0];
        foreach (var depth in interfaces.Where(depth => depth > 0 && double.IsFinite(depth)).Distinct().Order())
        {
            if (nodes.MinBy(node => Math.Abs(node - depth)) is var nearest && !held.Contains(nearest) && depth < nodes[^1])
            {
                nodes.Remove(nearest);
            }

            nodes.AddRange(depth >= nodes.Max() ? [depth, 2 * depth] : [depth]);
            held.Add(depth);
            nodes.Sort();
        }

        double[] distinct = [.. nodes.Distinct()];
        nodes.Clear();
        nodes.AddRange(distinct);
    }
}
