using Orleans.Fv.Meshes;

namespace Orleans.Fv.Solvers;

/// <summary>What nested dissection of a tensor mesh costs, from its cell counts alone.</summary>
/// <param name="Entries">The entries of the factor.</param>
/// <param name="MultiplyAdds">The multiply-adds of the factorisation.</param>
/// <param name="LargestFront">The entries of the largest frontal matrix.</param>
internal readonly record struct DissectionCost(double Entries, double MultiplyAdds, double LargestFront)
{
    /// <param name="cells">The mesh.</param>
    /// <param name="unknownsPerFace">The unknowns of a separator for each cell face in it: 2 for edges, 1 for nodes.</param>
    public static DissectionCost Of(GridShape cells, int unknownsPerFace)
    {
        // All boxes of a generation are taken as equal, each with the average number of sides on earlier separators.
        double[] size = [cells.X, cells.Y, cells.Z];
        double[] pieces = [1, 1, 1];
        var cost = default(DissectionCost);
        while (size.Max() > 1.5)
        {
            double Area(int axis) => unknownsPerFace * size[(axis + 1) % 3] * size[(axis + 2) % 3];
            var cut = Array.IndexOf(size, size.Max());
            var (own, boxes) = (Area(cut), pieces[0] * pieces[1] * pieces[2]);
            var border = Enumerable.Range(0, 3).Sum(axis => 2 * (1 - (1 / pieces[axis])) * Area(axis));
            cost = new(
                cost.Entries + (boxes * own * ((own / 2) + border)),
                cost.MultiplyAdds + (boxes * (Math.Pow(own + border, 3) - Math.Pow(border, 3)) / 6),
                Math.Max(cost.LargestFront, Math.Pow(own + border, 2) / 2));
            (size[cut], pieces[cut]) = (size[cut] / 2, pieces[cut] * 2);
        }

        return cost;
    }
}
