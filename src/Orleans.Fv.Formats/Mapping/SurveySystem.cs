using Orleans.Fv.Meshes;

namespace Orleans.Fv.Formats;

/// <summary>Where the instrument was for one row of a file.</summary>
/// <param name="Line">The row's line in the file, which names its sources.</param>
/// <param name="At">The place that the file gives.</param>
/// <param name="Heading">The azimuth of the instrument's x axis.</param>
internal readonly record struct Sounding(int Line, Vector3D At, double Heading)
{
    // Micrometres: the ppm of coils a metre apart change by 0.3 % with a millimetre.
    private const int Decimals = 6;

    public string Name => $"s{Line}";

    /// <summary>A vector of the instrument, with x forward, y to the left and z up, on the map.</summary>
    public Vector3D Turned(Vector3D own)
    {
        var (sin, cos) = double.SinCosPi(Heading / 180);
        return new((own.X * sin) - (own.Y * cos), (own.X * cos) + (own.Y * sin), own.Z);
    }

    public string[] Fields(Vector3D offset)
    {
        var at = At + Turned(offset);
        return [.. new[] { at.X, at.Y, at.Z }.Select(part => Numbers.Format(Math.Round(part, Decimals)))];
    }
}

/// <summary>A receiver of an instrument.</summary>
/// <param name="Offset">From the sounding's place, in the instrument's axes.</param>
/// <param name="Azimuth">Of a level axis, clockwise from the instrument's x; null for an upright one.</param>
internal readonly record struct SystemReceiver(Vector3D Offset, double? Azimuth);

/// <summary>An instrument that is carried along lines. It gives each row of a wide table its sources, receivers and channels.</summary>
internal abstract class SurveySystem(JobNode node)
{
    /// <summary>Degrees by which the instrument is turned clockwise from the way that it travels.</summary>
    public double Yaw { get; } = node["yaw"]?.Number() ?? 0;

    /// <summary>Whether a value's size is unknown without its unit.</summary>
    public virtual bool NeedsUnit => false;

    public virtual string[] ImpliedKeys => [];

    /// <summary>One for each channel.</summary>
    public abstract SystemReceiver[] Receivers { get; }

    /// <summary>The columns that tell its channels apart, with a value for each.</summary>
    public abstract IEnumerable<(string Column, IEnumerable<string> Values)> Channels { get; }

    /// <summary>The column that has a known sign over ordinary ground.</summary>
    public abstract string SignedColumn { get; }

    protected JobNode Node => node;

    public static SurveySystem Read(JobNode node, JobNode survey, string method)
    {
        SurveySystem system = method switch
        {
            "fdem" => new CoilSystem(node.WithKeys("coils", "yaw")),
            "tdem" => new LoopSystem(node.WithKeys("loop", "receiver", "waveform", "gates", "yaw"), survey),
            _ => throw node.Error($"describes an instrument for fdem or tdem, but the method is {method}. Remove it."),
        };
        return survey["sources"] is { } stray ? throw stray.Error("cannot go with 'system', which makes the sources. Remove one.") : system;
    }

    /// <summary>The factor from a channel's values, with their customary sign, to ours.</summary>
    public abstract double Scale(int channel);

    /// <summary>The sign that most of a channel's values have in our table over ordinary ground; 0 if they have none.</summary>
    public abstract int UsualSign(int channel);

    /// <summary>What a unit of the instrument's own means for the field at its receiver.</summary>
    public abstract Unit AtReceiver(Unit given, string column, int channel);

    /// <summary>The name of the source that a channel listens to.</summary>
    public abstract string SourceOf(Sounding sounding, int channel);

    /// <summary>That source's rows under <see cref="SourceList.Columns"/> and turns.</summary>
    public abstract IEnumerable<string[]> SourceRows(Sounding sounding, int channel, Normalisation per);

    /// <summary>Tells where the file or the survey speaks against the description.</summary>
    /// <param name="file">The file.</param>
    /// <param name="plan">Its columns.</param>
    /// <param name="lowest">The least height above the ground, if heights are given.</param>
    /// <param name="warnings">Receives what the user should know.</param>
    public abstract void Review(ForeignTable file, ColumnPlan plan, double? lowest, ICollection<string> warnings);

    /// <summary>Sets a datum's source and receiver.</summary>
    public virtual void Place(Sounding sounding, int channel, Dictionary<string, string> datum)
    {
        var (at, azimuth) = (sounding.Fields(Receivers[channel].Offset), (sounding.Heading + Receivers[channel].Azimuth + 360) % 360);
        (datum["source"], datum["x"], datum["y"], datum["z"]) = (SourceOf(sounding, channel), at[0], at[1], at[2]);
        (datum["azimuth"], datum["dip"]) = azimuth is { } level ? (Numbers.Format(level, 12), "0") : ("", "");
    }

    /// <summary>The factor to SI from the unit that a part of the description states.</summary>
    protected static double Factor(JobNode part, string column) => part["unit"] is not { } unit ? 1
        : (Unit.Parse(unit.Text) is { } given ? ColumnUnits.From(given, column, "")?.Factor : null)
        ?? throw ColumnUnits.Misfit(unit.Place, unit.Text, column, "");
}
