using Orleans.Fv.Meshes;

namespace Orleans.Fv.Formats;

/// <summary>The rows of one source along one line of receivers, or of one receiver along one line of sources.</summary>
internal sealed record Gather(bool IsOfReceiver, DataRow[] Rows, bool IsOneOfLines = false)
{
    private const int FewestOnALine = 4;

    /// <summary>For a caption, after what is measured.</summary>
    public string Subject => (IsOfReceiver ? $"at receiver {Rows[0].Facts.Station}" : $"from source {Rows[0].Facts.Source}") + Spread;

    private string Spread => !IsOneOfLines ? ""
        : $", on the line of {(IsOfReceiver ? "source" : "receiver")} {OtherName(Rows[0])}";

    /// <summary>Each source; then each receiver whose rows make a curve that no source's figures show by itself.</summary>
    public static Gallery GalleryOf(DataRow[] rows, ISourceFigures figures)
    {
        DataRow[][] bySource = [.. rows.GroupBy(row => row.Facts.Source, (_, same) => same.ToArray())];
        DataRow[][] byReceiver = [.. rows.GroupBy(row => row.Facts.Station, (_, same) => same.ToArray())];
        Gather[] gathers =
        [
            .. bySource.SelectMany(same => new Gather(IsOfReceiver: false, same).ByLine()),
            .. byReceiver.Where(same => same.Length < rows.Length || bySource.Length > 1)
                .Where(same => same.DistinctBy(row => row.Receiver).Count() < same.Length)
                .SelectMany(same => new Gather(IsOfReceiver: true, same).ByLine()),
        ];
        int[] PicksOfRows(Func<Gather, bool> counts)
        {
            var picks = new int[rows.Length];
            foreach (var (number, gather) in gathers.Index().Where(one => counts(one.Item)))
            {
                Array.ForEach(gather.Rows, row => picks[row.Index] = number);
            }

            return picks;
        }

        // A receiver without figures of its own leads to those of its source.
        var (ofSources, ofAny) = (PicksOfRows(gather => !gather.IsOfReceiver), PicksOfRows(_ => true));
        MapMark Receiver(DataRow[] same) =>
            new($"Receiver {same[0].Facts.Station}", same[0].Facts.At, DataRow.RmsOf(same), ofAny[same[0].Index]);
        MapMark Source(DataRow[] same) =>
            new($"Source {same[0].Facts.Source}", same[0].Facts.From, DataRow.RmsOf(same), ofSources[same[0].Index]);
        var map = SurveyMap.Of(
            "Click a source (triangle) or a receiver (circle, named by x y z) for its data.",
            figures.MapHeight,
            Array.ConvertAll(byReceiver, Receiver),
            Array.ConvertAll(bySource, Source));
        return new("Source or receiver", Array.ConvertAll(gathers, gather => gather.AsChoice(figures)), map);
    }

    public string Legend(DataRow row) => row.Legend(OtherName(row));

    public int CountPlaces(DataRow[] rows) => rows.DistinctBy(OtherEnd).Count();

    /// <summary>A curve for each channel. An offset is negative to the west or south, so that the two sides stay apart.</summary>
    public Curves Profile(DataRow[] rows)
    {
        var farthest = rows.MaxBy(row => row.Facts.Offset)!;
        if (rows.All(row => Math.Abs(row.Facts.Offset - farthest.Facts.Offset) < 1e-6) &&
            rows.DistinctBy(row => OtherEnd(row).Z).Count() > 1)
        {
            return new("Elevation (m)", row => OtherEnd(row).Z, row => row.ChannelName);
        }

        var direction = (OtherEnd(farthest) - OwnEnd(farthest)) with { Z = 0 };
        var ahead = (direction.X + direction.Y < 0 ? -1 : 1) * direction;
        double Offset(DataRow row) => Math.CopySign(row.Facts.Offset, (OtherEnd(row) - OwnEnd(row)).Dot(ahead));
        return new("Offset (m)", Offset, row => row.ChannelName) { BreaksAtZero = true };
    }

    private Vector3D OwnEnd(DataRow row) => IsOfReceiver ? row.Facts.At : row.Facts.From;

    private Vector3D OtherEnd(DataRow row) => IsOfReceiver ? row.Facts.From : row.Facts.At;

    private string OtherName(DataRow row) => IsOfReceiver ? row.Facts.Source! : row.Facts.Station;

    private Choice AsChoice(ISourceFigures figures) => new(
        (IsOfReceiver ? $"Receiver {Rows[0].Facts.Station}" : $"Source {Rows[0].Facts.Source}") + Spread,
        Rows,
        () => Rows.GroupBy(row => row.Title).SelectMany(same => figures.OfGather(this, [.. same])))
    {
        Places = Rows.Select(OtherEnd).Where(_ => IsOneOfLines).Distinct().Prepend(OwnEnd(Rows[0])),
        IsRepeat = IsOfReceiver,
    };

    /// <summary>Splits it among parallel lines, if the other ends stand on such.</summary>
    private IEnumerable<Gather> ByLine()
    {
        var places = Rows.Select(OtherEnd).Distinct().ToArray();
        var extent = Box.Around(places).Diagonal.Length();
        double Line(Vector3D at, int axis) => Math.Round(50 * (at[axis] - places[0][axis]) / (extent + 1e-9));
        int CountLines(int axis) => places.DistinctBy(at => Line(at, axis)).Count();
        var across = CountLines(1) <= CountLines(0) ? 1 : 0;
        return CountLines(across) is > 1 and var lines && FewestOnALine * lines <= places.Length
            ? Rows.GroupBy(row => Line(OtherEnd(row), across), (_, same) => new Gather(IsOfReceiver, [.. same], IsOneOfLines: true))
            : [this];
    }
}
