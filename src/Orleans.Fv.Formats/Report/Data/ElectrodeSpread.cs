using Orleans.Fv.Meshes;
using Orleans.Fv.Physics;

namespace Orleans.Fv.Formats;

/// <summary>Some arrays, and their electrodes numbered from 1: along their line, down each borehole, or else from west to east.</summary>
internal sealed class ElectrodeSpread
{
    // Neighbours on a line are in a borehole if the step between them is so many times as steep as it is long.
    private const double Steep = 2;

    private readonly DcSurvey survey;
    private readonly Vector3D along, origin;
    private readonly Dictionary<Vector3D, int> numbers;

    public ElectrodeSpread(DcSurvey survey, DataRow[] rows, Vector3D? direction)
    {
        (this.survey, Rows, along) = (survey, rows, direction ?? new(1, 0, 0));
        Electrodes = [.. ElectrodesOf(survey, rows).Distinct()
            .OrderBy(at => Math.Round(at.Dot(along), 3)).ThenBy(at => at.Y).ThenBy(at => -at.Z)];
        numbers = Electrodes.Index().ToDictionary(one => one.Item, one => one.Index + 1);
        origin = along.X is 0 or 1 ? default : Electrodes[0];
        var steep = Electrodes.Zip(Electrodes.Skip(1), (one, next) => next - one)
            .Count(step => Math.Abs(step.Z) > Steep * double.Hypot(step.X, step.Y));
        HasBoreholes = 4 * steep > Electrodes.Length;
        IsLine = direction is not null && !HasBoreholes;
    }

    public DataRow[] Rows { get; }

    public Vector3D[] Electrodes { get; }

    public bool HasBoreholes { get; }

    /// <summary>Whether a pseudosection makes sense of it.</summary>
    public bool IsLine { get; }

    public string DistanceTitle => along.X switch { 1 => "East (m)", 0 => "North (m)", _ => "Distance (m)" };

    public static IEnumerable<Vector3D> ElectrodesOf(DcSurvey survey, IEnumerable<DataRow> rows) =>
        rows.SelectMany(row => survey.Data[row.Index].Poles().OfType<Vector3D>());

    public double DistanceOf(Vector3D at) => (at - origin).Dot(along);

    /// <summary>Half way between the middles of its two pairs.</summary>
    public double MiddleOf(DataRow row)
    {
        var (a, b, m, n) = survey.Data[row.Index];
        return DistanceOf(0.25 * (a + (b ?? a) + m + (n ?? m)));
    }

    public double LengthOf(DataRow row) => Pseudosections.LengthOf(survey.Data[row.Index]);

    /// <summary>Those of A, B, M and N; zero for a remote one.</summary>
    public int[] NumbersOf(DataRow row) => Array.ConvertAll(survey.Data[row.Index].Poles(), pole => pole is { } at ? numbers[at] : 0);

    /// <summary>The same wherever an array is moved along the line: the order of its electrodes, and the steps between them.</summary>
    public string ShapeOf(DataRow row)
    {
        var poles = NumbersOf(row).Zip("ABMN", (number, role) => (Number: number, Role: role))
            .Where(pole => pole.Number > 0).Order().ToArray();
        var steps = poles.Zip(poles.Skip(1), (one, next) => next.Number - one.Number);
        return $"{string.Concat(poles.Select(pole => pole.Role))} {string.Join('-', steps)}";
    }

    public string Describe(DataRow row) => string.Join(", ", survey.Data[row.Index].Poles().Zip("ABMN")
        .Where(pole => pole.First is not null).Select(pole => $"{pole.Second} {Describe(pole.First!.Value)}"));

    private string Describe(Vector3D at) => IsLine ? Numbers.Format(Math.Round(DistanceOf(at), 2)) : $"({RowFacts.Name(at)})";
}
