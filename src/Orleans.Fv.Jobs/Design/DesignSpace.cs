using Orleans.Fv.Inversion;
using Orleans.Fv.Physics;
using static System.FormattableString;

namespace Orleans.Fv.Jobs;

/// <summary>
/// A checked design and its plan. The solving units give a table of each basic value with its derivatives by the blocks, one scenario
/// after another. The scoring units each score a run of candidates on that table.
/// </summary>
internal sealed class DesignSpace
{
    // Each choice is a round trip to every scoring unit, so they are few and long.
    private const int CandidatesInAUnit = 250_000;
    private const int MostScoringUnits = 64;

    /// <exception cref="InputException">Nothing can be designed.</exception>
    public DesignSpace(DesignJob job)
    {
        Check(Job = job);
        (Blocks, Survey) = (new(job.Region, job.Blocks), new(job));
        var cheapest = job.Costs.Datum + Enumerable.Range(0, Survey.Candidates.Count)
            .Min(new SurveySpending(Survey.Candidates, job.Budget).Charges);
        if (cheapest > job.Budget)
        {
            throw new InputException(
                Invariant($"design.budget is {job.Budget}, but the cheapest datum costs {cheapest} with all that it needs. ") +
                "Raise the budget, or lower design.costs.");
        }

        if (TableLength * (job.Scenarios.Length + 1.0) > JobLimits.ResultValues)
        {
            throw new InputException(
                $"design: {Survey.Basic.ValueCount} values in {job.Scenarios.Length + 1} scenarios, by {Blocks.Count} blocks, " +
                $"pass the limit of {JobLimits.ResultValues} sensitivities. Use fewer candidates or design.blocks.");
        }
    }

    public DesignJob Job { get; }

    public RegionBlocks Blocks { get; }

    public CandidateSurvey Survey { get; }

    /// <summary>How many unknowns a scored scenario has.</summary>
    public int Parameters => TellsApart ? Job.Scenarios.Length : Blocks.Count;

    public int ScoredScenarios => TellsApart ? 1 : Job.Scenarios.Length + 1;

    /// <summary>That of one earth's part of the table.</summary>
    public long TableLength => ExpectedData.Length(Survey.Candidates, TellsApart ? 0 : Blocks.Count);

    private bool TellsApart => Job.Target == DesignTarget.Scenarios;

    public JobPlan Plan()
    {
        var solves = new DesignSolves(this).Plan();
        return new(solves with { Warnings = [.. Warnings(), .. solves.Warnings] }) { Design = this, Scorers = [.. Scorers()] };
    }

    /// <summary>What some candidates are scored in, given what the solving units gave.</summary>
    public Scenario[] Scenarios(double[] table, Candidates candidates) => TellsApart
        ? [new RivalEarths(candidates, ExpectedData.In(table, candidates, derivatives: 0))]
        : Scenario.In(table, candidates, Blocks.Count);

    private static void Check(DesignJob job)
    {
        SimulationChecks.Check(job.Simulation);
        job.Noise.Check();
        Require(!job.Simulation.Surveys.Any(survey => survey is DcSurvey { Frequencies.IsEmpty: false }),
            $"survey has frequencies, but a design does not take complex resistivity. Design its arrays as dc or ip, without them.");
        Require(job.Simulation.Surveys.Length == 1,
            $"survey lists {job.Simulation.Surveys.Length} surveys, but a design chooses from one. Design each by itself.");
        Require(job.Budget is > 0 and < double.PositiveInfinity, $"design.budget is {job.Budget}. Give a finite one above zero.");
        Require(job.Spread is > 0 and < double.PositiveInfinity, $"design.spread is {job.Spread}. Give a finite one above zero.");
        double[] prices = [job.Costs.Datum, job.Costs.Source, job.Costs.Station, job.Costs.Frequency];
        Require(prices.All(price => price is >= 0 and < double.PositiveInfinity) &&
            prices.Sum() > 0, $"design.costs are {string.Join(", ", prices)}. Give none below zero, and one above.");
        Require(
            job.StandardDeviations.IsEmpty ||
                (job.StandardDeviations.Length == job.Simulation.Surveys[0].RowCount && job.StandardDeviations.All(std => std > 0)),
            $"The design has {job.StandardDeviations.Length} standard deviations. Give one above zero for each row, or none.");
        CheckTarget(job);
        CheckVoltageFloor(job);
    }

    private static void CheckTarget(DesignJob job)
    {
        var survey = job.Simulation.Surveys[0];
        Require(job is not { Target: DesignTarget.Resistivity, IsPolarised: true },
            $"design.target is resistivity, which an ip survey does not measure. Remove the key, or give the survey 'method: dc'.");
        Require(job is not { Target: DesignTarget.Scenarios, Scenarios.IsEmpty: true },
            $"design.target is scenarios, but the design has none. Give design.scenarios, the models to tell from 'model'.");
        if (job is { Target: DesignTarget.Chargeability, IsPolarised: false })
        {
            Require(survey is not DcSurvey,
                $"design.target is chargeability, which dc data do not depend on. Give the survey 'method: ip'.");
            Require(job.Scenarios.Append(job.Simulation.Earth).All(earth => earth.IsChargeable()),
                $"design.target is chargeability, but a model has none for {survey.Method} to sense. Give one, with its time-constant.");
        }
    }

    private static void CheckVoltageFloor(DesignJob job)
    {
        if (job is { IsPolarised: true, VoltageFloor: null } && (job.StandardDeviations.IsEmpty || job.Permutes))
        {
            throw new InputException(
                "design has no voltage-floor, without which faint arrays would pass for good ip data. Give the noise of the secondary " +
                "voltage in V/A, such as 'voltage-floor: 1e-5' for 10 µV at 1 A.");
        }

        Require(job.VoltageFloor is null || job.IsPolarised,
            $"design.voltage-floor is for ip surveys, but this one is {job.Simulation.Surveys[0].Method}. Use survey.errors.floor.");
        Require(job.VoltageFloor is null or (>= 0 and < double.PositiveInfinity),
            $"design.voltage-floor is {job.VoltageFloor}. Give a finite one of zero or more.");
    }

    private static void Require(bool holds, FormattableString otherwise)
    {
        if (!holds)
        {
            throw new InputException(Invariant(otherwise));
        }
    }

    private IEnumerable<ScoringUnit> Scorers()
    {
        var count = Survey.Candidates.Count;
        var units = Math.Min(MostScoringUnits, Math.Ceiling((double)count / CandidatesInAUnit));
        var length = (int)Math.Ceiling(count / units);
        for (var first = 0; first < count; first += length)
        {
            yield return new(this, first, Math.Min(length, count - first));
        }
    }

    private IEnumerable<string> Warnings()
    {
        if (Job is { Noise.Floor: 0, StandardDeviations.IsEmpty: true } && Survey.Basic is not DcSurvey)
        {
            yield return "The errors have no floor, so the design takes data however faint for measurable. Add survey.errors.floor.";
        }

        if (Job is { VoltageFloor: 0, StandardDeviations.IsEmpty: true })
        {
            yield return "design.voltage-floor is 0, so the design takes arrays however faint for measurable. Give the receiver's noise.";
        }

        if (Job.Costs is { Source: 0, Station: 0, Frequency: 0 } && Job.Budget >= Job.Costs.Datum * Survey.Candidates.Count)
        {
            yield return Invariant(
                $"The budget of {Job.Budget} covers all {Survey.Candidates.Count} candidates, so the design only puts them in order.");
        }
    }
}
