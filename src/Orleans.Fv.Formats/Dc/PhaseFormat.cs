using Orleans.Fv.Physics;

namespace Orleans.Fv.Formats;

/// <summary>The phases of a dc survey with frequencies, as a survey of their own whose values they are.</summary>
internal sealed class PhaseFormat : IpFormat
{
    public const string ErrorsKey = "phase-errors";

    public const string Phase = "phase", Std = "phase_std", UnitColumn = "phase_unit";
    public const string Misfit = "phase_misfit", ModellingError = "phase_modelling_error";

    /// <summary>The columns that the phases have in the results of their survey.</summary>
    public static readonly string[] ResultColumns = [Phase, Std, UnitColumn, Misfit, ModellingError];

    public static PhaseFormat Instance { get; } = new();

    public override string Method => "dc";

    public override string Quantity => Phase;

    public override string Convention => "in mrad, by which the voltage lags the current; positive over chargeable ground";

    public override string Unit => IpUnits.Milliradians;

    public override string[] KeyColumns => ComplexFormat.Instance.KeyColumns;

    public override string[] DerivedColumns => [];

    public override string MissingValues =>
        $"the survey has frequencies but no phases, which an inversion needs. Give it a column '{Phase}' in mrad, or 'complex: false'.";

    /// <summary>The table of the phases, row for row.</summary>
    public static Table TableOf(Table complex) => complex.With(Phase).With(Std).Renamed((Phase, "value"), (Std, StdColumn));

    public override string MissingError(TableRow row) =>
        $"the phase has no standard deviation. Add a column {Std}, or '{ErrorsKey}: {{relative: 0.05, floor: 1}}', whose floor is in mrad.";

    public override (Survey Survey, Table Table) Read(JobNode survey, Table? table, InputFiles files) =>
        (ComplexRows.WithFrequencies(base.Read(survey, table, files).Survey, table!), table!);

    public override double[] Derive(Survey survey, int row, ReadOnlySpan<double> values, EarthModel earth) => [];
}
