using Orleans.Fv.Meshes;

namespace Orleans.Fv.Formats;

/// <summary>Spells the sources and the receiver wires that a file describes as a job would give them.</summary>
internal static class DescribedSurvey
{
    // Enough for a millimetre on any map, and few enough to hide the rounding of a change of units.
    private const int Digits = 13;

    public static string Text(double value) => Numbers.TryParse(Numbers.Format(value, Digits), out var near) ? Numbers.Format(near) : "";

    public static string[] Fields(Vector3D at) => [Text(at.X), Text(at.Y), Text(at.Z)];

    public static string List(IEnumerable<double> values) => $"[{string.Join(", ", values.Select(Text))}]";

    public static Table Sources(Place header) => new(header, [.. SourceList.Columns, "turns"]);

    public static void AddWire(this Table sources, int line, string name, Vector3D[] path, double current, int turns = 1) =>
        Array.ForEach(path, at => sources.Add(line, [name, "wire", .. Fields(at), "", Text(current), $"{turns}"]));

    /// <summary>A dipole of unit moment.</summary>
    public static void AddDipole(this Table sources, int line, string name, bool isMagnetic, Vector3D at, Vector3D direction) =>
        sources.Add(line, [name, $"{(isMagnetic ? "magnetic" : "electric")}-dipole", .. Fields(at), Spaced(direction), "1", ""]);

    /// <summary>The survey's key 'wires', if there are any.</summary>
    public static string[] Wires(IEnumerable<(string Name, Vector3D[] Path, int Turns)> wires)
    {
        static string Points(Vector3D[] path) => string.Join(", ", path.Select(at => List([at.X, at.Y, at.Z])));
        string[] items = [.. wires.Select(wire => $"  - {{name: {wire.Name}, path: [{Points(wire.Path)}], turns: {wire.Turns}}}")];
        return items.Length > 0 ? ["wires:", .. items] : [];
    }

    /// <summary>The names as given, with a number behind each that is used more than once.</summary>
    public static string[] UniqueNames(IEnumerable<string> given)
    {
        string[] names = [.. given];
        var (uses, taken) = (names.CountBy(name => name).ToDictionary(), new HashSet<string>(names));
        for (var index = 0; index < names.Length; index++)
        {
            if (uses[names[index]] > 1)
            {
                do
                {
                    names[index] += $"-{index + 1}";
                }
                while (!taken.Add(names[index]));
            }
        }

        return names;
    }

    private static string Spaced(Vector3D direction) => string.Join(' ', Fields(direction));
}
