using System.Numerics;
using Orleans.Fv.Meshes;
using Orleans.Fv.Physics;
using static Orleans.Fv.Formats.Plots;

namespace Orleans.Fv.Formats;

/// <summary>Maps of phase tensors and induction arrows for each period, the observed beside the predicted.</summary>
internal sealed class PeriodMaps(MtSurvey survey, DataRow[] rows)
{
    private const int MostStations = 1000, MapHeight = 460, OverviewHeight = 190;

    // Instruments differ a little in their periods. Those within this ratio share a map.
    private const double SamePeriod = 1.02;

    // In degrees: the least skew at the ends of its colours, and the least half range of Φmin.
    private const double LeastSkew = 5, LeastPhaseRange = 5;

    private readonly bool isObserved = survey.Observed is not null;

    /// <summary>None if no station has a whole tensor or both parts of a tipper.</summary>
    public Gallery[] Galleries()
    {
        Site[] sites = [.. rows.GroupBy(row => survey.Data[row.Index] with { Component = default, Quantity = default })
            .Select(same => new Site(survey, same.Key, [.. same])).Where(site => site.HasTensor || site.HasTipper)
            .OrderByDescending(site => site.Frequency)];
        if (sites.Length == 0)
        {
            return [];
        }

        var (first, spacing) = (sites[0].Frequency, Spacing([.. sites.Select(site => site.Station.At with { Z = 0 }).Distinct()]));
        Choice[] periods = [.. sites.GroupBy(site => first = first > SamePeriod * site.Frequency ? site.Frequency : first)
            .Select(same => Period(1 / same.Key, [.. same], spacing))];
        return [new("Period", periods, isObserved && periods.Length > 1 ? Overview(periods) : null)];
    }

    /// <summary>The usual distance to the next station, but enough for a symbol to be seen on a map of all.</summary>
    private static double Spacing(Vector3D[] places)
    {
        const int Samples = 50, MostAcross = 30, FewestAcross = 5;
        var extent = Box.Around(places).Diagonal.Length();
        double GapOf(Vector3D at) => places.Where(other => other != at).Min(other => (other - at).Length());
        return extent > 0 ? Math.Clamp(Thinned(places, Samples).Select(GapOf).Median(), extent / MostAcross, extent / FewestAcross) : 1;
    }

    private static CaptionedPlot Overview(Choice[] periods)
    {
        MapMark[] marks = [.. periods.Select((one, number) => new MapMark(one.Name, one.Places.First(), one.Rms, number))];
        var plot = new Plot(Scale.Log("Period (s)"), "RMS") { Colours = SurveyMap.ColoursOf(marks) };
        plot.Add(SurveyMap.SeriesOf(marks, Symbol.Circle, Colour(0)));
        return new("Click a period for its maps.", plot, FullWidth, OverviewHeight);
    }

    /// <summary>The maps of one period have the same axes, so that they can be compared.</summary>
    private static Plot Map(Site[] sites, double margin, ColourScale? colours = null)
    {
        var (low, high) = (Corner(Enumerable.Min, -margin), Corner(Enumerable.Max, margin));
        (double, double) Corner(Func<IEnumerable<double>, double> end, double step) =>
            (end(sites.Select(site => site.Station.At.X)) + step, end(sites.Select(site => site.Station.At.Y)) + step);
        var corners = Series.Of(SeriesKind.Line, [low, Gap, high]);
        return new Plot("East (m)", "North (m)") { IsMap = true, HidesGrid = true, Colours = colours }.Add(corners);
    }

    private static Series At(SeriesKind kind, Site[] sites) =>
        new(kind, Array.ConvertAll(sites, site => site.Station.At.X), Array.ConvertAll(sites, site => site.Station.At.Y));

