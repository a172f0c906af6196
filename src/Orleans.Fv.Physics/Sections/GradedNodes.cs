namespace Orleans.Fv.Physics;

/// <summary>Lays out one axis of a section's grid, whose cells are small at some places and grow with the distance from them.</summary>
/// <param name="wishes">The places, each with the width of its cells.</param>
/// <param name="growth">The width of a cell further away, as a part of its distance.</param>
internal sealed class GradedNodes((double At, double Width)[] wishes, double growth)
{
    // A cell may be this much wider than is wished; and a place gets no node within this part of a width from another.
    private const double Slack = 0.15, Nearest = 0.1;

    private const int StepsInACell = 8;

    public double WidthAt(double position)
    {
        var least = double.PositiveInfinity;
        foreach (var (at, width) in wishes)
        {
            least = Math.Min(least, Math.Max(width, growth * Math.Abs(position - at)));
        }

        return least;
    }

    /// <summary>The given nodes, with one at each wished place among them, and as many more as the widths take.</summary>
    public double[] Through(IEnumerable<double> given)
    {
        List<double> nodes = [.. given.Distinct().Order()];
        foreach (var (at, _) in wishes)
        {
            if (~nodes.BinarySearch(at) is > 0 and var next && next < nodes.Count &&
                Math.Min(at - nodes[next - 1], nodes[next] - at) > Nearest * WidthAt(at))
            {
                nodes.Insert(next, at);
            }
        }

        return [nodes[0], .. nodes.Zip(nodes.Skip(1), Divided).SelectMany(ends => ends)];
    }

    /// <summary>The far ends of the cells between two nodes, which all hold the same number of wished widths.</summary>
    private IEnumerable<double> Divided(double from, double to)
    {
        List<double> steps = [from];
        while (steps[^1] < to)
        {
            steps.Add(steps[^1] + (WidthAt(steps[^1]) / StepsInACell));
        }

        var length = steps.Count - 2 + ((to - steps[^2]) / (steps[^1] - steps[^2]));
        var count = Math.Max(1, (int)Math.Ceiling((length / StepsInACell) - Slack));
        return Enumerable.Range(1, count - 1).Select(cell => cell * length / count)
            .Select(step => double.Lerp(steps[(int)step], steps[(int)step + 1], step % 1)).Append(to);
    }
}
