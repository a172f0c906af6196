using System.Collections.Immutable;
using Orleans.Fv.Meshes;
using Orleans.Fv.Physics;

namespace Orleans.Fv.Formats;

/// <summary>ModEM's model and covariance files. They list north, then east, then depth.</summary>
internal static class ModemModel
{
    /// <summary>Whether a file starts with three counts and a zero, after its comments.</summary>
    public static bool Recognises(TextFile file) =>
        (file.Extension is ".ws" or ".rho" && UbcText.Lines(file).FirstOrDefault().Words?.Length != 1) ||
        UbcText.Lines(file).Take(2).Any(line => line is { NumberCount: 4, Words: [_, _, _, "0", _] });

    /// <returns>The model, and the angle by which its north is turned clockwise.</returns>
    public static (ConductivityGrid Grid, double Rotation) Read(TextFile file)
    {
        var lines = UbcText.Lines(file).SkipWhile(line => line.NumberCount < 4 || line.Words.Length > 5);
        var header = lines.FirstOrDefault();
        if (header.Words is not [_, _, _, "0", ..])
        {
            throw file.Error(
                "no line gives the counts, such as '48 46 34 0 LOGE'. " +
                "The fourth number must be 0: a table of resistivity codes is not read.");
        }

        var cells = ReadCounts(index => header.Count(index, "a count of cells", 2, Limits.CellsOnAnAxis), header.Place);
        if (cells.Count > file.Bytes.Length)
        {
            throw header.Place.Error(
                $"{cells.Count} cells are announced, more than the file has room for. Check the counts, or whether it is cut short.");
        }

        Func<double, double> resistivityOf = header.Words.ElementAtOrDefault(4)?.ToUpperInvariant() switch
        {
            "LOGE" => Math.Exp,
            "LOG10" => double.Exp10,
            null or "LINEAR" => value => value,
            var other => throw header.Place.Error($"the values are {Spelling.Quoted(other)}. Give LOGE, LOG10 or LINEAR."),
        };

        using var words = new Words(file, lines.Skip(1));
        double[] Widths(int count) => [.. Enumerable.Range(0, count).Select(_ => words.Positive("a cell's width", width => width))];
        var (north, east, down) = (Widths(cells.Y), Widths(cells.X), Widths(cells.Z));
        List<double> listed = [.. Enumerable.Range(0, cells.Count).Select(_ => words.Positive("a cell's resistivity", resistivityOf))];
        var (south, west, top, rotation) = words.Rest("the origin") switch
        {
            [] => (-north.Sum() / 2, -east.Sum() / 2, 0.0, 0.0),
            [var x, var y, var z] => (x, y, -z, 0.0),
            [var x, var y, var z, var angle] => (x, y, -z, angle),
            _ => throw words.Place.Error(
                $"only an origin and an angle may follow the {cells.Count} resistivities. Check the counts in line {header.Place.Line}."),
        };

        var depth = 0.0;
        var mesh = new TensorMesh(Axis.FromWidths(west, east), Axis.FromWidths(south, north),
            new([.. down.Select(height => top - (depth += height)).Reverse(), top]));
        var conductivity = Enumerable.Range(0, cells.Count).Select(cell => 1 / listed[Position(cells, cell)]);
        return (new(mesh, [.. conductivity.Select(value => Math.Max(value, Material.AirConductivity))]), rotation);
    }

    /// <summary>Leaves out the levels that are all air, since ModEM adds its own.</summary>
    public static void Write(TextWriter writer, TensorMesh mesh, ImmutableArray<double> conductivity, double rotation)
    {
        const double AirResistivity = 1e17;
        var lastGround = Enumerable.Range(0, mesh.CellCount).LastOrDefault(cell => !Material.IsAirLike(conductivity[cell]));
        var cells = mesh.Cells with { Z = mesh.Cells.Position(lastGround).K + 1 };
        void WriteRow(IEnumerable<double> values) => writer.WriteLine(string.Join(' ', values.Select(value => Numbers.Format(value, 12))));

        writer.WriteLine($"# Written by Orleans.Fv\n{cells.Y} {cells.X} {cells.Z} 0 LOGE");
        Array.ForEach([mesh.Axes[1].Widths, mesh.Axes[0].Widths, mesh.Axes[2].Widths.Take(cells.Z).Reverse()], WriteRow);
        for (var row = 0; row < cells.X * cells.Z; row++)
        {
            writer.Write(row % cells.X == 0 ? "\n" : "");
            WriteRow(Enumerable.Range(0, cells.Y)
                .Select(step => conductivity[cells.Index(row % cells.X, cells.Y - 1 - step, cells.Z - 1 - (row / cells.X))])
                .Select(value => Math.Log(value <= Material.AirConductivity ? AirResistivity : 1 / value)));
        }

        WriteRow([mesh.Bounds.Y.Min, mesh.Bounds.X.Min, -mesh.Axes[2].Nodes[cells.Z]]);
        WriteRow([rotation]);
    }

