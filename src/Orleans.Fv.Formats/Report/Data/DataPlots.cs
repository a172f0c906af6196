using System.Numerics;
using Orleans.Fv.Physics;
using static Orleans.Fv.Formats.Plots;

namespace Orleans.Fv.Formats;

/// <summary>Predicted data as lines and observed data as marks, in the plots that are usual for their method.</summary>
/// <param name="page">Receives them.</param>
/// <param name="prediction">The data.</param>
/// <param name="number">Which of the job's surveys they are, from zero.</param>
/// <param name="lines">The job's lines.</param>
internal sealed class DataPlots(HtmlPage page, Prediction prediction, int number, Lazy<SoundingLines> lines)
{
    private const int MostGroups = 4, MostMarksInASeries = 120, MostProfiles = 24;

    // The axes of one instrument get figures of their own. Any more directions are those of sensors that each lie as they landed.
    private const int MostNamedDirections = 3;

    private static readonly Scale Phase = new("Phase (degrees)");

    private readonly Row[] rows = RowsOf(prediction.Survey);

    private Survey Survey => prediction.Survey;

    /// <summary>Whether the sources are many, and each has its own few receivers.</summary>
    private bool IsOfSoundings => rows.DistinctBy(row => row.Facts.Source).Count() is > MostGroups and var sources &&
        (rows.DistinctBy(row => (row.Facts.Source, row.Facts.At)).Count() < 3 * sources || lines.Value.AreOfSoundings(number)) &&
        lines.Value.Shown.Any(line => RowsOn(line).Any());

    public void Write()
    {
        if (Survey is DcSurvey)
        {
            Pseudosections.Write(page, prediction);
            return;
        }

        page.Paragraph(Survey.Observed is null ? "The predicted data." : "Lines are predicted, and circles observed.");
        switch (Survey)
        {
            case MtSurvey:
                Each(rows.GroupBy(row => row.Facts.Station), "stations", SoundingCurves);
                break;
            case TdemSurvey:
                Array.ForEach(IsOfSoundings ? Thinned(ProfileGroups(), MostGroups) : [], GateProfiles);
                Each(rows.GroupBy(row => (row.Facts.Source, row.Title)), "pairs of source and component", Decays);
                break;
            case FdemSurvey when IsOfSoundings:
                Array.ForEach(Thinned(ProfileGroups(), MostGroups), FrequencyProfiles);
                break;
            default:
                Each(rows.GroupBy(row => (row.Facts.Source, row.Title)).SelectMany(ByLine), "sets of source, component and line",
                    AmplitudeAndPhase);
                break;
        }
    }

    private static Row[] RowsOf(Survey survey)
    {
        Row[] all =
            [.. Enumerable.Range(0, survey.RowCount).Select(row => new Row(row, survey.Describe(row), RowReceiver.Of(survey, row)))];
        foreach (var same in all.Where(row => row.Receiver?.Component.TakesDirection == true).GroupBy(row => row.Receiver!.Component))
        {
            if (same.DistinctBy(row => row.Receiver).Count() <= MostNamedDirections)
            {
                foreach (var row in same)
                {
                    all[row.Index] = row with { HasDirectionInTitle = true };
                }
            }
        }

        return all;
    }

    private static string Hertz(Row row) => $"{Figure(row.Facts.Channel!.Value)} Hz";

    private static double Degrees(Complex value) => double.RadiansToDegrees(value.Phase);

    private static Complex AsComplex(double[] datum) => new(datum[0], datum.ElementAtOrDefault(1));

    /// <summary>Splits rows among parallel lines of receivers, if they stand on such.</summary>
    private static IEnumerable<IEnumerable<Row>> ByLine(IEnumerable<Row> same)
    {
        const int FewestOnALine = 4;
        var places = same.Select(row => row.Facts.At).Distinct().ToArray();
        var extent = Meshes.Box.Around(places).Diagonal;
        double Line(Meshes.Vector3D at, int axis) => Math.Round(50 * (at[axis] - places[0][axis]) / (extent.Length() + 1e-9));
        var across = places.DistinctBy(at => Line(at, 1)).Count() <= places.DistinctBy(at => Line(at, 0)).Count() ? 1 : 0;
        return FewestOnALine * places.DistinctBy(at => Line(at, across)).Count() <= places.Length
            ? same.GroupBy(row => Line(row.Facts.At, across))
            : [same];
    }

