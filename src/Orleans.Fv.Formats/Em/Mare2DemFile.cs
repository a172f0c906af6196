namespace Orleans.Fv.Formats;

/// <summary>The layout of MARE2DEM's data files: lines of 'key: value', where a key with '#' counts the rows after it.</summary>
internal sealed class Mare2DemFile
{
    public const string Transmitters = "# transmitters", CsemFrequencies = "# csem frequencies", CsemReceivers = "# csem receivers";
    public const string MtFrequencies = "# mt frequencies", MtReceivers = "# mt receivers", Data = "# data";
    public const string Origin = "utm of x,y origin", Phase = "phase convention", Reciprocity = "reciprocity";

    private static readonly string[] Known =
    [
        "format", Origin, Phase, Reciprocity, Transmitters, CsemFrequencies, CsemReceivers, MtFrequencies, MtReceivers, Data,
        "csem receiver names", "mt receiver names",
    ];

    private readonly Dictionary<string, (TextLine Value, List<UbcLine> Rows)> blocks = [];

    public Mare2DemFile(TextFile file)
    {
        List<UbcLine>? rows = null;
        foreach (var (place, whole) in file.Lines())
        {
            var text = Uncommented(whole);
            if (text.Length == 0)
            {
                continue;
            }

            // A name at the end of a row may hold a colon.
            if ((text[0] == '#' || char.IsLetter(text[0])) && text.Split(':', 2, StringSplitOptions.TrimEntries) is [var label, var value])
            {
                if (!blocks.TryAdd(KeyOf(label), (new(place, value), rows = [])))
                {
                    throw place.Error($"{Spelling.Quoted(label)} is there twice. Merge data files with MARE2DEM's own tools.");
                }

                if (!Known.Contains(KeyOf(label)))
                {
                    file.Warn($"{Spelling.Quoted(label)} on line {place.Line} is not read.");
                }
            }
            else
            {
                (rows ?? throw place.Error($"found {Spelling.Quoted(text)} before 'Format:'. Start a remark with '!'."))
                    .Add(new(place, Words(text)));
            }
        }

        CheckCounts();
        var format = Value("format") ?? throw file.Error("it has no line such as 'Format: EMData_2.2'. Add it.");
        Revision = format.Text.ToLowerInvariant().Split('_') is ["emdata" or "emresp", ['2', '.', >= '0' and <= '3' and var digit]]
            ? digit - '0'
            : throw format.Place.Error($"the format is {Spelling.Quoted(format.Text)}. Save the data as EMData_2.0 to EMData_2.3.");
        HasResponses = format.Text.StartsWith("emresp", StringComparison.OrdinalIgnoreCase);
    }

    /// <summary>The 3 of EMData_2.3. Each revision added columns to the transmitters and the receivers.</summary>
    public int Revision { get; }

    /// <summary>Whether each datum is followed by a model's response and its residual.</summary>
    public bool HasResponses { get; }

    public static bool Recognises(TextFile file) => file.Opening().Any(text =>
        Uncommented(text).ToLowerInvariant().Split(':', StringSplitOptions.TrimEntries) is ["format", var name] &&
        name.Split('_') is ["emdata" or "emresp", _]);

    public static bool HasTransmitters(TextFile file) => file.Lines().Any(line =>
        Uncommented(line.Text).Split(':', StringSplitOptions.TrimEntries) is [var label, not "0"] && KeyOf(label) == Transmitters);

    public static string[] Words(string text) => text.Split([' ', '\t', ','], StringSplitOptions.RemoveEmptyEntries);

    /// <summary>Null for a key that is absent or has no value.</summary>
    public TextLine? Value(string key) => blocks.TryGetValue(key, out var block) && block.Value.Text.Length > 0 ? block.Value : null;

    public List<UbcLine> Rows(string key) => blocks.TryGetValue(key, out var block) ? block.Rows : [];

    private static string Uncommented(string text) => text.Split('!', '%')[0].Trim();

    private static string KeyOf(string label) => string.Join(' ', label.ToLowerInvariant().Replace("#", "# ")
        .Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries)) switch
    {
        var key when key.StartsWith("utm", StringComparison.Ordinal) => Origin,
        "reciprocity used" => Reciprocity,
        "phase" => Phase,
        "# csem transmitters" => Transmitters,
        var key => key,
    };

    private void CheckCounts()
    {
        foreach (var (key, (value, rows)) in blocks.Where(block => Known.Contains(block.Key)))
        {
            if (key[0] == '#' && value.Place.Count(value.Text, $"'{key}'", 0, Limits.TableLines) != rows.Count)
            {
                throw value.Place.Error(
                    $"{value.Text} rows are announced, but {rows.Count} follow. Correct the count, or is the file cut short?");
            }

            if (key[0] != '#' && !key.EndsWith("names", StringComparison.Ordinal) && rows is [var stray, ..])
            {
                throw stray.Place.Error($"found {stray.Quoted}, which belongs to no block. Start a remark with '!'.");
            }
        }
    }
}
