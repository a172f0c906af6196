namespace Orleans.Fv.Formats;

/// <summary>Decays, and profiles of each gate.</summary>
internal sealed class TdemFigures : ISourceFigures
{
    private const int FewestOfAProfile = 6, ProfileHeight = 480;

    public int MapHeight => Gallery.SingleHeight;

    public IEnumerable<CaptionedPlot> OfGather(Gather gather, DataRow[] rows)
    {
        var subject = $"{rows[0].Title} {gather.Subject}";
        var decays = Decays(new("Time (s)", row => row.Channel, gather.Legend), subject, rows);
        return gather.CountPlaces(rows) < FewestOfAProfile
            ? decays
            : decays.Append(Gates(gather.Profile(rows) with { Width = Plots.FullWidth }, subject, [.. rows.OrderBy(row => row.Channel)]));
    }

    public IEnumerable<CaptionedPlot> OfSounding(string name, DataRow[] rows, Func<DataRow, string> receiverOf) =>
        Decays(new("Time (s)", row => row.Channel, receiverOf) { JoinsAll = true }, $"sounding {name}", rows);

    public IEnumerable<CaptionedPlot> OfLine(string name, DataRow[] rows, Curves profile) =>
        [Gates(profile, $"{rows[0].Title} along {name}", rows)];

    private static string NameOf(DataRow[] rows) => string.Join(", ", rows.Select(row => row.Receiver!.Component.Name).Distinct());

    private static PlottedValue SizeOf(DataRow[] rows) => PlottedValue.Size($"|{NameOf(rows)}| ({rows[0].Receiver!.Unit})");

    private static CaptionedPlot Gates(Curves profile, string subject, DataRow[] rows) =>
        (profile with { MarkedSign = Curves.ReversedSign(rows), Height = ProfileHeight })
            .Draw($"The size in each gate of {subject}.", SizeOf(rows), rows);

    /// <summary>Times up to zero have no place on a logarithmic axis, and get a figure of their own.</summary>
    private static IEnumerable<CaptionedPlot> Decays(Curves curves, string subject, DataRow[] rows)
    {
        curves = curves with { Height = Gallery.SingleHeight };
        if (Array.FindAll(rows, row => row.Channel <= 0) is { Length: > 0 } early)
        {
            var signed = PlottedValue.Real($"{NameOf(rows)} ({rows[0].Receiver!.Unit})");
            yield return curves.Draw($"Up to time zero: {subject}.", signed, early);
        }

        if (Array.FindAll(rows, row => row.Channel > 0) is { Length: > 0 } late)
        {
            var reversed = Curves.ReversedSign(late);
            var signs = reversed != 0 ? " The values change sign." : late[0].Predicted.Real < 0 ? " All values are negative." : "";
            yield return (curves with { X = Scale.Log("Time (s)"), MarkedSign = reversed })
                .Draw($"The decay of {subject}.{signs}", SizeOf(rows), late);
        }
    }
}
