namespace Orleans.Fv.Formats;

/// <summary>What a survey's 'data' names, with the rest of that survey and the job's other files.</summary>
/// <param name="Files">One, unless the method has a file for each station.</param>
/// <param name="Survey">The survey's part of the job file.</param>
/// <param name="Inputs">Opens further files.</param>
internal sealed record DataInput(IReadOnlyList<TextFile> Files, JobNode Survey, InputFiles Inputs)
{
    public TextFile File => Files[0];
}

/// <summary>How fv convert writes a format.</summary>
/// <param name="Name">The value of --to.</param>
/// <param name="Extension">The extension that chooses it without that option, if any does.</param>
/// <param name="Write">Writes a table, and gives the columns that the file holds.</param>
internal sealed record DataWriter(string Name, string? Extension, Func<DataOutput, Table, string[]> Write);

/// <summary>A file format of another program or of an instrument.</summary>
/// <param name="Title">Its name in messages and in the manual.</param>
/// <param name="Methods">The methods whose data it may hold, the usual one first.</param>
/// <param name="Recognises">Whether a file bears its marks. Columns of numbers alone are no mark.</param>
internal sealed record DataFormat(string Title, string[] Methods, Func<TextFile, bool> Recognises)
{
    /// <summary>Null for a format that is only named.</summary>
    public Func<DataInput, Table>? Read { get; init; }

    /// <summary>For a format that is only named: a sentence on how to get its data into one that is read.</summary>
    public string? Remedy { get; init; }

    /// <summary>Whether it is recognised by its bytes, which must happen before anything reads the file as text.</summary>
    public bool IsBinary { get; init; }

    public DataWriter? Writer { get; init; }
}
