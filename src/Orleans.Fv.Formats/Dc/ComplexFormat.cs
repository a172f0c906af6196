using Orleans.Fv.Physics;

namespace Orleans.Fv.Formats;

/// <summary>
/// A dc survey whose rows have a frequency and a phase. To the physics that is two surveys: this format is that of the amplitudes and
/// of the whole table, and <see cref="PhaseFormat"/> that of the phases.
/// </summary>
internal sealed class ComplexFormat : DcFormat
{
    public static ComplexFormat Instance { get; } = new();

    public override string Method => "dc";

    public override string Quantity => "amplitude";

    public override string Convention => "of (V at M - V at N) per ampere into A and out of B, in V/A, with the sign of its real part";

    public override string[] KeyColumns => [.. base.KeyColumns, ComplexRows.Frequency];

    public override string[] WithheldColumns => [.. base.WithheldColumns, .. PhaseFormat.ResultColumns];

    public override (Survey Survey, Table Table) Read(JobNode survey, Table? table, InputFiles files)
    {
        table ??= ComplexRows.Complete(ByMethod["dc"].Read(survey, null, files).Table, survey, files.Warnings);
        return (ComplexRows.WithFrequencies(base.Read(survey, table, files).Survey, table), table);
    }
}
