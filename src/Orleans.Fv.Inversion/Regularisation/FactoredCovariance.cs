using Orleans.Fv.Meshes;
using Orleans.Fv.Numerics;

namespace Orleans.Fv.Inversion;

/// <summary>
/// Inverts the regulariser of <see cref="SeparableCovariance"/> on the free cells of an octree, by a sparse factorisation.
/// </summary>
internal sealed class FactoredCovariance : IModelCovariance
{
    private readonly LdlFactorization factors;

    public FactoredCovariance(Mesh mesh, int[] freeCells)
    {
        var (places, faces) = (freeCells.Index().ToDictionary(cell => cell.Item, cell => cell.Index), mesh.Slots(Location.Faces));
        var boxes = Array.ConvertAll(freeCells, cell => Box.Around([mesh.Corner(cell, 0), mesh.Corner(cell, 7)]));
        var (median, top) = (boxes.Select(box => box.X.Length).Order().ElementAt(boxes.Length / 2), boxes.Max(box => box.Z.Max));
        var core = Box.Around(boxes.Where(box => box.X.Length <= median).Select(box => box.Centre)).Widened(median).Diagonal;
        var length = Math.Max(core.X, Math.Max(core.Y, core.Z)) / 4;
        double Weight(double z) => 1 / (top - z + (2 * median));

        var matrix = new SparseBuilder(freeCells.Length, freeCells.Length);
        foreach (var (place, cell) in freeCells.Index())
        {
            matrix.Add(place, place, Weight(boxes[place].Centre.Z) * mesh.CellVolume(cell) / (length * length));
        }

        for (var face = 0; face < faces.Count; face++)
        {
            // The owner is alone on its side, since smaller cells hang on it.
            var (owner, slot) = faces.Owner(face);
            foreach (var other in faces.Users[face]
                .Where(other => other != owner && places.ContainsKey(other) && places.ContainsKey(owner)))
            {
                var (i, j, axis) = (places[owner], places[other], slot / 2);
                var area = mesh.CellVolume(other) / boxes[j][axis].Length;
                var coupling = Weight(boxes[j].Centre.Z) * area / Math.Abs(boxes[i].Centre[axis] - boxes[j].Centre[axis]);
                matrix.Add(i, i, coupling);
                matrix.Add(j, j, coupling);
                matrix.Add(i, j, -coupling);
                matrix.Add(j, i, -coupling);
            }
        }

        var built = matrix.Build();
        double[] coordinates = [.. boxes.SelectMany(box => new[] { box.Centre.X, box.Centre.Y, box.Centre.Z })];
        factors = LdlFactorization.Create(
            SymbolicAnalysis.Create(freeCells.Length, built.ColumnPointers, built.RowIndices, coordinates), built.Values, null);
    }

    public double[] Multiply(double[] dual)
    {
        double[] product = [.. dual];
        factors.Solve(product, 1);
        return product;
    }

    public void Dispose() => factors.Dispose();
}
