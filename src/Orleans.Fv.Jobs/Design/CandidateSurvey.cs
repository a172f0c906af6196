using Orleans.Fv.Inversion;
using Orleans.Fv.Physics;
using static System.FormattableString;

namespace Orleans.Fv.Jobs;

/// <summary>A design's candidates: the survey that is solved, how they follow from its values, and what they cost.</summary>
internal sealed class CandidateSurvey
{
    private readonly DesignJob job;
    private readonly Quadrupoles? layout;
    private readonly Quadrupole[] arrays = [];

    /// <exception cref="InputException">There is no candidate, or too many.</exception>
    public CandidateSurvey(DesignJob job)
    {
        (this.job, Basic) = (job, job.Simulation.Surveys[0]);
        if (!job.Permutes)
        {
            Candidates = OfRows(Basic);
            return;
        }

        layout = Basic is DcSurvey dc
            ? Quadrupoles.Of(dc)
            : throw new InputException($"Only a dc or ip survey can be permuted, but this one is {Basic.Method}.");
        if (layout.Count is 0 or > JobLimits.DesignCandidates)
        {
            throw new InputException(
                $"survey.electrodes give {layout.Count:N0} arrays, but a design takes from 1 to {JobLimits.DesignCandidates:N0}. " +
                "Give from 4 to 140 electrodes.");
        }

        var largest = job.LargestFactor ?? layout.UsualLargestFactor;
        Basic = new DcSurvey([.. layout.Pairs])
        {
            IsPolarised = job.IsPolarised,
            IsRelativeToGround = Basic.IsRelativeToGround,
            IsRelativeToSeafloor = Basic.IsRelativeToSeafloor,
            KeepsOneMesh = true,
        };
        arrays = [.. layout.All(largest).Where(array => job.KeepsUnstable || layout.IsStable(array))];
        Candidates = arrays.Length > 0 ? OfArrays(arrays) : throw new InputException(
            Invariant($"design.largest-factor is {largest} m, and no array has a geometric factor as small, ") +
            "so there is no candidate. Raise it.");
    }

    /// <summary>The survey whose values, or for ip whose voltages, the candidates are sums of.</summary>
    public Survey Basic { get; }

    public Candidates Candidates { get; }

    /// <summary>Surveys that people would choose without a design, each in the order in which they would add to it.</summary>
    public IEnumerable<(string Name, Candidates Candidates, IEnumerable<int> Order)> Usual(int data) => layout is null
        ? [("evenly spread", Candidates, Enumerable.Range(0, data).Select(i => (int)((i + 0.5) * Candidates.Count / data)))]
        : layout.Standard().Where(one => one.Arrays.Length > 0)
        .Select(one => (one.Name, OfArrays(one.Arrays), Enumerable.Range(0, one.Arrays.Length)));

    public Survey Choose(int[] rows) => (Basic with { Origin = null, Observed = null }) switch
    {
        DcSurvey dc => dc with { Data = [.. rows.Select(row => layout?.Datum(arrays[row]) ?? dc.Data[row])], KeepsOneMesh = false },
        var other => other.Only(rows),
    };

    private Candidates OfRows(Survey survey)
    {
        var (zero, costs) = (survey.ValueCount, job.Costs);
        int[] terms = [.. Enumerable.Range(0, survey.RowCount).SelectMany(row => new[] { row * survey.ValuesPerRow, zero, zero, zero })];
        return Priced(new(terms, survey.ValuesPerRow == 2, zero) { Noise = Noise }, row =>
        {
            var facts = survey.Describe(row);
            return survey is DcSurvey dc
                ? Needs(dc.Data[row])
                : [(facts.Source, costs.Source), (facts.At, costs.Station), (facts.Channel, costs.Frequency)];
        });
    }

    private Candidates OfArrays(Quadrupole[] some)
    {
        var terms = new int[4 * some.Length];
        foreach (var (i, (a, b, m, n)) in some.Index())
        {
            terms[4 * i] = Quadrupoles.Pair(a, m);
            terms[(4 * i) + 1] = Quadrupoles.Pair(a, n);
            terms[(4 * i) + 2] = Quadrupoles.Pair(b, m);
            terms[(4 * i) + 3] = Quadrupoles.Pair(b, n);
        }

        return Priced(new(terms, false, Basic.ValueCount) { Noise = Noise }, row => Needs(layout!.Datum(some[row])));
    }

    private double Noise(int row, double size) =>
        job.StandardDeviations.IsEmpty || job.Permutes ? job.Noise.Of(Basic.SizeForNoise(row, size)) : job.StandardDeviations[row];

    /// <summary>A pair of current electrodes is the same source either way round.</summary>
    private (object? Thing, double Price)[] Needs(DcDatum datum)
    {
        var (a, b, m, n) = datum;
        object pair = b is { } other && (other.X, other.Y, other.Z).CompareTo((a.X, a.Y, a.Z)) < 0 ? (other, (Meshes.Vector3D?)a) : (a, b);
        return [(pair, job.Costs.Source), .. new[] { a, b, m, n }.Select(electrode => ((object?)electrode, job.Costs.Station))];
    }

    private Candidates Priced(Candidates candidates, Func<int, (object? Thing, double Price)[]> needs)
    {
        candidates = candidates with { DatumCost = job.Costs.Datum, IsPolarised = job.IsPolarised, VoltageFloor = job.VoltageFloor ?? 0 };
        if (job.Costs is { Source: 0, Station: 0, Frequency: 0 })
        {
            return candidates;
        }

        var (places, prices) = (new Dictionary<object, int>(), new List<double> { 0 });
        int Place((object? Thing, double Price) need)
        {
            if (need.Thing is not null && places.TryAdd(need.Thing, prices.Count))
            {
                prices.Add(need.Price);
            }

            return need.Thing is null ? 0 : places[need.Thing];
        }

        return candidates with { Needs = [.. Enumerable.Range(0, candidates.Count).SelectMany(needs).Select(Place)], Prices = [.. prices] };
    }
}
