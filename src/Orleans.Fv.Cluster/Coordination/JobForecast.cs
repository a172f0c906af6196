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
    private const double OptimiserSecondsForAParameter = 2e-7;
    private const double AnswerSecondsForAParameter = 3e-9;

    // For each datum that it chooses, a design updates the blocks' covariance in all the surveys that it compares. It takes
    // fewer of those where they would last long.
    private const double ComparingSecondsForAnEntry = 4e-8;
    private const double MostComparingSeconds = 8;

    // The checks of an inversion's fit together take about as long as so many of its iterations.
    private const double IterationsOfChecks = 3;

    private static readonly Habit OfGaussNewton = new(Iterations: 6, Models: 1.1, Rounds: 25);
    private static readonly Habit OfLbfgs = new(Iterations: 15, Models: 3.5, Rounds: 10);

    /// <summary>How many iterations an inversion typically takes.</summary>
    public int TypicalIterations => Optimiser.Iterations;

    /// <summary>The work of the units in one iteration of an inversion, or else in the whole run.</summary>
    public double StepCoreSeconds => (plan.Space is null ? 1 : Optimiser.Models) * Solving.Sum(unit => allowances[unit].Seconds);

    public double IterationSeconds
    {
        get
        {
            // A unit that has been evicted solves again whenever it is asked.
            var evicted = Math.Max(0, 1 - (silos.Sum(Room) / Math.Max(1.0, allowances.Sum(unit => unit.Forecast.KeptBytes))));
            var ofAParameter = OptimiserSecondsForAParameter + (AnswerSecondsForAParameter * allowances.Length);
            return (double.Lerp(Optimiser.Models, Optimiser.Rounds, evicted) * RoundSeconds(Solving)) +
                (Optimiser.Rounds * (MessageSeconds + (ofAParameter * plan.Space!.Count)));
        }
    }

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
                : largestFirst.Sum(unit => unit.KeptBytes) + (BytesForAModelCell * space.Mesh.CellCount));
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
    public double Seconds(int iterations) => StartSeconds + (SecondsForARowByte * plan.RowBytes) +
        (plan.Space is null
            ? RoundSeconds(Solving) + ChoosingSeconds()
            : DriverSeconds + ((iterations + 1 + (plan.ChecksFit ? IterationsOfChecks : 0)) * IterationSeconds));

    /// <summary>The time that some units take when they are all asked at once.</summary>
    public double RoundSeconds(int[] units)
    {
        if (units.Length == 0)
        {
            return 0;
        }

        var seconds = units.Sum(unit => allowances[unit].Seconds);
        var typicalBytes = Math.Max(1, units.Sum(unit => allowances[unit].Seconds * allowances[unit].Forecast.PeakBytes) / seconds);
        double Speed(SiloBudget silo, double most)
        {
            var sideBySide = Math.Clamp(Math.Min(most, Math.Floor(Room(silo) / typicalBytes)), 1, silo.Threads);
            return 1 / double.Lerp(Math.Pow(sideBySide, -ThreadPower), Math.Pow(silo.Threads, -ThreadPower), SharedPart);
        }

        return Math.Max(
            seconds / silos.Sum(silo => Speed(silo, most: (double)units.Length / silos.Length)),
            units.Max(unit => allowances[unit].Seconds) / silos.Max(silo => Speed(silo, most: 1)));
    }

    private long Room(SiloBudget silo) => silo.MemoryBytes - plan.RowBytes;

    /// <summary>A design scores all its candidates again for each one that it chooses.</summary>
    private double ChoosingSeconds()
    {
        if (plan.Design is not { } design)
        {
            return 0;
        }

        var chosen = Math.Min(Math.Min(design.Survey.Candidates.Count, SurveyChoice.MostData), design.Job.Budget / design.Job.Costs.Datum);
        var scoring = RoundSeconds([.. Enumerable.Range(plan.Units.Length, plan.Scorers.Length)]);
        var entries = chosen * Math.Pow(design.Blocks.Count, 2) * (design.Job.Scenarios.Length + 1);
        var comparing = Math.Min(ComparingSecondsForAnEntry * entries, MostComparingSeconds) / Math.Pow(silos[0].Threads, ThreadPower);
        return DriverSeconds + (chosen * (MessageSeconds + scoring)) + comparing;
    }

    /// <summary>An optimiser's typical iterations; and in each, the models that it tries and the times that it asks the units.</summary>
    private sealed record Habit(int Iterations, double Models, double Rounds);
}
