using System.Runtime.CompilerServices;
using Orleans.Fv.Meshes;
using Orleans.Fv.Numerics;

namespace Orleans.Fv.Physics;

/// <summary>
/// Paints an earth model on a curvilinear mesh, in which a surface is straight between the nodes. Most cells lie in one material.
/// One that a boundary cuts is a laminate of what some lines through it meet. Open air only dilutes a cell's ground.
/// </summary>
internal sealed class BentPainter
{
    private const int LinesAcross = 5;

    // Smaller parts of a cell are rounding.
    private const double Sliver = 1e-5;

    private static readonly ConditionalWeakTable<Mesh, Dictionary<Body, Box>> FittedBodies = [];

    private readonly EarthModel earth;
    private readonly CurvilinearMesh mesh;
    private readonly Box?[] fitted;
    private readonly Box[] bounds;
    private readonly GridSampler? grid;

    // For each surface and each top of a layer, the height of every node above it.
    private readonly Dictionary<object, double[]> heights = [];

    private BentPainter(EarthModel earth, CurvilinearMesh mesh)
    {
        (this.earth, this.mesh, bounds) = (earth, mesh, [.. earth.Bodies.Select(body => body.Bounds)]);
        grid = earth.Grid is null ? null : new(earth, mesh);
        var known = FittedBodies.TryGetValue(mesh, out var noted) ? noted : [];
        fitted = [.. earth.Bodies.Select(body => known.TryGetValue(ShapeOf(body), out var box) ? box : default(Box?))];
        foreach (var surface in earth.Surfaces())
        {
            heights[surface] = HeightsAbove(surface.ElevationAt);
        }

        foreach (var layer in earth.Layers.Skip(earth.Topography is null ? 0 : 1).Where(layer => double.IsFinite(layer.Top)))
        {
            heights[layer] = HeightsAbove((_, _) => layer.Top);
        }
    }

    /// <summary>
    /// Notes the boxes of a mesh's straight twin that were bent into bodies. Their cells are whole, though they are chords.
    /// </summary>
    public static void NoteFitted(Mesh mesh, Dictionary<Body, Box> boxes) =>
        FittedBodies.AddOrUpdate(mesh, boxes.DistinctBy(one => ShapeOf(one.Key)).ToDictionary(one => ShapeOf(one.Key), one => one.Value));

    public static bool IsFitted(Mesh mesh, Body body) =>
        FittedBodies.TryGetValue(mesh, out var boxes) && boxes.ContainsKey(ShapeOf(body));

    public static CellProperties Paint(EarthModel earth, CurvilinearMesh mesh)
    {
        var painter = new BentPainter(earth, mesh);
        var (conductivity, shares) = (new SymmetricTensor[mesh.CellCount], new double[mesh.CellCount]);
        var permeability = earth.IsMagnetic() ? new SymmetricTensor[mesh.CellCount] : null;
        var permittivity = earth.IsDielectric() ? new SymmetricTensor[mesh.CellCount] : null;
        Workers.ForChunks(mesh.CellCount, 4096, (first, count) =>
        {
            for (var cell = first; cell < first + count; cell++)
            {
                (var material, shares[cell]) = painter.Paint(cell);
                conductivity[cell] = material.Conductivity;
                permeability?[cell] = material.Permeability;
                permittivity?[cell] = material.Permittivity;
            }
        });
        return CellProperties.Of(conductivity, permeability, permittivity, shares);
    }

    /// <summary>A body stays fitted whatever it is made of.</summary>
    private static Body ShapeOf(Body body) => body with { Material = Material.Air };

    /// <summary>The material of a cell, and the part of it that is not open air.</summary>
    private (Material Material, double GroundShare) Paint(int cell)
    {
        var (shape, normal) = (mesh.Shape(cell), default(Vector3D?));
        Span<int> corners = stackalloc int[8];
        mesh.CornerNodes(cell, corners);
        foreach (var above in heights.Values)
        {
            normal = NormalOfSurface(above, corners, shape) ?? normal;
        }

        var cuts = bounds.Length == 0 ? [] : new Cut[bounds.Length];
        for (var body = 0; body < cuts.Length; body++)
        {
            cuts[body] = earth.Bodies[body] is LayerBody ? default : Meets(body, cell, shape);
            normal = cuts[body].Normal ?? normal;
        }

        var inGrid = grid?.Average(cell) is (var material, > 0 and var share) ? Laminates.Diluted(material, share) : null;
        if (normal is not { } across)
        {
            var whole = MaterialAt(inGrid, corners, CellShape.Middle, cuts, shape);
            return (whole ?? Material.Air, whole is null ? 0 : 1);
        }

        var shares = Shares(inGrid, corners, cuts, shape);
        var ground = shares.Values.Sum() is < 1 - (4 * Sliver) and var sum ? sum : 1;
        return (shares.Count == 0 ? Material.Air : Laminates.Diluted(Laminates.Of(shares, across), ground), ground);
    }

    private static double Height(double[] above, ReadOnlySpan<int> corners, Vector3D local)
    {
        var sum = 0.0;
        for (var corner = 0; corner < 8; corner++)
        {
            sum += CellShape.Weight(corner, local) * above[corners[corner]];
        }

        return sum;
    }

