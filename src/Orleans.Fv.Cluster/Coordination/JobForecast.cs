using Orleans.Fv.Inversion;
using Orleans.Fv.Jobs;

namespace Orleans.Fv.Cluster;

/// <summary>The time and the memory of a whole job on some silos. Times are by the clock, on the reference machine.</summary>
/// <remarks>The figures are empirical. docs/performance.md compares them with runs.</remarks>
internal sealed class JobForecast(JobPlan plan, UnitAllowance[] allowances, params SiloBudget[] silos)
{
    // Starting .NET and Orleans, compiling, and drawing the report. Then reading, planning and writing each byte that the rows hold.
    private const double StartSeconds = 1.8;
    private const double SecondsForARowByte = 2e-8;

    // An inversion or a design has more to compile and to draw, and each of its rounds has its messages.
    private const double DriverSeconds = 2;
    private const double MessageSeconds = 4e-3;

    // Cores share their caches and their memory, so n of them do the work of n to this power.
    private const double ThreadPower = 0.75;

    // The part of a unit in which spare threads can join.
    private const double SharedPart = 0.7;

    // The optimiser's vectors, and the garbage that they become.
    private const long BytesForAModelCell = 1000;

    // In each round, the optimiser works on every parameter, and every unit answers with a vector of them all.
    private const double OptimiserSecondsForAParameter = 6e-8;
    private const double AnswerSecondsForAParameter = 3e-9;

    // A link of 10 Gbit/s, and what the coordinator spends on the messages of each other silo in a round.
    private const double LinkBytesInASecond = 1.25e9;
    private const double SecondsForASilo = 1e-4;

    // For each datum that it chooses, a design updates the blocks' covariance in all the surveys that it compares. It takes
    // fewer of those where they would last long.
    private const double ComparingSecondsForAnEntry = 4e-8;
    private const double MostComparingSeconds = 8;

    // The checks of an inversion's fit together take about as long as so many of its iterations.
    private const double IterationsOfChecks = 3;

    private static readonly Habit OfGaussNewton = new(Iterations: 6, Models: 1.1, Rounds: 25);
    private static readonly Habit OfLbfgs = new(Iterations: 11, Models: 3.5, Rounds: 10);

    /// <summary>How many iterations an inversion typically takes.</summary>
    public int TypicalIterations => Optimiser.Iterations;

    /// <summary>The work of the units in one iteration of an inversion, or else in the whole run.</summary>
    public double StepCoreSeconds => (plan.Space is null ? 1 : Optimiser.Models) * Solving.Sum(unit => allowances[unit].Seconds);

    public double IterationSeconds => OfAnIteration().Total;

    /// <summary>What the process holds at most on the first silo, and what it would hold if no unit had to wait for memory.</summary>
    public (long Peak, long Unhindered) Bytes
    {
        get
        {
            // A forward unit keeps nothing, so only those that run together count. An inversion keeps all that it can.
            var (silo, room) = (silos[0], Room(silos[0]));
            var largestFirst = allowances.Select(unit => unit.Forecast).OrderByDescending(unit => unit.PeakBytes).ToArray();
            long[] running = [.. largestFirst.Take(silo.Threads).Select(unit => unit.PeakBytes)];
            var wanted = running.Sum() + (plan.Space is not { } space ? 0
                : (largestFirst.Sum(unit => unit.KeptBytes) / silos.Length) + (BytesForAModelCell * space.Mesh.CellCount));
            var admitted = plan.Space is null
                ? running.Aggregate(0L, (sum, bytes) => sum + bytes <= room ? sum + bytes : sum)
                : Math.Min(wanted, room);
            return (admitted + plan.RowBytes + silo.ReservedBytes, wanted + plan.RowBytes + silo.ReservedBytes);
        }
    }

    private Habit Optimiser => plan.Space!.NeedsGradientsOnly ? OfLbfgs : OfGaussNewton;

    private int[] Solving => [.. Enumerable.Range(0, plan.Units.Length)];

    /// <summary>From the start of the process to the written results.</summary>
    /// <param name="iterations">Those of an inversion. Its start and its appraisal together cost about one more.</param>
    public double Seconds(int iterations) => Shares(iterations).Total;

    /// <inheritdoc cref="Seconds"/>
    public TimeShares Shares(int iterations) => new TimeShares { Coordinator = StartSeconds + (SecondsForARowByte * plan.RowBytes) } +
        (plan.Space is null
            ? OfARound(Solving) + OfChoosing()
            : new TimeShares { Coordinator = DriverSeconds } +
                ((iterations + 1 + (plan.ChecksFit ? IterationsOfChecks : 0)) * OfAnIteration()));

