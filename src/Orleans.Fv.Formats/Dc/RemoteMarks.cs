using Orleans.Fv.Meshes;

namespace Orleans.Fv.Formats;

/// <summary>Instruments and their programs put a remote electrode at a coordinate such as 9999999 or 1e38.</summary>
internal static class RemoteMarks
{
    private const double BeyondAnyMap = 1e8;

    /// <summary>Those that are marks. A number of nines is one only far from all others, since a line may pass 999 m.</summary>
    public static HashSet<Vector3D> Among(IEnumerable<Vector3D> positions)
    {
        static double[] Sizes(Vector3D at) => [Math.Abs(at.X), Math.Abs(at.Y), Math.Abs(at.Z)];
        static bool IsMark(double size) => size is >= BeyondAnyMap or 999 or 9999 or 99_999 or 999_999 or 9_999_999 or 99_999_999;
        var marked = positions.Where(at => !Sizes(at).Any(double.IsNaN)).Distinct().ToLookup(at => Sizes(at).Any(IsMark));
        var reach = marked[false].Select(at => Sizes(at).Max()).DefaultIfEmpty(double.MaxValue).Max();
        return [.. marked[true].Where(at => Sizes(at).Any(size => size >= BeyondAnyMap || (IsMark(size) && size / 2 > reach)))];
    }
}
