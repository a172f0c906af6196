using Orleans.Fv.Meshes;
using Orleans.Fv.Solvers;

namespace Orleans.Fv.Physics;

/// <summary>A half-space or whole space, where potentials are known. The product of its conductivities is 1.</summary>
/// <param name="Stretch">The root of the conductivity along each axis. In coordinates divided by it the ground is isotropic.</param>
/// <param name="Surface">The elevation of the surface, or null for a whole space.</param>
internal sealed record UniformGround(Vector3D Stretch, double? Surface)
{
    /// <summary>The stretch of the mean anisotropy at some electrodes.</summary>
    public static Vector3D StretchAt(EarthModel earth, IEnumerable<Vector3D> electrodes)
    {
        SymmetricTensor[] tensors = [.. electrodes.Select(at => earth.MaterialAt(at).Conductivity)];
        double Along(int axis) => Math.Exp(tensors.Average(t => Math.Log(t.Diagonal(axis) / Math.Cbrt(t.Xx * t.Yy * t.Zz))) / 2);
        return new(Along(0), Along(1), Along(2));
    }

    /// <summary>The length of an offset in the coordinates that make the ground isotropic.</summary>
    public static double Distance(Vector3D offset, Vector3D stretch) =>
        new Vector3D(offset.X / stretch.X, offset.Y / stretch.Y, offset.Z / stretch.Z).Length();

    public AxisValues Conductivity(int cellCount) =>
        Stretch.X == Stretch.Y && Stretch.X == Stretch.Z
            ? AxisValues.Isotropic(Filled(0, cellCount))
            : new(Filled(0, cellCount), Filled(1, cellCount), Filled(2, cellCount));

    /// <summary>The potential at a point, of one ampere into an electrode.</summary>
    public double Potential(Vector3D electrode, Vector3D at) =>
        WithImage(electrode).Sum(pole => 1 / Distance(at - pole, Stretch)) / (4 * Math.PI);

    /// <summary>The mixed boundary condition with which each side lets out as much of a central electrode's current as it should.</summary>
    public RobinSides Sides(TensorMesh mesh, int axis, Vector3D centre)
    {
        var (first, second) = ((axis + 1) % 3, (axis + 2) % 3);
        double Alpha(double plane)
        {
            var (flux, potential) = (0.0, 0.0);
            foreach (var pole in WithImage(centre))
            {
                var depth = Math.Abs(plane - pole[axis]) / Stretch[axis];
                foreach (var (a, height) in mesh.Axes[first].Centres.Zip(mesh.Axes[first].Widths))
                {
                    foreach (var (b, width) in mesh.Axes[second].Centres.Zip(mesh.Axes[second].Widths))
                    {
                        // The cell's size keeps the sums finite for an electrode on the side itself.
                        var across = new Vector3D(depth, (a - pole[first]) / Stretch[first], (b - pole[second]) / Stretch[second]);
                        var distance = Math.Max(across.Length(), Math.Sqrt(height * width) / 4);
                        flux += height * width * depth / (Stretch[axis] * distance * distance * distance);
                        potential += height * width / distance;
                    }
                }
            }

            return flux / potential;
        }

        var extent = mesh.Axes[axis].Extent;
        return new(Alpha(extent.Min), axis == 2 && Surface is not null ? 0 : Alpha(extent.Max));
    }

    private double[] Filled(int axis, int count) => [.. Enumerable.Repeat(Stretch[axis] * Stretch[axis], count)];

    private Vector3D[] WithImage(Vector3D pole) => Surface is { } top ? [pole, pole with { Z = (2 * top) - pole.Z }] : [pole];
}