    /// <summary>The time that some units take when they are all asked at once.</summary>
    public double RoundSeconds(int[] units) => RoundSeconds(units, Room);

    private double RoundSeconds(int[] units, Func<SiloBudget, long> room)
    {
        if (units.Length == 0)
        {
            return 0;
        }

        var seconds = units.Sum(unit => allowances[unit].Seconds);
        var typicalBytes = Math.Max(1, units.Sum(unit => allowances[unit].Seconds * allowances[unit].Forecast.PeakBytes) / seconds);
        double Speed(SiloBudget silo, double most)
        {
            var sideBySide = Math.Clamp(Math.Min(most, Math.Floor(room(silo) / typicalBytes)), 1, silo.Threads);
            return 1 / double.Lerp(Math.Pow(sideBySide, -ThreadPower), Math.Pow(silo.Threads, -ThreadPower), SharedPart);
        }

        // The costliest unit goes first, to the silo that has least to do.
        var loads = new PriorityQueue<(SiloBudget Silo, double Seconds, int Units), double>(silos.Select(silo => ((silo, 0.0, 0), 0.0)));
        foreach (var length in units.Select(unit => allowances[unit].Seconds).OrderDescending())
        {
            var (silo, before, count) = loads.Dequeue();
            loads.Enqueue((silo, before + length, count + 1), (before + length) / Speed(silo, most: count + 1));
        }

        return Math.Max(
            loads.UnorderedItems.Max(load => load.Priority),
            units.Max(unit => allowances[unit].Seconds) / silos.Max(silo => Speed(silo, most: 1)));
    }

    private TimeShares OfARound(int[] units)
    {
        var even = units.Sum(unit => allowances[unit].Seconds) / silos.Sum(silo => Math.Pow(silo.Threads, ThreadPower));
        var unhindered = RoundSeconds(units, room: _ => long.MaxValue);
        return new() { Solving = even, Waiting = unhindered - even, Memory = RoundSeconds(units) - unhindered };
    }

    private TimeShares OfAnIteration()
    {
        // A unit that has been evicted solves again whenever it is asked.
        var evicted = Math.Max(0, 1 - (silos.Sum(Room) / Math.Max(1.0, allowances.Sum(unit => unit.Forecast.KeptBytes))));
        var (round, parameters) = (OfARound(Solving), plan.Space!.Count);

        // A vector goes down the tree and another comes back, over each link of the coordinator.
        var tree = new SiloTree(Math.Min(silos.Length, allowances.Length), (long)sizeof(double) * parameters);
        var ofAProduct = new TimeShares
        {
            Solving = AnswerSecondsForAParameter * parameters * allowances.Length / tree.Silos,
            Coordinator = MessageSeconds + (OptimiserSecondsForAParameter * parameters),
            Network = (2 * tree.Below(0).Count() * tree.VectorBytes / LinkBytesInASecond) + (SecondsForASilo * (tree.Silos - 1)),
        };
        return (Optimiser.Models * round) + (Optimiser.Rounds * ofAProduct) +
            new TimeShares { Memory = evicted * (Optimiser.Rounds - Optimiser.Models) * round.Total };
    }

    private long Room(SiloBudget silo) => silo.MemoryBytes - plan.RowBytes;

    /// <summary>A design scores all its candidates again for each one that it chooses.</summary>
    private TimeShares OfChoosing()
    {
        if (plan.Design is not { } design)
        {
            return default;
        }

        var chosen = Math.Min(Math.Min(design.Survey.Candidates.Count, SurveyChoice.MostData), design.Job.Budget / design.Job.Costs.Datum);
        var scoring = OfARound([.. Enumerable.Range(plan.Units.Length, plan.Scorers.Length)]);
        var entries = chosen * Math.Pow(design.Parameters, 2) * design.ScoredScenarios;
        var comparing = Math.Min(ComparingSecondsForAnEntry * entries, MostComparingSeconds) / Math.Pow(silos[0].Threads, ThreadPower);
        return (chosen * scoring) + new TimeShares { Coordinator = DriverSeconds + (chosen * MessageSeconds) + comparing };
    }

    /// <summary>An optimiser's typical iterations; and in each, the models that it tries and the times that it asks the units.</summary>
    private sealed record Habit(int Iterations, double Models, double Rounds);
}
