using Orleans.Fv.Meshes;
using Orleans.Fv.Physics;

namespace Orleans.Fv.Formats;

/// <summary>How one method's surveys are spelled in job files and tables. A method needs no more than this in Formats.</summary>
internal abstract class SurveyFormat
{
    public const string StdColumn = "std", ErrorColumn = "modelling_error";

    /// <summary>It makes the name of a predicted column that of the measured values.</summary>
    public const string ObservedSuffix = "_observed";

    // Those of all methods, since the results of a joint inversion are an input of each.
    private static readonly string[] ObservedColumns =
        Array.ConvertAll(["value", "real", "imag", PhaseFormat.Phase], column => column + ObservedSuffix);

    public static Dictionary<string, SurveyFormat> ByMethod { get; } = new()
    {
        ["fdem"] = new FdemFormat(),
        ["tdem"] = new TdemFormat(),
        ["dc"] = new DcFormat(),
        ["ip"] = new IpFormat(),
        ["mt"] = new MtFormat(),
    };

    /// <summary>The keys of any survey that say how its table is to be read.</summary>
    public static string[] TableKeys => TableMapping.Keys;

    public virtual string Method => ByMethod.First(format => format.Value.GetType() == GetType()).Key;

    /// <summary>What results call its values.</summary>
    public virtual string Quantity => Method;

    /// <summary>The discretisations, as solver.scheme names them, the default first.</summary>
    public abstract string[] Schemes { get; }

    /// <summary>The units and signs of the values, for summary.json.</summary>
    public abstract string Convention { get; }

    /// <summary>The survey's keys that hold with and without a table.</summary>
    public virtual string[] Keys => [];

    /// <summary>The survey's keys that take the place of a table. The first one marks that spelling.</summary>
    public abstract string[] LayoutKeys { get; }

    /// <summary>The key columns of the usual table. <see cref="KeyColumnsOf"/> has those of a given one.</summary>
    public abstract string[] KeyColumns { get; }

    /// <summary>The key columns that hold names rather than numbers.</summary>
    public virtual string[] TextColumns => [];

    public abstract string[] ValueColumns { get; }

    public abstract string[] DerivedColumns { get; }

    /// <summary>The columns of the survey's <see cref="Survey.ElevationsUsed"/>.</summary>
    public abstract string[] ElevationColumns { get; }

    /// <summary>The columns that allow for the terrain, which come last.</summary>
    public virtual string[] TerrainColumns => [];

    /// <summary>The columns that results compute anew, and that mean nothing in a job's data.</summary>
    public string[] ComputedColumns => [.. DerivedColumns, .. ElevationColumns, .. TerrainColumns, ErrorColumn, .. ObservedColumns];

    /// <summary>The columns of a job's data that results do not carry, since they would pass for predictions.</summary>
    public virtual string[] WithheldColumns => [];

    /// <summary>What to say of a survey without values that is to be inverted.</summary>
    public virtual string MissingValues =>
        $"the survey has no measured values, which an inversion needs. Give it a table with {string.Join(" and ", ValueColumns)}, " +
        "such as the data.csv of 'fv forward'.";

    /// <summary>What to tell a user whose file lacks the usual header.</summary>
    protected virtual string OtherFormats => "";

    /// <summary>The method whose header a table has, or null.</summary>
    public static SurveyFormat? OfHeader(TextFile file) =>
        ByMethod.Values.FirstOrDefault(format => TableReader.HasHeader(file, format.RequiredColumns));

    /// <summary>Reads what the survey's 'data' names.</summary>
    public virtual Table ReadData(JobNode survey, JobNode data, InputFiles files)
    {
        var input = new DataInput([.. Open(data, files).Select(file => Workbook.Unpacked(file, survey["sheet"]))], survey, files);
        return Complete(TableMapping.Read(input, Method) ?? DataFormats.Read(input, Method) ?? ReadTable(input.File), input);
    }

    /// <summary>The rows that the survey makes of its data once those are edited.</summary>
    public virtual Table AfterEdits(JobNode survey, Table table) => table;

    /// <summary>What to say of a row without a standard deviation, if the method has a remedy of its own.</summary>
    public virtual string? MissingError(TableRow row) => null;

    public Table ReadTable(TextFile file) => TableReader.Read(
        file,
        RequiredColumns,
        NumericColumns,
        $"{OtherFormats} In a job, the survey's key 'columns' reads a table with other names." +
        (DataFormats.Titles(Method) is [_, ..] titles ? $" These formats are read too: {titles}." : ""),
        UnconvertedColumns);

    /// <summary>The columns that a header with these names must have.</summary>
    public virtual string[] RequiredColumns(string[] header) => KeyColumns;

    /// <summary>The columns that tell a table's rows apart, in the order in which results have them.</summary>
    public virtual string[] KeyColumnsOf(Table table) => KeyColumns;

    /// <summary>Makes the survey, and the table that it has or stands for.</summary>
    /// <param name="survey">The survey's part of the job file.</param>
    /// <param name="table">Its data, or null where the layout keys describe them.</param>
    /// <param name="files">Opens further files.</param>
    public abstract (Survey Survey, Table Table) Read(JobNode survey, Table? table, InputFiles files);

    /// <summary>A row's field under a key or value column, in the one spelling that results have.</summary>
    public virtual string Spelled(TableRow row, string column) =>
        column == "component" ? row[column].ToLowerInvariant()
        : row[column].Length == 0 || TextColumns.Contains(column) ? row[column]
        : Numbers.Format(row.Number(column));

    /// <summary>The numbers of a row under the derived columns; not finite where one has no meaning.</summary>
    public abstract double[] Derive(Survey survey, int row, ReadOnlySpan<double> values, EarthModel earth);

    /// <summary>The numbers of a row under the terrain columns; not finite where one is not known.</summary>
    public virtual double[] DeriveOverTerrain(Prediction prediction, int row) => [];

    /// <summary>The survey with its z counted from what its 'elevation' names. Without that key it is left as it is.</summary>
    protected static Survey WithElevation(Survey read, JobNode survey) =>
        survey["elevation"]?.Choice("absolute", "relative", "seafloor") is { } elevation
            ? read with { IsRelativeToGround = elevation == "relative", IsRelativeToSeafloor = elevation == "seafloor" }
            : read;

    protected static string[] Fields(Vector3D? point) =>
        point is { } p ? [Numbers.Format(p.X), Numbers.Format(p.Y), Numbers.Format(p.Z)] : ["", "", ""];

    protected virtual IReadOnlyList<TextFile> Open(JobNode data, InputFiles files) => [files.Open(data)];

    /// <summary>Gives a table the usual columns, whichever format or mapping it came from.</summary>
    protected virtual Table Complete(Table table, DataInput input) => table;

    /// <summary>The columns that stay in the unit that a row of units gives them. See <see cref="Table.StatedUnits"/>.</summary>
    protected virtual string[] UnconvertedColumns(Table table) => [];

    /// <summary>The columns whose decimal commas become points.</summary>
    protected virtual string[] NumericColumns(Table table) => [.. KeyColumnsOf(table).Except(TextColumns), .. ValueColumns, StdColumn];
}
