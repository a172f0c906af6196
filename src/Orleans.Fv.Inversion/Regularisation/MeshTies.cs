using Orleans.Fv.Meshes;

namespace Orleans.Fv.Inversion;

/// <summary>The model norm of <see cref="SeparableCovariance"/> on the free cells of any 3D mesh, with any weights.</summary>
internal static class MeshTies
{
    /// <param name="problem">The cells and the settings.</param>
    /// <param name="straight">The mesh as a tensor mesh; null for an octree.</param>
    /// <param name="countsCells">Whether distances count in cells.</param>
    /// <param name="sensitivities">Those of the free cells, if they are the weights.</param>
    public static CellTies Of(InverseProblem problem, TensorMesh? straight, bool countsCells, double[]? sensitivities)
    {
        var mesh = countsCells && straight is not null
            ? new TensorMesh([.. straight.Axes.Select(axis => Axis.Uniform(0, axis.Count, axis.Count))])
            : straight ?? problem.Mesh;
        var boxes = Array.ConvertAll(problem.FreeCells, cell => Box.Around([mesh.Corner(cell, 0), mesh.Corner(cell, 7)]));
        var (length, width) = straight is null ? OctreeScales(boxes) : Scales(new(straight, problem.FreeCells, countsCells));
        var lengths = problem.Settings.SmoothingLengths ?? new(length, length, length);
        length = Math.Cbrt(lengths.X * lengths.Y * lengths.Z);
        var top = boxes.Max(box => box.Z.Max);
        var weights = sensitivities is not null
            ? CellTies.WeightsOf(sensitivities).Over(width)
            : Array.ConvertAll(boxes, box =>
                countsCells || problem.Settings.Weighting == Weighting.None ? 1 / width : 1 / (top - box.Centre.Z + (2 * width)));

        var (places, faces) = (problem.FreeCells.Index().ToDictionary(cell => cell.Item, cell => cell.Index), mesh.Slots(Location.Faces));
        var links = new List<Link>();
        for (var face = 0; face < faces.Count; face++)
        {
            // The owner is alone on its side, since smaller cells hang on it.
            var (owner, slot) = faces.Owner(face);
            foreach (var other in faces.Users[face]
                .Where(other => other != owner && places.ContainsKey(other) && places.ContainsKey(owner)))
            {
                var (i, j, axis) = (places[owner], places[other], slot / 2);
                var (area, distance) =
                    (mesh.CellVolume(other) / boxes[j][axis].Length, Math.Abs(boxes[i].Centre[axis] - boxes[j].Centre[axis]));
                links.Add(new(i, j, Math.Sqrt(weights[i] * weights[j]) * Math.Pow(lengths[axis] / length, 2) * area / distance, distance));
            }
        }

        double[] masses = [.. problem.FreeCells.Select((cell, place) => weights[place] * mesh.CellVolume(cell))];
        return new(Array.ConvertAll(boxes, box => box.Centre), masses, links, length, width);
    }

    private static (double Length, double Width) Scales(SeparableCovariance separable) =>
        (separable.Length, separable.DepthOffset > 0 ? separable.DepthOffset / 2 : 1);

    private static (double Length, double Width) OctreeScales(Box[] boxes)
    {
        var median = boxes.Select(box => box.X.Length).Order().ElementAt(boxes.Length / 2);
        var core = Box.Around(boxes.Where(box => box.X.Length <= median).Select(box => box.Centre)).Widened(median).Diagonal;
        return (Math.Max(core.X, Math.Max(core.Y, core.Z)) / 4, median);
    }
}
