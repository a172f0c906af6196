using System.Collections.Immutable;

namespace Orleans.Fv;

/// <summary>How files are converted and written. Each option has the name of its flag in <c>fv convert</c>, which messages use.</summary>
public sealed record ConversionOptions
{
    /// <summary>The format of data where the extension does not tell: csv, bert, res2dinv, ubc, edi or modem.</summary>
    public string? To { get; init; }

    /// <summary>The file with the mesh of a UBC model that is converted. The default is the .msh beside it.</summary>
    public string? Mesh { get; init; }

    /// <summary>The array for a format that holds only one.</summary>
    public string? Array { get; init; }

    /// <summary>What a model's numbers are if their name does not tell: resistivity or conductivity.</summary>
    public string? Values { get; init; }

    /// <summary>Whether files that exist are overwritten. An input never is.</summary>
    public bool Force { get; init; }
}

/// <summary>The outcome of writing.</summary>
/// <param name="Paths">The files that were written. Some formats take several.</param>
/// <param name="Warnings">What the user should know, such as what the format cannot hold.</param>
public sealed record WrittenFiles(ImmutableArray<string> Paths, ImmutableArray<string> Warnings);