    private Choice Period(double period, Site[] all, double spacing)
    {
        var name = $"{Figure(period, 4)} s";
        IEnumerable<CaptionedPlot> Figures()
        {
            Site[] Shown(Func<Site, bool> has) => Thinning.Keep(
                [.. all.Where(has).DistinctBy(site => site.Station)], MostStations, site => DataRow.RmsOf(site.Rows));
            var isThinned = all.DistinctBy(site => site.Station).Count() > MostStations;
            var subject = name + (isThinned ? $" (thinned to {MostStations} stations)" : "");
            return Tensors(subject, Shown(site => site.HasTensor), spacing).Concat(Arrows(subject, Shown(site => site.HasTipper), spacing));
        }

        var choice = new Choice(name, all.SelectMany(site => site.Rows), Figures);
        return choice with { Places = isObserved ? [new(period, choice.Rms, 0)] : [] };
    }

    private (string Name, Func<DataRow, Complex> Of)[] Kinds() => isObserved
        ? [("Observed", row => row.Observed!.Value), ("Predicted", row => row.Predicted)]
        : [("Predicted", row => row.Predicted)];

    private IEnumerable<CaptionedPlot> Tensors(string period, Site[] sites, double spacing)
    {
        const double Tail = 0.05;
        var radius = 0.45 * spacing;
        var kinds = Array.ConvertAll(Kinds(), kind => (kind.Name, Ellipses: Array.ConvertAll(sites, site => site.Ellipse(kind.Of))));
        double Reach(Func<TensorEllipse, double> departure, double least) => kinds.SelectMany(kind => kind.Ellipses).OfType<TensorEllipse>()
            .Select(one => Math.Abs(departure(one))).OrderDescending().Skip((int)(Tail * kinds.Length * sites.Length)).Append(least).Max();
        var (phases, skews) = (Reach(one => one.LeastPhase - 45, LeastPhaseRange), Reach(one => one.Skew, LeastSkew));
        (string Words, ColourScale Colours, Func<TensorEllipse, double> Of)[] fills =
        [
            ("Φmin, which is above 45° where conductivity rises with depth. Their axes are as tan Φmax to tan Φmin",
                new("Φmin (degrees)", "diverging", IsLog: false, 45 - phases, 45 + phases), one => one.LeastPhase),
            ("the skew β, which is zero over 1D and 2D ground",
                new("Skew β (degrees)", "diverging", IsLog: false, -skews, skews), one => one.Skew),
        ];
        foreach (var (fill, kind) in fills.Where(_ => sites.Length > 0).SelectMany(_ => kinds, (fill, kind) => (fill, kind)))
        {
            Site[] shown = [.. sites.Where((_, index) => kind.Ellipses[index] is not null)];
            TensorEllipse[] ellipses = [.. kind.Ellipses.OfType<TensorEllipse>()];
            var series = At(SeriesKind.Ellipses, shown) with
            {
                Values = [.. ellipses.Select(fill.Of)],
                Lengths = Array.ConvertAll(ellipses, _ => radius),
                Widths = Array.ConvertAll(ellipses, one => radius * Math.Abs(one.Minor) / one.Major),
                Azimuths = Array.ConvertAll(ellipses, one => Math.Round(one.Azimuth, 1)),
                Labels = [.. shown.Zip(ellipses, (site, one) => $"{site.Station.Name}, major axis at {Figure(Math.Round(one.Azimuth))}°")],
            };
            var plot = Map(sites, spacing, fill.Colours).Add(series);
            yield return new($"{kind.Name} phase tensors at {period}, filled by {fill.Words}.", plot, HalfWidth, MapHeight);
        }
    }

