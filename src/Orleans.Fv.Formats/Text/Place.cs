namespace Orleans.Fv.Formats;

/// <summary>A line of an input file, counted from one; or 0 for no line in particular.</summary>
internal readonly record struct Place(string File, int Line)
{
    public InputException Error(string message) => new($"{this}: {message}");

    public override string ToString() => Line > 0 ? $"{File} line {Line}" : File;

    /// <summary>Reads a finite number that stands here.</summary>
    public double Number(string text, string what) =>
        Numbers.TryParse(text, out var value)
            ? value
            : throw Error($"{what} is {Spelling.Quoted(text)}, which is not a finite number. Write one such as 12.5 or 1e-3.");

    /// <summary>Reads a whole number that stands here.</summary>
    public int Count(string text, string what, int least, int most) =>
        Numbers.TryParse(text, out var value) && double.IsInteger(value) && value >= least && value <= most
            ? (int)value
            : throw Error($"{what} is {Spelling.Quoted(text)}. Give a whole number from {least} to {most}.");
}
