using Orleans.Fv.Meshes;
using Orleans.Fv.Solvers;

namespace Orleans.Fv.Physics;

/// <summary>
/// A half-space or whole space, where potentials are known. No mesh resolves the singularity at an electrode, but it errs by nearly
/// the same factor in any ground, which solving this one shows.
/// </summary>
/// <param name="Conductivity">Its tensor.</param>
/// <param name="Surface">The elevation of the surface; infinite for a whole space.</param>
internal sealed record UniformGround(SymmetricTensor Conductivity, double Surface)
{
    /// <summary>
    /// The root of the mean anisotropy at some electrodes, with the product 1. In coordinates divided by it the ground is isotropic.
    /// </summary>
    public static Vector3D StretchAt(EarthModel earth, IEnumerable<Vector3D> electrodes)
    {
        SymmetricTensor[] tensors = [.. electrodes.Select(at => earth.MaterialAt(at).Conductivity)];
        double Along(int axis) => Math.Exp(tensors.Average(t => Math.Log(t.Diagonal(axis) / Math.Cbrt(t.Xx * t.Yy * t.Zz))) / 2);
        return new(Along(0), Along(1), Along(2));
    }

    /// <summary>The length of an offset in the coordinates that make the ground isotropic.</summary>
    public static double Distance(Vector3D offset, Vector3D stretch) =>
        new Vector3D(offset.X / stretch.X, offset.Y / stretch.Y, offset.Z / stretch.Z).Length();

    /// <summary>The potential of one ampere into an electrode: √(det ρ / rᵀρr) / 4π for it and for its image.</summary>
    public double Potential(Vector3D electrode, Vector3D at)
    {
        var rho = Conductivity.Inverse();
        return WithImage(electrode).Sum(pole => Math.Sqrt(rho.Determinant / (at - pole).Dot(rho.Times(at - pole)))) / (4 * Math.PI);
    }

    /// <summary>The mixed boundary condition with which each side lets out as much of a central electrode's current as it should.</summary>
    public RobinSides Sides(TensorMesh mesh, int axis, Vector3D centre)
    {
        var (first, second) = ((axis + 1) % 3, (axis + 2) % 3);
        var stretch = new Vector3D(Math.Sqrt(Conductivity.Xx), Math.Sqrt(Conductivity.Yy), Math.Sqrt(Conductivity.Zz));
        double Alpha(double plane)
        {
            var (flux, potential) = (0.0, 0.0);
            foreach (var pole in WithImage(centre))
            {
                var depth = Math.Abs(plane - pole[axis]) / stretch[axis];
                foreach (var (a, height) in mesh.Axes[first].Centres.Zip(mesh.Axes[first].Widths))
                {
                    foreach (var (b, width) in mesh.Axes[second].Centres.Zip(mesh.Axes[second].Widths))
                    {
                        // The cell's size keeps the sums finite for an electrode on the side itself.
                        var across = new Vector3D(depth, (a - pole[first]) / stretch[first], (b - pole[second]) / stretch[second]);
                        var distance = Math.Max(across.Length(), Math.Sqrt(height * width) / 4);
                        flux += height * width * depth / (stretch[axis] * distance * distance * distance);
                        potential += height * width / distance;
                    }
                }
            }

            return flux / potential;
        }

        var extent = mesh.Axes[axis].Extent;
        return new(Alpha(extent.Min), axis == 2 && double.IsFinite(Surface) ? 0 : Alpha(extent.Max));
    }

    /// <summary>In tilted ground the image lies off the vertical.</summary>
    private Vector3D[] WithImage(Vector3D pole) => double.IsFinite(Surface)
        ? [pole, pole + (2 * (Surface - pole.Z) / Conductivity.Zz * Conductivity.Times(Vector3D.Unit(2)))]
        : [pole];
}