    /// <summary>The normal of a surface if it cuts a cell.</summary>
    private static Vector3D? NormalOfSurface(double[] above, ReadOnlySpan<int> corners, CellShape shape)
    {
        var (least, most, slopes) = (double.PositiveInfinity, double.NegativeInfinity, default(Vector3D));
        for (var corner = 0; corner < 8; corner++)
        {
            (least, most) = (Math.Min(least, above[corners[corner]]), Math.Max(most, above[corners[corner]]));
            slopes += above[corners[corner]] * (CellShape.LocalOf(corner) - CellShape.Middle);
        }

        if (Math.Min(-least, most) <= Sliver * (most - least))
        {
            return null;
        }

        var dual = shape.Spans(CellShape.Middle).Dual();
        var gradient = (slopes.X * dual.X) + (slopes.Y * dual.Y) + (slopes.Z * dual.Z);
        return gradient != default ? gradient.Normalised() : Vector3D.Unit(2);
    }

    private double[] HeightsAbove(Func<double, double, double> surface)
    {
        var (above, plane) = (new double[mesh.Nodes.Length], mesh.Nodes.Length / (mesh.CellCounts[2] + 1));
        Workers.ForChunks(plane, 64, (first, count) =>
        {
            for (var inPlan = first; inPlan < first + count; inPlan++)
            {
                var place = new Vector3D(double.NaN, 0, 0);
                for (var node = inPlan; node < above.Length; node += plane)
                {
                    var at = mesh.Nodes[node];
                    place = at.X == place.X && at.Y == place.Y ? place : at with { Z = surface(at.X, at.Y) };
                    above[node] = at.Z - place.Z;
                }
            }
        });
        return above;
    }

    private Cut Meets(int index, int cell, CellShape shape)
    {
        var body = earth.Bodies[index];
        if (fitted[index] is { } box)
        {
            var centre = mesh.Straightened().CellCentre(cell);
            return body is not CylinderBody cylinder ? new(box.Contains(centre))
                : (box with { Z = Interval.All }).Contains(centre)
                    ? BodyCuts.MeetsBox(Frame.Axes, default, Box.All with { Z = cylinder.Z }, shape)
                : default;
        }

        return shape.Bounds().DistanceTo(bounds[index]) > 0 ? default : body.Meets(shape);
    }

    /// <summary>The material at a place in a cell; null for open air.</summary>
    private Material? MaterialAt(Material? inGrid, ReadOnlySpan<int> corners, Vector3D local, Cut[] cuts, CellShape shape)
    {
        if (earth.Topography is { } ground && Height(heights[ground], corners, local) > 0)
        {
            return null;
        }

        for (var index = cuts.Length - 1; index >= 0; index--)
        {
            var body = earth.Bodies[index];
            var isInside = body is LayerBody(var top, var bottom, _)
                ? (top is null || Height(heights[top], corners, local) <= 0)
                    && (bottom is null || Height(heights[bottom], corners, local) > 0)
                : cuts[index].Normal is null ? cuts[index].IsInside : Crossing(body, shape, local).Contains(local.Z);
            if (isInside)
            {
                return body.Material;
            }
        }

        for (var index = earth.Layers.Length - 1; index >= 0; index--)
        {
            if (!heights.TryGetValue(earth.Layers[index], out var above) || Height(above, corners, local) <= 0)
            {
                return earth.Layers[index].Material;
            }
        }

        return inGrid;
    }

    private static Interval Crossing(Body body, CellShape shape, Vector3D local) =>
        body.Crossing(shape.At(local with { Z = 0 }), shape.At(local with { Z = 1 }));

    /// <summary>The part of a cell that each material takes, from lines along its last axis that are cut at every boundary.</summary>
    private Dictionary<Material, double> Shares(Material? inGrid, ReadOnlySpan<int> corners, Cut[] cuts, CellShape shape)
    {
        var (shares, ends) = (new Dictionary<Material, double>(), new List<double>());
        for (var line = 0; line < LinesAcross * LinesAcross; line++)
        {
            var local = 1.0 / LinesAcross * new Vector3D((line % LinesAcross) + 0.5, (line / LinesAcross) + 0.5, 0);
            ends.Clear();
            foreach (var above in heights.Values)
            {
                var bottom = Height(above, corners, local);
                ends.Add(bottom / (bottom - Height(above, corners, local with { Z = 1 })));
            }

            foreach (var (index, _) in cuts.Index().Where(cut => cut.Item.Normal is not null))
            {
                var (entry, exit) = Crossing(earth.Bodies[index], shape, local);
                ends.AddRange([entry, exit]);
            }

            double[] levels = [0, .. ends.Where(end => end is > 0 and < 1).Order(), 1];
            for (var piece = 0; piece + 1 < levels.Length; piece++)
            {
                var height = levels[piece + 1] - levels[piece];
                if (height > Sliver
                    && MaterialAt(inGrid, corners, local with { Z = levels[piece] + (height / 2) }, cuts, shape) is { } material)
                {
                    shares[material] = shares.GetValueOrDefault(material) + (height / (LinesAcross * LinesAcross));
                }
            }
        }

        return shares;
    }
}
