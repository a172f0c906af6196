using System.Runtime.InteropServices;
using Orleans.Fv.Meshes;

namespace Orleans.Fv.Physics;

/// <summary>What DC needs to know of the vertical build of an earth model.</summary>
internal static class GroundProfile
{
    /// <summary>The elevation above which there is only air; infinite in a whole space.</summary>
    public static double HighestGround(this EarthModel earth)
    {
        if (earth.Topography is { } ground)
        {
            return ground.Range.Max;
        }

        var top = earth.Slabs().Concat(earth.Boxes()).Where(body => Conducts(body.Material))
            .Select(body => body.Box.Z.Max).DefaultIfEmpty(double.NegativeInfinity).Max();
        if (earth.Grid is { Mesh: TensorMesh mesh } grid)
        {
            var last = Array.FindLastIndex(ImmutableCollectionsMarshal.AsArray(grid.Conductivity)!, value => !Material.IsAirLike(value));
            top = last < 0 ? top : Math.Max(top, mesh.Axes[2].Nodes[mesh.Cells.Position(last).K + 1]);
        }
        else if (earth.Grid is var (cells, values))
        {
            top = values.Index().Where(cell => !Material.IsAirLike(cell.Item)).Select(cell => cells.Corner(cell.Index, 7).Z).Append(top)
                .Max();
        }

        return top;
    }

    public static bool Conducts(this Material material) => !(material with { Permittivity = default }).IsAir();

    /// <summary>The uniform pieces of the vertical line through a point, from the top down and without the air.</summary>
    public static List<(Interval Z, SymmetricTensor Conductivity)> Column(this EarthModel earth, Vector3D through)
    {
        double[] planes = [.. earth.Slabs().Concat(earth.Boxes()).SelectMany(body => new[] { body.Box.Z.Min, body.Box.Z.Max })
            .Distinct().OrderDescending()];
        var pieces = new List<(Interval Z, SymmetricTensor Conductivity)>();
        foreach (var (top, bottom) in planes.Zip(planes.Skip(1)))
        {
            var material = earth.MaterialAt(through with { Z = Math.Min(top, double.MaxValue) });
            if (pieces is [.., var above] && above.Z.Min == top && above.Conductivity == material.Conductivity)
            {
                pieces[^1] = above with { Z = above.Z with { Min = bottom } };
            }
            else if (material.Conducts())
            {
                pieces.Add((new(bottom, top), material.Conductivity));
            }
        }

        return pieces;
    }

    /// <summary>How far conductive beds carry a current before it leaks into the more resistive ground below or above.</summary>
    public static double ChannelLength(this EarthModel earth, Vector3D through)
    {
        var (conductance, length) = (0.0, 0.0);
        foreach (var (z, tensor) in earth.Column(through))
        {
            var horizontal = Math.Max(tensor.Xx, tensor.Yy);
            length = Math.Max(length, conductance / Math.Sqrt(horizontal * tensor.Zz));
            conductance += double.IsFinite(z.Length) ? horizontal * z.Length : 0;
        }

        return length;
    }
}
