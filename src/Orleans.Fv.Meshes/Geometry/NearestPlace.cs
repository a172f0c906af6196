namespace Orleans.Fv.Meshes;

/// <summary>Finds the nearest of some places in plan, by a search outward along the axis on which they spread most.</summary>
internal sealed class NearestPlace
{
    private readonly int axis;
    private readonly int[] order;
    private readonly double[] along;
    private readonly double[] across;

    public NearestPlace(IReadOnlyList<Vector3D> places)
    {
        axis = Box.Around(places).Diagonal is var spread && spread.X >= spread.Y ? 0 : 1;
        order = [.. Enumerable.Range(0, places.Count).OrderBy(index => places[index][axis])];
        (along, across) =
            (Array.ConvertAll(order, index => places[index][axis]), Array.ConvertAll(order, index => places[index][1 - axis]));
    }

    /// <summary>The index of the nearest but for one that is excepted, or −1 if there is no other.</summary>
    public int To(Vector3D point, int except = -1)
    {
        var (u, v, least, found) = (point[axis], point[1 - axis], double.PositiveInfinity, -1);
        var start = Array.BinarySearch(along, u) is var hit && hit >= 0 ? hit : ~hit;
        foreach (var step in (ReadOnlySpan<int>)[1, -1])
        {
            for (var i = step > 0 ? start : start - 1; (uint)i < along.Length && (along[i] - u) * (along[i] - u) < least; i += step)
            {
                var square = ((along[i] - u) * (along[i] - u)) + ((across[i] - v) * (across[i] - v));
                (least, found) = square < least && order[i] != except ? (square, order[i]) : (least, found);
            }
        }

        return found;
    }

    /// <summary>The median distance in plan from each of some distinct places to the nearest other; infinite without one.</summary>
    public static double Spacing(IReadOnlyList<Vector3D> places)
    {
        var nearest = new NearestPlace(places);
        return places.Count < 2 ? double.PositiveInfinity : places
            .Select((place, index) => ((places[nearest.To(place, index)] - place) with { Z = 0 }).Length())
            .Order().ElementAt(places.Count / 2);
    }
}
