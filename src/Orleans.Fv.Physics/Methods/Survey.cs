using System.Collections.Immutable;
using Orleans.Fv.Meshes;

namespace Orleans.Fv.Physics;

/// <summary>
/// What is measured: a list of rows, each one datum. As a vector, the data are the real numbers of the rows in order,
/// a complex datum giving its real and then its imaginary part.
/// </summary>
public abstract record Survey
{
    private protected Survey()
    {
    }

    /// <summary>The measured values, which an inversion needs.</summary>
    public Observations? Observed { get; init; }

    /// <summary>Where the rows were read, so that a message can name the line.</summary>
    public RowOrigin? Origin { get; init; }

    /// <summary>Whether z counts from the ground's surface at each place, and is no elevation.</summary>
    public bool IsRelativeToGround { get; init; }

    /// <summary>
    /// Whether z counts from the solid ground at each place, which is the seafloor under a sea and the surface elsewhere. It overrides
    /// <see cref="IsRelativeToGround"/>.
    /// </summary>
    public bool IsRelativeToSeafloor { get; init; }

    /// <summary>
    /// When it was measured, if the ground is surveyed repeatedly. An inversion finds a model for each name, and takes the names to
    /// follow one another in the order in which the surveys first have them.
    /// </summary>
    public string? Epoch { get; init; }

    /// <summary>For each row, the name of its line. If this is empty, the lines are told from the places.</summary>
    public ImmutableArray<string> LineNames { get; init; } = [];

    internal bool IsRelative => IsRelativeToGround || IsRelativeToSeafloor;

    /// <summary>Where its sources and receivers are.</summary>
    internal virtual IEnumerable<Vector3D> Places => [];

    /// <summary>Its sources, each with what a message calls it.</summary>
    internal virtual IEnumerable<(string Name, Source Source)> Transmitters => [];

    /// <summary>The method's name in a job file.</summary>
    internal abstract string Method { get; }

    internal abstract int RowCount { get; }

    /// <summary>Two for complex data and one for real.</summary>
    internal abstract int ValuesPerRow { get; }

    internal int ValueCount => RowCount * ValuesPerRow;

    /// <summary>How many of a row's values are measured. A real datum among complex ones has an imaginary part that is not.</summary>
    internal virtual int MeasuredValuesOf(int row) => ValuesPerRow;

    /// <summary>Observed less predicted, for one of a row's values. That of an angle wraps.</summary>
    internal virtual double Residual(int row, double observed, double predicted) => observed - predicted;

    /// <summary>What a relative error of a row is a part of, given the size of its value.</summary>
    internal virtual double SizeForNoise(int row, double size) => size;

    /// <summary>Its distinct receivers and components, for a method in which they may be as many as the rows.</summary>
    internal virtual int CountReceivers() => 0;

    /// <summary>What a row has in common with others.</summary>
    internal virtual RowFacts Describe(int row) => new(null, $"{row + 1}", null, "", default, default);

    /// <summary>For each row, the elevations at which its sensors are modelled. A remote one has NaN.</summary>
    /// <exception cref="InputException">A sensor cannot be modelled.</exception>
    internal virtual Func<int, double[]> ElevationsUsed(PlanningContext context) => _ => [];

    /// <summary>The survey of some of its rows, in their order.</summary>
    internal Survey Only(int[] rows)
    {
        ImmutableArray<double> Of(ImmutableArray<double> values) =>
            [.. rows.SelectMany(row => values.Slice(row * ValuesPerRow, ValuesPerRow))];
        return WithRows(rows) with
        {
            Observed = Observed is null ? null : new(Of(Observed.Values), Of(Observed.StandardDeviations)),
            LineNames = LineNames.IsEmpty ? [] : [.. rows.Select(row => LineNames[row])],
            Origin = Origin is null ? null : Origin with { Lines = [.. rows.Select(row => Origin.Lines[row])] },
        };
    }

    private protected abstract Survey WithRows(int[] rows);

    /// <summary>The place of a row, for the start of a message.</summary>
    internal string Locate(int row) =>
        Origin is null ? $"{Method} survey, row {row + 1}"
        : Origin.Lines[row] > 0 ? $"{Origin.File} line {Origin.Lines[row]}"
        : Origin.File;

    /// <summary>Checks the survey against the model and the mesh, and returns what splits it into work.</summary>
    /// <exception cref="InputException">It cannot be modelled as it stands.</exception>
    internal virtual ISurveyPlanner PlannerFor(PlanningContext context) => context.Dimensions switch
    {
        1 => CreateLayersPlanner(context),
        2 => CreateSectionPlanner(context),
        _ => CreatePlanner(context),
    };

    /// <summary>The planner for a model in three dimensions.</summary>
    internal abstract ISurveyPlanner CreatePlanner(PlanningContext context);

    /// <summary>The one for <see cref="SectionColumns"/>. A method that has no 2D system is solved in 3D.</summary>
    private protected virtual ISurveyPlanner CreateSectionPlanner(PlanningContext context) => new ExtendedSectionPlanner(this, context);

    /// <summary>The one for <see cref="SoundingColumns"/>.</summary>
    private protected virtual ISurveyPlanner CreateLayersPlanner(PlanningContext context) =>
        throw new InputException($"inversion.dimensions is 1, but {Method} has no layered solution. Set it to 2 or 3.");
}

/// <summary>Measured data and their standard deviations, one of each for every real number of a survey.</summary>
public sealed record Observations(ImmutableArray<double> Values, ImmutableArray<double> StandardDeviations);

/// <summary>The file that a survey came from, and the line of each row.</summary>
public sealed record RowOrigin(string File, ImmutableArray<int> Lines);