    /// <summary>Leaves a gap where a phase wraps around.</summary>
    private static IEnumerable<(double X, double Y)> Unjoined((double X, double Y)[] phases) =>
        phases.SelectMany((point, i) => i > 0 && Math.Abs(point.Y - phases[i - 1].Y) > 180 ? [Gap, point] : new[] { point });

    private void Each(IEnumerable<IEnumerable<Row>> groups, string what, Action<Row[]> draw)
    {
        Row[][] all = [.. groups.Select(group => group.ToArray())];
        Array.ForEach(Thinned(all, MostGroups), draw);
        if (all.Length > MostGroups)
        {
            page.Paragraph($"These are {MostGroups} of {all.Length} {what}; data.csv has them all.");
        }
    }

    /// <summary>
    /// One line, and its observations, for each of a few series. A line joins only receivers that measure alike, but for a profile, whose
    /// instrument turns with its heading. Data of the marked sign, if there is one, are dashed or filled.
    /// </summary>
    private Plot Curves(
        Scale x, Scale y, IEnumerable<Row> some, Func<Row, string> series, Func<Row, double> along, Func<Row, Complex, double> value,
        bool isProfile = false, int markedSign = 0)
    {
        // A point of the other kind is a gap.
        (double, double) Point(Row row, double[] datum, bool ofMarked) =>
            (markedSign * datum[0] > 0) == ofMarked ? (along(row), value(row, AsComplex(datum))) : Gap;
        var plot = new Plot(x, y);
        var curves = Thinned(some.GroupBy(series), isProfile ? MostProfiles : ColourCount);
        var marks = MostMarksInASeries * ColourCount / Math.Max(ColourCount, curves.Length);
        foreach (var (index, same) in curves.Index())
        {
            var sorted = same.OrderBy(along).ToArray();
            var strokes = Thinned(sorted, 5 * marks).GroupBy(row => isProfile ? null : row.Receiver).ToArray();
            foreach (var isMarked in markedSign == 0 ? [false] : new[] { false, true })
            {
                var line = strokes
                    .SelectMany(stroke => stroke.Select(row => Point(row, prediction.Datum(row.Index), isMarked)).Prepend(Gap)).Skip(1);
                plot.Line(
                    y == Phase ? Unjoined([.. line]) : line, Colour(index), isMarked ? null : same.Key,
                    marks: sorted.Length < 40 || strokes.Length > 1, isDashed: isMarked);
                if (Survey.Observed is not null)
                {
                    plot.Dots(
                        sorted.Select(row => Point(row, prediction.Observed(row.Index)!, isMarked)), Colour(index),
                        shape: isMarked ? Symbol.Triangle : Symbol.Circle, most: marks, areFilled: isMarked);
                }
            }
        }

        return plot;
    }

    private void AmplitudeAndPhase(Row[] same)
    {
        var (source, title, unit) = (same[0].Facts.Source, same[0].Title, same[0].Receiver!.Unit);
        var byOffset = same.DistinctBy(row => row.Facts.At).Count() >= Math.Min(4, same.DistinctBy(row => row.Facts.Channel).Count());

        // An offset is negative behind the source, so that the two sides stay apart.
        var ahead = same.MaxBy(row => row.Facts.Offset)!.Facts;
        var direction = (ahead.At - ahead.From) with { Z = 0 };
        var isVertical = same.All(row => Math.Abs(row.Facts.Offset - ahead.Offset) < 1e-6) && same.Any(row => row.Facts.At.Z != ahead.At.Z);
        double Along(Row row) => !byOffset ? row.Facts.Channel!.Value
            : isVertical ? row.Facts.At.Z
            : Math.CopySign(row.Facts.Offset, (row.Facts.At - row.Facts.From).Dot(direction) * (direction.X + direction.Y));
        Plot Plot(Scale y, Func<Row, Complex, double> value) => Curves(
            !byOffset ? Scale.Log("Frequency (Hz)") : isVertical ? "Elevation (m)" : "Offset (m)", y, same, row =>
                byOffset ? Hertz(row) : row.Legend, Along, value);
        page.Figure(
            $"The amplitude of {title} from source {source}, at receivers from {same[0].Facts.Station} to {same[^1].Facts.Station}.",
            Plot(Scale.Log($"Amplitude ({unit})"), (_, value) => value.Magnitude));
        page.Figure("Its phase.", Plot(Phase, (_, value) => Degrees(value)));
    }