    /// <summary>Cells marked 0 or 9 are fixed. The file's smoothing is not used.</summary>
    public static ImmutableArray<bool> ReadMask(TextFile file, TensorMesh mesh)
    {
        using var words = new Words(file, UbcText.Lines(file).SkipWhile(line => line.NumberCount != line.Words.Length));
        var counts = Enumerable.Range(0, 3).Select(_ => words.Count("a count of cells", 1, Limits.CellsOnAnAxis)).ToArray();
        var cells = ReadCounts(index => counts[index], words.Place);
        if (cells != mesh.Cells)
        {
            throw words.Place.Error(
                $"the mask has {cells.Y} x {cells.X} x {cells.Z} cells, " +
                $"but the model has {mesh.Cells.Y} x {mesh.Cells.X} x {mesh.Cells.Z}. Give that model's mask.");
        }

        words.Skip((2 * cells.Z) + 2, "a smoothing value");
        words.Skip(3 * words.Count("the number of exceptions", 0, 10_000), "an exception");
        var isFree = Enumerable.Repeat(true, cells.Count).ToArray();
        while (words.HasMore)
        {
            var first = words.Count("a block's first layer", 1, cells.Z);
            var last = words.Count("a block's last layer", first, cells.Z);
            for (var place = 0; place < cells.Stride(2); place++)
            {
                var mark = words.Count("a cell's mark", 0, int.MaxValue);
                for (var layer = first; layer <= last; layer++)
                {
                    isFree[cells.Index(place % cells.X, cells.Y - 1 - (place / cells.X), cells.Z - layer)] = mark is not (0 or 9);
                }
            }
        }

        return [.. isFree];
    }

    private static GridShape ReadCounts(Func<int, int> count, Place place) => (double)count(0) * count(1) * count(2) <= Limits.Cells
        ? new(count(1), count(0), count(2))
        : throw place.Error($"{count(0)} x {count(1)} x {count(2)} cells are more than the limit of {Limits.Cells:N0}. Check the counts.");

    /// <summary>North runs fastest and from north to south; then east; then depth.</summary>
    private static int Position(GridShape cells, int cell)
    {
        var (i, j, k) = cells.Position(cell);
        return cells.Y - 1 - j + (cells.Y * (i + (cells.X * (cells.Z - 1 - k))));
    }

    /// <summary>A file's numbers one at a time, however they are broken into lines.</summary>
    private sealed class Words : IDisposable
    {
        private readonly IEnumerator<(Place Place, string Text)> words;

        public Words(TextFile file, IEnumerable<UbcLine> lines)
        {
            words = lines.SelectMany(line => line.Words, (line, word) => (line.Place, word)).GetEnumerator();
            (Place, HasMore) = (new(file.Name, 1), words.MoveNext());
        }

        /// <summary>Where the latest was.</summary>
        public Place Place { get; private set; }

        public bool HasMore { get; private set; }

        public int Count(string what, int least, int most)
        {
            var text = Next(what);
            return Place.Count(text, what, least, most);
        }

        public double Positive(string what, Func<double, double> meaning) =>
            meaning(Number(what)) is > 0 and < double.PositiveInfinity and var value
            ? value
            : throw Place.Error($"{what} is not above zero, or is too large. Check the counts and the kind of values in the header.");

        public void Skip(int count, string what)
        {
            for (; count > 0; count--)
            {
                Number(what);
            }
        }

        public List<double> Rest(string what)
        {
            var rest = new List<double>();
            while (HasMore && rest.Count < 5)
            {
                rest.Add(Number(what));
            }

            return rest;
        }

        public void Dispose() => words.Dispose();

        private double Number(string what)
        {
            var text = Next(what);
            return Place.Number(text, what);
        }

        private string Next(string what)
        {
            (Place, var text) = HasMore ? words.Current : throw Place.Error($"the file ends where {what} should follow. Is it cut short?");
            HasMore = words.MoveNext();
            return text;
        }
    }
}