    private IEnumerable<CaptionedPlot> Arrows(string period, Site[] sites, double spacing)
    {
        // A tipper below this is round-off or noise, and must not look like an anomaly.
        const double LeastTipper = 0.01;
        (string Name, Func<Complex, double> Of)[] parts = [("real", value => value.Real), ("imaginary", value => value.Imaginary)];
        var sizes = Kinds().SelectMany(kind => sites.Select(site => parts.Max(part => site.Arrow(row => part.Of(kind.Of(row))).Size)));
        var usual = Math.Max(LeastTipper, sizes.OrderDescending().ElementAtOrDefault(sites.Length / 10));
        var (metres, key) = (1.5 * spacing / usual, Math.Pow(10, Math.Floor(Math.Log10(2 * usual))));
        foreach (var kind in Kinds().Where(_ => sites.Length > 0))
        {
            var plot = Map(sites, 2 * spacing);
            foreach (var (index, part) in parts.Index())
            {
                var arrows = Array.ConvertAll(sites, site => site.Arrow(row => part.Of(kind.Of(row))));
                plot.Add(At(SeriesKind.Arrows, sites) with
                {
                    Name = part.Name,
                    Colour = Colour(index == 0 ? 6 : 1),
                    Lengths = Array.ConvertAll(arrows, arrow => metres * arrow.Size),
                    Azimuths = Array.ConvertAll(arrows, arrow => Math.Round(arrow.Azimuth, 1)),
                    Labels = [.. sites.Zip(arrows, (site, one) =>
                        $"{site.Station.Name}: {Figure(one.Size)} towards {Figure(Math.Round(one.Azimuth))}°")],
                });
            }

            var (west, south) = (sites.Min(site => site.Station.At.X), sites.Min(site => site.Station.At.Y) - (2 * spacing));
            plot.Add(new(SeriesKind.Arrows, [west], [south])
            {
                Name = $"a tipper of {Figure(key)}",
                Colour = Colour(0),
                Lengths = [metres * key],
                Azimuths = [90],
            });
            yield return new(
                $"{kind.Name} induction arrows at {period}, after Parkinson: −(tzx, tzy) for both parts, with x north, y east, " +
                "z down and exp(+iωt). Real arrows point towards conductors.",
                plot,
                HalfWidth,
                MapHeight);
        }
    }

    /// <summary>The rows of one station, frequency and direction of the axes.</summary>
    private sealed class Site(MtSurvey survey, MtDatum key, DataRow[] rows)
    {
        private readonly DataRow[]? given = Find(survey, rows, MtKind.Impedances, MtQuantity.PhaseTensor),
            impedances = Find(survey, rows, MtKind.Impedances, MtQuantity.TransferFunction),
            tipper = Find(survey, rows, [MtComponent.Tzx, MtComponent.Tzy], MtQuantity.TransferFunction);

        public MtStation Station => survey.Stations[key.Station];

        public double Frequency => key.Frequency;

        public DataRow[] Rows { get; } = rows;

        public bool HasTensor => (given ?? impedances) is not null;

        public bool HasTipper => tipper is not null;

        /// <summary>Null if the impedance's real part has no inverse.</summary>
        public TensorEllipse? Ellipse(Func<DataRow, Complex> valueOf)
        {
            var parts = impedances?.Zip(MtKind.Impedances, (row, component) => (component, valueOf(row), 0.0)).ToArray();
            var tensor = given?.Select(row => valueOf(row).Real)
                ?? MtKind.Impedances.Select(element => new MtKind(element, MtQuantity.PhaseTensor).Of(parts!, Frequency).Value);
            var ellipse = TensorEllipse.Of([.. tensor], key.Azimuth);
            return double.IsFinite(ellipse.Major) && ellipse.Major > 0 ? ellipse : null;
        }

        public (double Size, double Azimuth) Arrow(Func<DataRow, double> partOf)
        {
            var (x, y) = (-partOf(tipper![0]), -partOf(tipper[1]));
            return (double.Hypot(x, y), ((((180 * double.Atan2Pi(y, x)) + key.Azimuth) % 360) + 360) % 360);
        }

        /// <summary>Null unless all are there.</summary>
        private static DataRow[]? Find(MtSurvey survey, DataRow[] rows, MtComponent[] components, MtQuantity quantity)
        {
            DataRow? RowOf(MtComponent one) => Array.Find(rows, row => survey.Data[row.Index].Kind == new MtKind(one, quantity));
            DataRow[] found = [.. components.Select(RowOf).OfType<DataRow>()];
            return found.Length == components.Length ? found : null;
        }
    }
}