    private IEnumerable<Row> RowsOn(SoundingLine line) => rows.Where(row => lines.Value.LineOf(number, row.Index) == line);

    /// <summary>The rows of each line and component.</summary>
    private IEnumerable<Row[]> ProfileGroups() =>
        lines.Value.Shown.SelectMany(line => RowsOn(line).GroupBy(row => row.Title, (_, same) => same.ToArray()));

    private void FrequencyProfiles(Row[] same)
    {
        var unit = same[0].Receiver!.Unit;
        Profile($"The in-phase part of {same[0].Title}", $"In phase ({unit})", same, Hertz, value => value.Real);
        Profile("Its quadrature part", $"Quadrature ({unit})", same, Hertz, value => value.Imaginary);
    }

    private void GateProfiles(Row[] same) => Profile(
        $"The size of {same[0].Title} in each gate", Scale.Log($"|{same[0].Receiver!.Component.Name}| ({same[0].Receiver!.Unit})"), same,
        row => $"{Figure(1000 * row.Facts.Channel!.Value)} ms", value => value.Magnitude, height: 460);

    /// <summary>A curve for each channel, and for each of its receivers if a source has several.</summary>
    private void Profile(string subject, Scale y, Row[] same, Func<Row, string> channel, Func<Complex, double> value, int height = 320)
    {
        var line = lines.Value.LineOf(number, same[0].Index)!;
        var receivers = same.GroupBy(row => (row.Facts.Source, row.Facts.Channel))
            .SelectMany(some => some.OrderBy(row => row.Facts.Offset).Index()).ToLookup(one => one.Index, one => one.Item);
        var names = receivers.SelectMany(
            alike => alike, (alike, row) => (row.Index, receivers.Count > 1 ? $", {Figure(alike.First().Facts.Offset)} m" : ""))
                .ToDictionary();
        var reversed = Survey is TdemSurvey ? ReversedSign(same) : 0;
        var plot = Curves(
            "Distance (m)", y, same.OrderBy(row => row.Facts.Channel), row => channel(row) + names[row.Index],
            row => line.DistanceOf(lines.Value.PlaceOf(number, row.Index)), (_, datum) => value(datum), isProfile: true, reversed);
        page.Figure($"{subject}, along {lines.Value.Describe(line)}.{Explained(reversed)}", plot, width: 1130, height);
    }

    /// <summary>The sign that is against that of the earliest gates, if any gate has it, observed or predicted; else zero.</summary>
    private int ReversedSign(Row[] gates)
    {
        var earliest = gates.Min(row => row.Facts.Channel);
        double[] Values(Row row) => [prediction.Datum(row.Index)[0], .. prediction.Observed(row.Index) ?? []];
        var sign = gates.Where(row => row.Facts.Channel == earliest).SelectMany(Values).Sum(value => value < 0 ? -1 : 1) < 0 ? 1 : -1;
        return gates.SelectMany(Values).Any(value => sign * value > 0) ? sign : 0;
    }

    private string Explained(int markedSign) => markedSign == 0 ? ""
        : $" {(markedSign < 0 ? "Negative" : "Positive")} values are dashed" +
            (Survey.Observed is null ? "." : ", or filled triangles if observed.");

