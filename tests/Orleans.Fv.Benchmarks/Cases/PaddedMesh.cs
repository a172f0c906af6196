using Orleans.Fv.Meshes;
using static System.FormattableString;

namespace Orleans.Fv.Benchmarks;

/// <summary>Tensor meshes of a uniform core and growing cells around it.</summary>
internal static class PaddedMesh
{
    /// <param name="core">The range of the core.</param>
    /// <param name="cells">Its cells.</param>
    /// <param name="before">The cells below it, and how far they reach.</param>
    /// <param name="after">Those above it.</param>
    public static Axis Along(Interval core, int cells, (int Cells, double Reach) before, (int Cells, double Reach) after)
    {
        var width = core.Length / cells;
        double[] widths = [.. Padding(width, before).Reverse(), .. Enumerable.Repeat(width, cells), .. Padding(width, after)];
        return Axis.FromWidths(core.Min - widths[..before.Cells].Sum(), widths);
    }

    /// <summary>The lines of a UBC mesh file.</summary>
    public static string[] Lines(TensorMesh mesh)
    {
        static string Line(IEnumerable<double> numbers) => string.Join(' ', numbers.Select(number => Invariant($"{number}")));
        var (x, y, z) = (mesh.Axes[0], mesh.Axes[1], mesh.Axes[2]);
        return
        [
            Line([x.Count, y.Count, z.Count]),
            Line([x.Nodes[0], y.Nodes[0], z.Nodes[^1]]),
            Line(x.Widths),
            Line(y.Widths),
            Line(z.Widths.Reverse()),
        ];
    }

    /// <summary>The lines of a UBC model file on it.</summary>
    public static IEnumerable<string> Model(TensorMesh mesh, Func<Vector3D, double> valueAt) =>
        from y in mesh.Axes[1].Centres
        from x in mesh.Axes[0].Centres
        from z in mesh.Axes[2].Centres.Reverse()
        select Invariant($"{valueAt(new(x, y, z)):G4}");

    private static IEnumerable<double> Padding(double width, (int Cells, double Reach) padding)
    {
        IEnumerable<double> Grown(double factor) => Enumerable.Range(1, padding.Cells).Select(power => width * Math.Pow(factor, power));
        return Grown(MathNet.Numerics.RootFinding.Bisection.FindRoot(factor => Grown(factor).Sum() - padding.Reach, 1, 3, accuracy: 1e-6));
    }
}
