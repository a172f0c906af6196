namespace Orleans.Fv.Formats;

/// <summary>Opens a job's files, and remembers them so that no result takes the place of one.</summary>
/// <param name="jobPath">The job file.</param>
/// <param name="bundle">Stands in for the file system.</param>
internal sealed class InputFiles(string jobPath, InputBundle? bundle = null)
{
    private readonly HashSet<string> opened = new(OperatingSystem.IsLinux() ? StringComparer.Ordinal : StringComparer.OrdinalIgnoreCase);

    public List<string> Warnings { get; } = [];

    /// <summary>What has been read, the job file first.</summary>
    public List<InputFile> Read { get; } = [];

    public TextFile OpenJob() => Open(jobPath, jobPath, problem => new($"{jobPath}: the job file {problem}"));

    /// <summary>The file that a value names, relative to the job. It keeps that name, so a job is the same from any folder.</summary>
    public TextFile Open(JobNode node)
    {
        Unsupported.Refuse(node.Place, $"{node.Path}: *{Path.GetExtension(node.Text)}");
        var path = Path.Combine(Path.GetDirectoryName(jobPath) ?? "", node.Text.Replace('\\', '/'));
        return Open(path, node.Text, problem => node.Error($"names '{node.Text}', which {problem} Paths are relative to the job file."));
    }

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

    private TextFile Open(string path, string name, Func<string, InputException> error)
    {
        if (bundle is not null)
        {
            return new(
                name, Array.Find(bundle.Files, file => file.Name == name)?.Bytes ?? throw error("did not come with the job."), Warnings);
        }

        try
        {
            var bytes = File.ReadAllBytes(path);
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