    /// <summary>Times up to zero have no place on a logarithmic axis, and get a figure of their own.</summary>
    private void Decays(Row[] same)
    {
        var (name, unit) = (same[0].Receiver!.Component.Name, same[0].Receiver!.Unit);
        var subject = $"{same[0].Title} from source {same[0].Facts.Source}";
        var receivers = same[0].Receiver!.Wire is null ? "at receivers named by x y z" : "along each wire";
        Plot Plot(Scale time, Scale y, Row[] some, Func<Complex, double> value, int markedSign = 0) =>
            Curves(time, y, some, row => row.Legend, row => row.Facts.Channel!.Value, (_, datum) => value(datum), markedSign: markedSign);
        if (Array.FindAll(same, row => row.Facts.Channel <= 0) is { Length: > 0 } early)
        {
            page.Figure($"Up to time zero: {subject}, {receivers}.", Plot("Time (s)", $"{name} ({unit})", early, datum => datum.Real));
        }

        if (Array.FindAll(same, row => row.Facts.Channel > 0) is { Length: > 0 } late)
        {
            var reversed = ReversedSign(late);
            page.Figure(
                $"The decay of {subject}, {receivers}. " +
                    (reversed != 0 ? $"The values change sign.{Explained(reversed)}"
                    : prediction.Datum(late[0].Index)[0] < 0 ? "All values are negative."
                    : ""),
                Plot(Scale.Log("Time (s)"), Scale.Log($"|{name}| ({unit})"), late, datum => datum.Magnitude, reversed));
        }
    }

    private void SoundingCurves(Row[] same)
    {
        Plot Plot(Scale y, IEnumerable<Row> some, Func<Row, Complex, double> value) =>
            Curves(Scale.Log("Period (s)"), y, some, row => row.Facts.Component, row => 1 / row.Facts.Channel!.Value, value);
        var survey = (MtSurvey)Survey;
        MtKind Kind(Row row) => survey.Data[row.Index].Kind;
        double Derived(Row row, Complex value, int column) =>
            prediction.Input.Format.Derive(Survey, row.Index, [value.Real, value.Imaginary], prediction.Earth)[column];
        double Folded(Row row, Complex value) =>
            MtKind.PhaseNear(Derived(row, value, 1) + (Kind(row).Component == MtComponent.Zyx ? 180 : 0), 0);
        var curves = Array.FindAll(same, row => Kind(row).IsOffDiagonal) is { Length: > 0 } principal
            ? principal
            : Array.FindAll(same, row => Kind(row).FeelsDistortion);
        (string Caption, Scale Scale, Row[] Rows, Func<Row, Complex, double> Value)[] figures =
        [
            ("apparent resistivity", Scale.Log("Apparent resistivity (Ωm)"),
                Array.FindAll(curves, row => Kind(row).Quantity != MtQuantity.Phase), (row, value) => Derived(row, value, 0)),
            ("phase, with 180° added for yx", Phase,
                Array.FindAll(curves, row => Kind(row).Quantity != MtQuantity.ApparentResistivity), Folded),
            ("the phase tensor", "Phase tensor",
                Array.FindAll(same, row => Kind(row).Quantity == MtQuantity.PhaseTensor), (_, value) => value.Real),
            ("the real part of the tipper", "Tipper", Array.FindAll(same, row => Kind(row).IsTipper), (_, value) => value.Real),
        ];
        figures = Array.FindAll(figures, figure => figure.Rows.Length > 0);
        foreach (var (caption, scale, some, value) in figures)
        {
            page.Figure($"Station {same[0].Facts.Station}: {caption}.", Plot(scale, some, value), figures.Length == 3 ? 370 : 560, 300);
        }
    }

    private sealed record Row(int Index, RowFacts Facts, RowReceiver? Receiver)
    {
        public bool HasDirectionInTitle { get; init; }

        /// <summary>What the rows of one figure of a controlled-source survey measure.</summary>
        public string Title => Receiver!.Component.Name + (HasDirectionInTitle ? $" at azimuth/dip {Receiver.Direction}" : "");

        /// <summary>Its receiver in a legend, the direction first because a long name is cut short.</summary>
        public string Legend => HasDirectionInTitle ? Facts.Station : $"{Receiver!.Direction} {Facts.Station}".TrimStart();
    }
}
