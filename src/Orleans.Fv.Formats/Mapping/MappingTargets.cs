namespace Orleans.Fv.Formats;

/// <summary>The columns that a mapping may give for one method.</summary>
/// <param name="Needed">What every survey needs, each as the ways to give it. The usual way is first.</param>
/// <param name="Measured">The ways to give the measured values.</param>
/// <param name="Optional">Further columns.</param>
internal sealed record MappingTargets(string[][][] Needed, string[][] Measured, string[] Optional)
{
    public static readonly string[] Text = ["source", "component", "receiver", "station", "ip_unit", Track.LineColumn];

    public static readonly string[] Errors = [SurveyFormat.StdColumn, ColumnUnits.RelativeError];

    private static readonly string[] Always = [.. Errors, Track.LineColumn];

    private static readonly Dictionary<string, MappingTargets> ByMethod = new()
    {
        ["fdem"] = Parse(
            ["source", "frequency|period", "x y|longitude latitude", "z|height", "component"],
            "real imag|amplitude phase",
            "azimuth dip receiver"),
        ["tdem"] = Parse(["source", "time", "x y|longitude latitude", "z|height", "component"], "value", "time_end azimuth dip receiver"),
        ["dc"] = Parse(
            ["ax bx mx nx|a b m n"],
            "value|voltage current|apparent_resistivity",
            "ay az by bz my mz ny nz k ip ip_std ip_unit frequency"),
        ["mt"] = Parse(
            ["station", "east north|longitude latitude", "elevation", "frequency|period", "component"],
            "real imag|amplitude phase|apparent_resistivity phase",
            "azimuth apparent_resistivity_std phase_std"),
    };

    public static string[] OfAnyMethod { get; } =
        [.. ByMethod.Values.SelectMany(targets => targets.All).Append(Track.HeadingColumn).Distinct()];

    public string[] All => [.. Needed.Append(Measured).SelectMany(ways => ways.SelectMany(way => way)).Concat(Optional).Distinct()];

    public static MappingTargets Of(string method) => ByMethod[method == "ip" ? "dc" : method];

    /// <summary>The column that a word of the job stands for. The phases of electrodes are read as their IP values.</summary>
    public string Meant(string word) => Optional.Contains(DcRows.Ip)
        ? word switch { PhaseFormat.Phase => DcRows.Ip, PhaseFormat.Std => DcRows.IpStd, _ => word }
        : word;

    /// <summary>Whether a column differs from datum to datum by its nature. One current may serve several voltages.</summary>
    public bool IsMeasured(string column) => column != "current" && Measured.Any(way => way.Contains(column));

    /// <summary>Those that remain where a system gives the sources, the receivers and the channels.</summary>
    public MappingTargets OfSoundings() =>
        new([.. Needed.Where(ways => ways[0][0] is "x" or "z")], Measured, [.. Always, Track.HeadingColumn]);

    private static MappingTargets Parse(string[] needed, string measured, string optional)
    {
        static string[][] Ways(string text) => [.. text.Split('|').Select(way => way.Split(' '))];
        return new([.. needed.Select(Ways)], Ways(measured), [.. optional.Split(' '), .. Always]);
    }
}
