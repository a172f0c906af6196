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

    private long TableLength => (Blocks.Count + 1L) * Survey.Basic.ValueCount;

    public JobPlan Plan()
    {
        var units = new List<WorkUnit>();
        var warnings = Warnings().ToList();
        var earths = Job.Scenarios.Insert(0, Job.Simulation.Earth);
        foreach (var (index, earth) in earths.Index())
        {
            var plan = PlanScenario(earth);
            var shares = new Lazy<(int, double)[][]>(() => Blocks.Shares(plan.Space!));
            plan.Space!.NeedsEachRow = true;
            units.AddRange(plan.Units.Select(unit =>
                new SensitivityUnit(
                    unit, earths.Length > 1 ? $"scenario {index + 1}: " : "", this, plan.Space, shares, index * (int)TableLength)));
            warnings.AddRange(plan.Warnings);
        }

        var solves = new SimulationPlan([.. units], earths.Length * (int)TableLength, Space: null, [.. warnings.Distinct()]);
        return new(solves with { RowBytes = RowMemory.Of(Job.Simulation, earths.Length) })
        {
            Design = this,
            Scorers = [.. Scorers()],
        };
    }

    private static void Check(DesignJob job)
    {
        SimulationChecks.Check(job.Simulation);
        job.Noise.Check();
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

    private SimulationPlan PlanScenario(EarthModel earth)
    {
        try
        {
            return SimulationPlan.Create(
                Job.Simulation with { Earth = earth, Surveys = [Survey.Basic] }, new() { Box = Job.Region }, false);
        }
        catch (InputException error) when (error.Message.Contains("inversion.region"))
        {
            throw new InputException(error.Message.Replace("inversion.region", "design.region").Replace(" and the mask leave", " leaves"));
        }
    }

    private IEnumerable<string> Warnings()
    {
        if (Job is { Noise.Floor: 0, StandardDeviations.IsEmpty: true } && Survey.Basic is not DcSurvey)
        {
            yield return "The errors have no floor, so the design takes data however faint for measurable. Add survey.errors.floor.";
        }

        if (Job.Costs is { Source: 0, Station: 0, Frequency: 0 } && Job.Budget >= Job.Costs.Datum * Survey.Candidates.Count)
        {
            yield return Invariant(
                $"The budget of {Job.Budget} covers all {Survey.Candidates.Count} candidates, so the design only puts them in order.");
        }
    }
}
