using Orleans.Fv.Physics;
using Orleans.Fv.Solvers;
using static System.FormattableString;

namespace Orleans.Fv.Formats;

/// <summary>Judges magnetotelluric data by their phases and apparent resistivities: those of each station, then single ones.</summary>
internal sealed class MtValueChecks(Findings data, MtSurvey survey)
{
    // In ohm metres. Field units raise the sea's 0.3 above the second, and ohms taken for them lower 1e4 below the first.
    private const double LeastOfGround = 0.02, MostOfGround = 1.5e5, UsualGround = 100;

    // In degrees. Noise and three-dimensional ground take phases a little past their quadrant.
    private const double Margin = 5;

    // Any large survey has this part of its data astray at the ends of its band.
    private const double UsualStrays = 0.002;

    private const double LargestTipper = 3;
    private const int MostNamed = 12;
    private const string Impedances = "component: [zxx, zxy, zyx, zyy]";

    private static readonly (string Cause, double Factor)[] Units =
    [
        ("they are in mV/km/nT", MtReading.FieldUnit), ("they are in (V/m)/T", EdgeCoefficients.Mu0),
        ("they were in ohms already", 1 / MtReading.FieldUnit),
    ];

    private readonly int stationCount =
        data.Sound.Where(row => survey.Data[row].Kind.IsOffDiagonal).DistinctBy(row => data.Rows[row]["station"]).Count();

    public void Run()
    {
        OfPhases();
        OfSizes();
        OfRealData();
        int[] tippers = [.. data.Sound.Where(row => survey.Data[row].Component >= MtComponent.Tzx)];
        CountUnlessRare(
            [.. tippers.Where(row => data.Values[row].Magnitude > LargestTipper)], tippers.Length,
            Invariant($"of the tipper are larger than {LargestTipper}"),
            "A tipper has no unit, and is seldom above 1. " +
            Invariant($"Drop them with 'edit: [drop: {{component: [tzx, tzy], amplitude: {{from: {LargestTipper}}}}}]'."));
    }

    private void CountUnlessRare(int[] rows, int among, string fault, string remedy) =>
        data.Count(rows.Length > UsualStrays * among ? rows : [], among, fault, remedy);

    /// <summary>The rows of zxy and zyx at each station, and those of their resistivities or their phases.</summary>
    private ILookup<string, int> OffDiagonal(MtQuantity real) => data.Sound
        .Where(row => survey.Data[row].Kind is { IsOffDiagonal: true } kind && (!kind.IsReal || kind.Quantity == real))
        .ToLookup(row => data.Rows[row]["station"]);

    private void OfRealData()
    {
        int[] resistivities = [.. data.Sound.Where(row => survey.Data[row].Quantity == MtQuantity.ApparentResistivity)];
        int[] Negative(int[] rows) => Array.FindAll(rows, row => data.Values[row].Real < 0);
        data.Count(
            Negative(resistivities), resistivities.Length, "of the apparent resistivity are negative",
            "Give ohm metres, and no logarithms. Drop such rows with 'edit: [drop: {apparent_resistivity: {to: 0}}]'.");
        int[] diagonal = [.. data.Sound.Where(row => survey.Data[row].Kind is { Quantity: MtQuantity.PhaseTensor, Element: 0 or 3 })];
        var negative = Negative(diagonal);
        data.Count(
            Findings.Prevails(negative.Length, diagonal.Length) ? negative : [], diagonal.Length, "of ptxx and ptyy are negative",
            $"{PhaseFault.Conjugated.Cause} Mend that with 'edit: [conjugate: all]'.");
    }

    private void OfPhases()
    {
        var offDiagonal = OffDiagonal(MtQuantity.Phase);
        var faults = offDiagonal.Select(station => (Station: station.Key, Fault: FaultOf(station))).Where(one => one.Fault is not null)
            .ToLookup(one => one.Fault!, one => one.Station);
        foreach (var same in faults)
        {
            var (who, selection) = Stations([.. same]);
            var steps = same.Key.Steps.Select(step => $"{step.Action}: {Selection(selection, step.Components)}");
            var remedy = $"{same.Key.Cause} Mend that with 'edit: [{string.Join(", ", steps)}]'.";
            data.Warn($"the phases of {who} lie outside their quadrants, which are 0 to 90° for zxy and -180 to -90° for zyx. {remedy}");
        }

        var named = faults.SelectMany(same => same).ToHashSet();
        int[] others = [.. offDiagonal.Where(station => !named.Contains(station.Key)).SelectMany(station => station)];
        double MarginOf(int row) => double.MaxNumber(
            Margin, 2 * data.Deviation(row) * (survey.Data[row].Kind.IsReal ? 1 : double.RadiansToDegrees(1 / data.Values[row].Magnitude)));
        CountUnlessRare(
            [.. others.Where(row => data.Rows[row].QuadrantsOff(MarginOf(row)) > 0)], others.Length,
            "of zxy and zyx have a phase out of its quadrant by more than its error",
            "That is mostly noise, though strongly three-dimensional ground can do it. Drop them with 'edit: [drop: out-of-quadrant]'.");
    }

