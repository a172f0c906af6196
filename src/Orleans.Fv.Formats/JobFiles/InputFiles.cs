using System.IO.Enumeration;

namespace Orleans.Fv.Formats;

/// <summary>Opens a job's files, and remembers them so that no result takes the place of one.</summary>
/// <param name="jobPath">The job file.</param>
/// <param name="bundle">Stands in for the file system.</param>
internal sealed class InputFiles(string jobPath, InputBundle? bundle = null)
{
    private readonly HashSet<string> opened = new(OperatingSystem.IsLinux() ? StringComparer.Ordinal : StringComparer.OrdinalIgnoreCase);

    public List<string> Warnings { get; } = [];

    /// <summary>Files that a program holds in memory. Each takes the place of any file of its name.</summary>
    public InputFile[] Given { get; init; } = [];

    /// <summary>What has been read, the job file first.</summary>
    public List<InputFile> Read { get; } = [];

    public TextFile OpenJob() => Open(jobPath, jobPath, problem => new($"{jobPath}: the job file {problem}"));

    /// <summary>A file that the user names outside any job.</summary>
    public TextFile Open(string path) => Open(path, path, problem => new($"{path} {problem}"));

    /// <summary>The angle by which the model's north is turned clockwise. The whole job is in that frame.</summary>
    public double Rotation { get; set; }

    /// <summary>Whether a model file holds a result in one or two dimensions, whose cells were never meant to be solved on.</summary>
    public bool HasContinuedModel { get; set; }

    /// <summary>How the job turns latitudes and longitudes into metres: by its 'crs', or else locally once anything has asked.</summary>
    public Projection? Projection { get; set; }

    /// <summary>The job's projection. If it has none yet, it gets one around these places.</summary>
    /// <exception cref="InputException">The places lie nowhere near the job's coordinate system.</exception>
    public Projection ProjectionFor(IReadOnlyList<(double Latitude, double Longitude)> places)
    {
        if (Projection is { Epsg: not null } named)
        {
            CoordinateSystems.CheckZone(named, places, Warnings);
        }

        return Projection ??= Projection.Around(places);
    }

    /// <summary>The dc surveys that have been read, whose voltages an ip survey may need.</summary>
    public List<SurveyTable> DcSurveys { get; } = [];

    /// <summary>Where the job's sensors are, once its surveys have been read.</summary>
    public Footprint Footprint { get; set; } = new([]);

    /// <summary>The file of the same name as a value's but with another extension, such as a grid's .prj; null if there is none.</summary>
    public TextFile? OpenBeside(JobNode node, string extension) =>
        new[] { extension, extension.ToUpperInvariant() }.Select(ending => Path.ChangeExtension(node.Text, ending))
            .FirstOrDefault(name => bundle?.Files.Any(file => file.Name == name) ?? File.Exists(PathOf(name))) is { } found
            ? Open(node, found)
            : null;

    /// <summary>The file that a value names, relative to the job. It keeps that name, so a job is the same from any folder.</summary>
    public TextFile Open(JobNode node) => Open(node, node.Text);

    /// <summary>
    /// The files that a value or a list names. A '*' stands for any letters, and a folder for its files with each extension in turn.
    /// </summary>
    public List<TextFile> OpenAll(JobNode node, params string[] extensions) => [.. node.SomeItems().SelectMany(item =>
    {
        var name = item.Text.Replace('\\', '/');
        var (folder, patterns) = name.Contains('*')
            ? (name[..(name.LastIndexOf('/') + 1)], [Path.GetFileName(name)])
            : (name.TrimEnd('/') + "/", Array.ConvertAll(extensions, extension => "*" + extension));
        var isFolder = bundle is null ? Directory.Exists(PathOf(folder)) : !Array.Exists(bundle.Files, file => file.Name == item.Text);
        if (!isFolder && !name.Contains('*'))
        {
            return [Open(item)];
        }

        var listed = bundle?.Files.Select(file => file.Name)
            ?? (isFolder ? Directory.GetFiles(PathOf(folder)) : []).Select(path => folder + Path.GetFileName(path));
        TextFile[] found =
        [
            .. patterns.SelectMany(pattern => listed.Where(file => file == folder + Path.GetFileName(file) &&
                    Path.GetFileName(file) is not ['.', ..] && FileSystemName.MatchesSimpleExpression(pattern, Path.GetFileName(file)))
                .Order(StringComparer.Ordinal)).Select(file => Open(item, file)),
        ];
        return found.Length > 0
            ? found
            : throw item.Error(
                $"names '{item.Text}', which has no file like {string.Join(" or ", patterns)}. Paths are relative to the job file.");
    })];

    public bool Contains(string path) => opened.Contains(Resolved(Path.GetFullPath(path)));

    private static string Resolved(string fullPath)
    {
        if (Path.GetDirectoryName(fullPath) is not { } folder)
        {
            return fullPath;
        }

        var file = new FileInfo(Path.Combine(Resolved(folder), Path.GetFileName(fullPath)));
        return file.LinkTarget is null ? file.FullName : Resolved(file.ResolveLinkTarget(returnFinalTarget: true)!.FullName);
    }

    private string PathOf(string name) =>
        Path.Combine(Path.GetDirectoryName(jobPath) ?? "", name.Length > 0 ? name.Replace('\\', '/') : ".");

    private TextFile Open(JobNode node, string name) =>
        Open(PathOf(name), name, problem => node.Error($"names '{name}', which {problem} Paths are relative to the job file."));

    private TextFile Open(string path, string name, Func<string, InputException> error)
    {
        if (bundle is not null)
        {
            return new(
                name, Array.Find(bundle.Files, file => file.Name == name)?.Bytes ?? throw error("did not come with the job."), Warnings);
        }

        if (Array.Find(Given, file => file.Name == name) is { } given)
        {
            Read.Add(given);
            return new(name, given.Bytes, Warnings);
        }

        try
        {
            var bytes = new FileInfo(path) is { Exists: true, Length: > Limits.FileBytes and var size }
                ? throw error($"has {size / 1_000_000} MB, and the limit is {Limits.FileBytes / 1_000_000} MB. Split it.")
                : File.ReadAllBytes(path);
            Read.Add(new(name, bytes));
            opened.Add(Resolved(Path.GetFullPath(path)));
            return new(name, bytes, Warnings);
        }
        catch (Exception cause) when (cause is FileNotFoundException or DirectoryNotFoundException)
        {
            throw error($"does not exist (looked for {Path.GetFullPath(path)}).");
        }
        catch (Exception cause) when (cause is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw error(Directory.Exists(path) ? "is a folder. Name a file." : $"cannot be read: {cause.Message}");
        }
    }
}
