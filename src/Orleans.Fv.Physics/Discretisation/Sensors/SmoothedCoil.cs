using System.Runtime.CompilerServices;
using MathNet.Numerics.Integration;
using Orleans.Fv.Meshes;
using Orleans.Fv.Solvers;

namespace Orleans.Fv.Physics;

/// <summary>
/// Replaces a coil or a loop above any ground by the currents whose field on the mesh is its own, as far as that is in the ground.
/// In the air the field is rounded off, so the mesh has no singularity to resolve, and needs few cells there.
/// </summary>
internal static class SmoothedCoil
{
    private static readonly GaussLegendreRule AlongEdge = new(0, 1, 2);

    /// <summary>The vector potential over μ₀ as a complex field on the straight twin of a mesh, with zero in its surface.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double[] Potential(Source sensor, Domain domain)
    {
        var (mesh, straight) = ((CurvilinearMesh)domain.Mesh, domain.Mesh.Straightened()!);
        var plane = straight.Nodes.Stride(2);
        var ground = mesh.Nodes.Slice(plane * (straight.Axes[2].CellAt(domain.SheetLevel!.Value) + 1), plane);
        var clearance = ground.Min(sensor.DistanceTo);
        var potentialAt = sensor is Wire loop ? OfLoop(loop, clearance)
            : OfCoil(sensor as MagneticDipole ?? ((Magnetometer)sensor).AsCoil(domain.Earth), clearance);
        var potential = new double[2 * straight.EdgeCount];
        for (var index = 0; index < straight.EdgeCount; index++)
        {
            var edge = mesh.BentEdge(index);
            for (var point = 0; point < AlongEdge.Order; point++)
            {
                var at = edge.From + (AlongEdge.GetAbscissa(point) * (edge.To - edge.From));
                potential[index] += AlongEdge.GetWeight(point) * potentialAt(at).Dot(edge.Tangent);
            }
        }

        EdgeSystem.ClearSurface(straight, potential);
        return potential;
    }

    public static SparseVector Currents(double[] potential, LinearSystem curlCurl)
    {
        var currents = new double[potential.Length];
        curlCurl.Apply(potential, currents);
        return new([.. Enumerable.Range(0, currents.Length / 2)], currents[..(currents.Length / 2)]);
    }

    /// <summary>That of a uniformly magnetised ball.</summary>
    private static Func<Vector3D, Vector3D> OfCoil(MagneticDipole coil, double radius)
    {
        var moment = coil.Moment / (4 * Math.PI) * coil.Direction.Normalised();
        return at => Math.Max(radius, (at - coil.At).Length()) is var distance
            ? 1 / (distance * distance * distance) * moment.Cross(at - coil.At)
            : default;
    }

    /// <summary>Each segment's potential is level within the spheroid around it that keeps clear of the ground.</summary>
    private static Func<Vector3D, Vector3D> OfLoop(Wire loop, double clearance)
    {
        (Vector3D Start, Vector3D End)[] segments = [.. loop.Segments()];
        return at =>
        {
            var sum = default(Vector3D);
            foreach (var (start, end) in segments)
            {
                var length = (end - start).Length();
                var distances = Math.Max((at - start).Length() + (at - end).Length(), double.Hypot(length, 2 * clearance));
                sum += double.Atanh(length / distances) / length * (end - start);
            }

            return loop.Current / (2 * Math.PI) * sum;
        };
    }
}
