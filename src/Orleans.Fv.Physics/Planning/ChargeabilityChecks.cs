using System.Collections.Immutable;
using static Orleans.Fv.Physics.SimulationChecks;

namespace Orleans.Fv.Physics;

/// <summary>The checks of a model's Cole-Cole values, alone and against what its surveys need.</summary>
internal static class ChargeabilityChecks
{
    public static void CheckEarth(EarthModel earth)
    {
        if (earth.Grid is { } grid)
        {
            CheckLength(grid, grid.Chargeability, "chargeabilities");
            CheckLength(grid, grid.TimeConstant, "time constants");
            CheckLength(grid, grid.Exponent, "exponents");
        }

        foreach (var (place, (chargeability, timeConstant, exponent)) in Parts(earth))
        {
            if (Fault(chargeability) is { } fault)
            {
                throw new InputException($"{place()}: the chargeability {fault}");
            }

            if (timeConstant <= 0 || double.IsInfinity(timeConstant) || exponent is not (> 0 and <= 1))
            {
                Require(exponent is > 0 and <= 1, $"{place()}: the exponent is {exponent}. Give one above 0 and up to 1, such as 0.5.");
                Require(false, $"{place()}: the time-constant is {timeConstant}. Give seconds above zero, such as 0.01.");
            }
        }
    }

    /// <summary>What is wrong with a chargeability, from "is" on; null if nothing is.</summary>
    public static string? Fault(double chargeability) => chargeability is >= 0 and < 1 ? null : FormattableString.Invariant(
        $"is {chargeability}. Give a part from 0 to below 1") + (chargeability is >= 1 and < 1000
            ? FormattableString.Invariant($"; if this is in mV/V, give {chargeability / 1000}.")
            : ".");

    public static void CheckSurveys(PlanningContext context)
    {
        var (earth, surveys) = (context.Earth, context.Simulation.Surveys);
        if (context.Region is { FindsChargeability: true })
        {
            Require(
                !surveys.Any(survey => survey is DcSurvey { IsPolarised: true }),
                $"inversion.chargeability frees it for inductive surveys, but an ip survey finds it anyway. Remove the key, or invert the two apart.");
            Require(
                surveys.Any(survey => survey is not DcSurvey),
                $"inversion.chargeability is true, but dc data do not depend on it. Remove the key, and add a survey with 'method: ip'.");
            Require(
                earth.IsChargeable(),
                $"inversion.chargeability is true, but the model has none to start from. Give the ground that may be chargeable a small one, with its time-constant and exponent: 'chargeability: 0.05, time-constant: 0.001, exponent: 0.5'.");
        }

        foreach (var survey in surveys.OfType<DcSurvey>().Where(survey => !survey.Frequencies.IsEmpty))
        {
            CheckFrequencies(survey);
        }

        if (surveys.FirstOrDefault(survey => survey is not DcSurvey { Frequencies.IsEmpty: true }) is not { } dispersive)
        {
            return;
        }

        foreach (var (place, _) in Parts(earth).Where(part => part.Values is { Chargeability: > 0, TimeConstant: double.NaN }))
        {
            throw new InputException(
                $"{place()} is chargeable, and the {dispersive.Method} survey depends on how fast it relaxes. Give it a time-constant in " +
                "seconds, and an exponent.");
        }

        if (earth.Materials().Any(material => material is { Chargeability: > 0, Exponent: null }) ||
            earth.Grid is { Chargeability.IsEmpty: false, Exponent.IsEmpty: true })
        {
            context.Warn("exponent", $"model: a chargeable part has no exponent, so it takes {ColeCole.UsualExponent}. Give its own.");
        }
    }

    private static void CheckFrequencies(DcSurvey survey)
    {
        Require(
            survey.Frequencies.Length == survey.RowCount,
            $"The {survey.Method} survey has {survey.RowCount} rows and {survey.Frequencies.Length} frequencies. Give one for each row.");
        foreach (var (row, frequency) in survey.Frequencies.Index().Where(one => !(one.Item > 0 && double.IsFinite(one.Item))))
        {
            Require(false, $"{survey.Locate(row)}: the frequency is {frequency}. Give one in Hz above zero.");
        }
    }

    private static void CheckLength(ConductivityGrid grid, ImmutableArray<double> values, string name) => Require(
        values.IsEmpty || values.Length == grid.Mesh.CellCount,
        $"model: it has {values.Length} {name}, but its mesh has {grid.Mesh.CellCount} cells. Give one for each.");

    private static IEnumerable<(Func<string> Place, ColeCole Values)> Parts(EarthModel earth)
    {
        foreach (var (index, layer) in earth.Layers.Index())
        {
            yield return (() => $"model, layer {index + 1}", layer.Material.ColeCole);
        }

        foreach (var (index, body) in earth.Bodies.Index())
        {
            yield return (() => $"model, body {index + 1}", body.Material.ColeCole);
        }

        if (earth.Grid is { } grid)
        {
            foreach (var cell in Enumerable.Range(0, grid.Chargeability.Length).Where(cell => grid.ColeColeOf(cell).Chargeability != 0))
            {
                yield return (() => $"model, the cell at {grid.Mesh.CellCentre(cell)}", grid.ColeColeOf(cell));
            }
        }
    }
}
