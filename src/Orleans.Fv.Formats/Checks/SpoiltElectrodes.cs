using Orleans.Fv.Meshes;
using Orleans.Fv.Physics;

namespace Orleans.Fv.Formats;

/// <summary>
/// Finds the electrodes most of whose data are odd, while those of their neighbours are not. A change in the ground reaches the
/// neighbours too.
/// </summary>
/// <param name="data">The survey's values.</param>
/// <param name="survey">Its arrays.</param>
/// <param name="rows">Those that can be judged.</param>
/// <param name="logResistivity">Of a row; not finite where it is zero, of the wrong sign or a dummy.</param>
internal sealed class SpoiltElectrodes(Findings data, DcSurvey survey, int[] rows, Func<int, double> logResistivity)
{
    private const int FewestData = 4, Neighbours = 4;

    // The search for neighbours takes the square of this.
    private const int MostElectrodes = 10_000;

    // A datum is odd if it is off the neighbours' median by this factor and by so many of their median deviations, or this uncertain.
    private const double LeastFactor = 2, LeastDeviations = 6, LargestError = 0.25;

    private const double MostOddAtNeighbours = 0.2;

    private readonly ILookup<Vector3D, int> rowsAt = rows
        .SelectMany(row => survey.Data[row].Poles().OfType<Vector3D>().Select(at => (At: at, Row: row)))
        .ToLookup(use => use.At, use => use.Row);

    private readonly HashSet<int> explained = [];

    public void Run()
    {
        if (rowsAt.Count > MostElectrodes)
        {
            return;
        }

        // The worst goes first, since it spoils many data of the electrodes that it is used with.
        Vector3D[] suspects =
            [.. rowsAt.Select(same => Judge(same.Key)).OfType<Verdict>().OrderByDescending(one => one.Share).Select(one => one.At)];
        foreach (var at in suspects)
        {
            if (Judge(at) is { } verdict)
            {
                explained.UnionWith(rowsAt[at]);
                Warn(verdict);
            }
        }
    }

    private Verdict? Judge(Vector3D at)
    {
        int[] own = [.. rowsAt[at].Except(explained)];
        if (own.Length < FewestData)
        {
            return null;
        }

        int[] around =
        [
            .. rowsAt.Where(same => same.Key != at).OrderBy(same => (same.Key - at).Length()).Take(Neighbours)
                .SelectMany(same => same).Except(own).Where(row => !explained.Contains(row)),
        ];
        var usual = around.Select(logResistivity).Median();
        var reach = Math.Max(Math.Log(LeastFactor), LeastDeviations * around.Select(row => Math.Abs(logResistivity(row) - usual)).Median());
        bool IsOdd(int row) =>
            !(Math.Abs(logResistivity(row) - usual) <= reach) || data.Deviation(row) > LargestError * data.Values[row].Magnitude;
        var odd = own.Count(IsOdd);
        return odd >= FewestData && 2 * odd > own.Length && around.Length >= FewestData &&
            around.Count(IsOdd) <= MostOddAtNeighbours * around.Length
            ? new(at, odd, own.Length)
            : null;
    }

    private void Warn(Verdict verdict)
    {
        var (at, row) = (verdict.At, rowsAt[verdict.At].First());
        var number = DcRows.NumberColumns.All(data.Input.Table.Has)
            ? data.Rows[row][DcRows.NumberColumns[Array.IndexOf(survey.Data[row].Poles(), at)]]
            : "";
        var (name, selection) = number.Length > 0
            ? ($"electrode {number} at {at}", $"electrode: {number}")
            : ($"the electrode at {at}", $"electrode-at: [{at.ToString()[1..^1]}]");
        var remedy = $"Check its contact and its place, or drop its data with 'edit: [drop: {{{selection}}}]'.";
        const string Fault = "are negative, zero, very uncertain or far from those of its neighbours";
        data.Warn($"{name} spoils its data: {verdict.Odd} of {verdict.Count} {Fault}. {remedy}");
    }

    private sealed record Verdict(Vector3D At, int Odd, int Count)
    {
        public double Share => (double)Odd / Count;
    }
}
