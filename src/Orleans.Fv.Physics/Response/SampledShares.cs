using Orleans.Fv.Meshes;

namespace Orleans.Fv.Physics;

/// <summary>Finds the model's cells in those of a unit from a few points in each. It is exact where they nest in the model's.</summary>
internal sealed class SampledShares(ModelSpace space, Mesh mesh)
{
    // A cell is sampled in 3 × 3 × 3 points if it holds more of the model's cells than this, and else in 2 × 2 × 2.
    private const double ManyModelCells = 6;

    /// <summary>A mesh's ground may reach a little into the model's air, which then does not count.</summary>
    public List<CellShare> Of(int first, int end)
    {
        var (parts, model, near) = (new List<CellShare>(), space.Mesh, default(int?));
        Span<int> places = stackalloc int[27];
        for (var cell = first; cell < end; cell++)
        {
            var (shape, count) = (mesh.Shape(cell), 0);
            var (centre, spans) = (shape.At(CellShape.Middle), shape.Spans(CellShape.Middle));
            near = mesh == model ? cell : model.Locate(centre, near);
            var ratio = mesh == model ? 0 : spans.Volume / model.CellVolume(near.Value);
            var side = mesh == model || (model is not TensorMesh && ratio < 1.0 / 3) ? 1 : ratio > ManyModelCells ? 3 : 2;
            for (var point = 0; point < side * side * side; point++)
            {
                var (i, j, k) = new GridShape(side, side, side).Position(point);
                var (x, y, z) = (1.0 / side * (new Vector3D(i, j, k) + CellShape.Middle)) - CellShape.Middle;
                var found = side == 1 ? near.Value : model.Locate(centre + (x * spans.X) + (y * spans.Y) + (z * spans.Z), near);
                if (!space.IsAir(found))
                {
                    places[count++] = space.PlaceOfCell[found];
                }
            }

            for (var point = 0; point < count; point++)
            {
                if (places[point] is >= 0 and var place && places.IndexOf(place) == point)
                {
                    parts.Add(new(place, cell, (double)places[..count].Count(place) / count));
                }
            }
        }

        return parts;
    }
}
