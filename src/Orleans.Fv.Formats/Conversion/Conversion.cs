using Orleans.Fv.Physics;

namespace Orleans.Fv.Formats;

/// <summary>One run of fv convert. It reads and checks everything before it writes.</summary>
/// <param name="input">A file or a job; or for EDI files a folder or a pattern.</param>
/// <param name="output">Its extension chooses the format.</param>
internal sealed class Conversion(string input, string output)
{
    public string Input => input;

    public string Output => output;

    public string Extension => Path.GetExtension(output).ToLowerInvariant();

    /// <summary>The format of data, where the extension does not tell.</summary>
    public string? Format { get; init; }

    /// <summary>The mesh of a UBC model.</summary>
    public string? Mesh { get; init; }

    /// <summary>The array for a format that holds only one.</summary>
    public string? Array { get; init; }

    /// <summary>What that array is, if its name does not tell.</summary>
    public Quantity? Values { get; init; }

    public bool Overwrites { get; init; }

    public InputFiles Files { get; } = new("");

    /// <summary>What the user should know of the data themselves, and not of their files.</summary>
    public List<string> Findings { get; } = [];

    /// <param name="input">The input, or what messages call something that is only written.</param>
    /// <param name="output">The output.</param>
    /// <param name="options">As a user gave them.</param>
    /// <exception cref="InputException">The output or an option is wrong.</exception>
    public static Conversion Of(string input, string output, ConversionOptions? options) =>
        new(input, string.IsNullOrEmpty(output) ? throw new InputException("OUT is empty. Name a file.") : output)
        {
            Format = options?.To,
            Mesh = options?.Mesh,
            Array = options?.Array,
            Values = options?.Values is not { } values ? null : CellModel.QuantityOf(values) ??
                throw new InputException($"--values is {Spelling.Quoted(values)}. Give resistivity or conductivity."),
            Overwrites = options?.Force ?? false,
        };

    /// <summary>Null for a folder or a pattern.</summary>
    public static TextFile? OpenUnlessMany(string path, InputFiles files) =>
        Directory.Exists(path) || path.Contains('*') ? null : files.Open(path);

    /// <returns>The files that it wrote.</returns>
    /// <exception cref="InputException">The input is wrong, the output cannot hold it, or a file is in the way.</exception>
    public string[] Run()
    {
        var file = OpenUnlessMany(input, Files);
        var job = file?.Extension is ".yaml" or ".yml" ? JobFile.Load(input) : null;
        var outputs = job is not null ? DataConversion.Prepare(this, job)
            : file is not null && ModelConversion.Read(this, file) is { } model ? ModelConversion.Prepare(this, model)
            : DataConversion.Prepare(this, file);
        return Save(outputs, job?.Inputs ?? Files);
    }

    /// <summary>Writes all of some files, or none if one is in the way.</summary>
    public string[] Save(List<(string Path, Action<Stream> Write)> outputs, InputFiles inputs)
    {
        bool IsInput(string path) => inputs.Contains(path);
        foreach (var (path, _) in outputs.Where(one =>
            IsInput(one.Path) || Directory.Exists(one.Path) || (!Overwrites && File.Exists(one.Path))))
        {
            throw new InputException(IsInput(path) || Directory.Exists(path)
                ? $"{path} is an input or a folder, and would be overwritten. Choose another name."
                : $"{path} already exists. Choose another name, or add --force.");
        }

        outputs.ForEach(one => AtomicFile.Write(one.Path, one.Write));
        return [.. outputs.Select(one => one.Path)];
    }

    public WrittenFiles Outcome(string[] written) => new([.. written], [.. LikeWarnings.Counted([.. Files.Warnings, .. Findings])]);

    /// <summary>Tells the user what the output cannot hold.</summary>
    public void Loses(IEnumerable<string> things)
    {
        if (string.Join(", ", things) is { Length: > 0 } lost)
        {
            Files.Warnings.Add($"{output} cannot hold {lost}.");
        }
    }
}