    /// <summary>What would bring nearly all of a station's phases into their quadrants, if they are not there.</summary>
    private PhaseFault? FaultOf(IEnumerable<int> station)
    {
        int? Prevailing(MtComponent component)
        {
            int?[] offs = [.. station.Where(row => survey.Data[row].Component == component).Select(row => data.Rows[row].QuadrantsOff())];
            return offs.CountBy(off => off ?? 0).Where(same => Findings.Prevails(same.Value, offs.Length))
                .Select(same => (int?)same.Key).FirstOrDefault();
        }

        return (Prevailing(MtComponent.Zxy), Prevailing(MtComponent.Zyx)) switch
        {
            (3, 3 or null) or (null, 3) => PhaseFault.Conjugated,
            (2, 2) => PhaseFault.Reversed,
            (1, 1) => PhaseFault.ConjugatedAndReversed,
            (2, 0 or null) => PhaseFault.ReversedEx,
            (0 or null, 2) => PhaseFault.ReversedEy,
            _ => null,
        };
    }

    private void OfSizes()
    {
        double Resistivity(int row) => survey.Data[row].Kind.IsReal
            ? data.Values[row].Magnitude
            : MtKind.ApparentResistivity(data.Values[row].Magnitude, survey.Data[row].Frequency);
        var absurd = OffDiagonal(MtQuantity.ApparentResistivity)
            .Select(station => (Station: station.Key, Median: station.Select(Resistivity).Median()))
            .Where(one => one.Median is < LeastOfGround or > MostOfGround);
        static double Oddness(double resistivity) => Math.Abs(Math.Log(resistivity / UsualGround));
        foreach (var same in absurd.GroupBy(one => Units.MinBy(unit => Oddness(one.Median * unit.Factor * unit.Factor))))
        {
            var (who, selection) = Stations([.. same.Select(one => one.Station)]);
            var step = $"{{scale: {Selection(selection, Impedances)}, by: {Numbers.Format(same.Key.Factor, 7)}}}";
            var remedy = $"Impedances are in ohms. If {same.Key.Cause}, add 'edit: [{step}]'.";
            var median = same.Select(one => one.Median).Median();
            data.Warn($"the apparent resistivity of {who} is {median:G3} ohm m in the median, which hardly any ground has. {remedy}");
        }
    }

    private static string Selection(params string[] conditions) =>
        string.Join(", ", conditions.Where(one => one.Length > 0)) is { Length: > 0 } joined ? $"{{{joined}}}" : "all";

    private (string Who, string Selection) Stations(string[] names)
    {
        var listed = string.Join(", ", names.Take(MostNamed)) + (names.Length > MostNamed ? " and more" : "");
        return (
            names.Length == 1 ? $"station {listed}" : $"{names.Length} of {stationCount} stations ({listed})",
            names.Length == stationCount ? "" : $"station: [{string.Join(", ", names)}]");
    }

    private sealed record PhaseFault(string Cause, params (string Action, string Components)[] Steps)
    {
        public static PhaseFault Conjugated { get; } = new("They look conjugated, as for the time factor exp(-iωt).", ("conjugate", ""));

        public static PhaseFault Reversed { get; } = new("They look reversed, or x and y are exchanged.", ("flip", Impedances));

        public static PhaseFault ConjugatedAndReversed { get; } =
            new("They look conjugated and reversed.", ("conjugate", ""), ("flip", Impedances));

        public static PhaseFault ReversedEx { get; } = new("Ex looks reversed.", ("flip", "component: [zxx, zxy]"));

        public static PhaseFault ReversedEy { get; } =
            new("Ey looks reversed, or 180° were added to the phase of zyx.", ("flip", "component: [zyx, zyy]"));
    }
}
