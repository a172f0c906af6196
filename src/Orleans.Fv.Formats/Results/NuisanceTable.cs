namespace Orleans.Fv.Formats;

/// <summary>One kind of what an inversion has found besides the ground: a row for each name, and a column for each component.</summary>
internal static class NuisanceTable
{
    private const int Digits = 10;

    public static void Write(TextWriter writer, IEnumerable<FoundNuisance> found)
    {
        string[] components = [.. found.Select(one => one.Nuisance.Component).Distinct()];
        writer.WriteRow(["name", "x", "y", "z", .. components]);
        foreach (var same in found.GroupBy(one => (one.Nuisance.Name, one.Nuisance.At)))
        {
            var (name, at) = same.Key;
            var values =
                components.Select(component => same.FirstOrDefault(one => one.Nuisance.Component == component)?.Value ?? double.NaN);
            writer.WriteRow([name, .. new[] { at.X, at.Y, at.Z }.Concat(values).Select(value => Numbers.Format(value, Digits))]);
        }
    }
}
