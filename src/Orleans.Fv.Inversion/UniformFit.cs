using MathNet.Numerics;
using Orleans.Fv.Meshes;
using Orleans.Fv.Numerics;

namespace Orleans.Fv.Inversion;

/// <summary>
/// Finds the one resistivity whose data fit best, in few forward runs. On a logarithmic scale the data are nearly linear in ln ρ, so
/// each run goes where the runs before it, interpolated in that way, promise the least misfit.
/// </summary>
/// <param name="problem">The observations, the kind of misfit and the bounds.</param>
/// <param name="predict">Gives the data for a resistivity.</param>
/// <param name="pool">The threads of the arithmetic.</param>
internal sealed class UniformFit(InverseProblem problem, Func<double, Task<double[]>> predict, WorkerPool pool)
{
    private const int MostRuns = 12;

    // The search reaches a decade beyond its outermost runs, and nothing is tried for less than this part of the misfit.
    private const double Reach = 2.302585;
    private const double LeastGain = 1e-5;

    // The misfit is sampled so finely between two runs before its minimum is sought, since it may have several.
    private const int Samples = 8;

    private readonly List<Run> runs = [];

    /// <summary>In Ωm, from massive ore to dry granite.</summary>
    public static Interval Plausible { get; } = new(1e-3, 1e6);

    private Run Best => runs.MinBy(run => run.Rms)!;

    /// <summary>The nearest resistivity that is plausible and within the bounds.</summary>
    public static double Allowed(double resistivity, Interval bounds) =>
        Math.Max(bounds.Min, Math.Min(bounds.Max, Math.Clamp(resistivity, Plausible.Min, Plausible.Max)));

    /// <param name="seeds">The resistivities to try first. The first must be solvable.</param>
    /// <param name="tolerance">The relative change that is not worth another run.</param>
    /// <param name="cancellation">Stops it.</param>
    public async Task<double> FindAsync(double[] seeds, double tolerance, CancellationToken cancellation)
    {
        foreach (var seed in seeds.Select(seed => Allowed(seed, problem.Settings.Bounds)).Distinct())
        {
            await TryAsync(seed);
        }

        while (runs.Count < MostRuns && await pool.RunAsync(Propose, cancellation) is { } next)
        {
            if (runs.Exists(run => Math.Abs(run.Place - next) < tolerance))
            {
                return Allowed(Math.Exp(next), problem.Settings.Bounds);
            }

            await TryAsync(Math.Exp(next));
        }

        return Allowed(Math.Exp(Best.Place), problem.Settings.Bounds);
    }

    private async Task TryAsync(double resistivity)
    {
        var run = new Run(Math.Log(resistivity), null, double.PositiveInfinity);
        try
        {
            var data = await predict(resistivity);
            run = Rms(data) is var rms && double.IsFinite(rms)
                ? run with { Scaled = Array.ConvertAll(data.Over(problem.StandardDeviations), Math.Asinh), Rms = rms }
                : run;
        }
        catch (Exception error) when (error is ComputationException or InputException && runs.Count > 0)
        {
            // Ground that cannot be meshed or solved is no start.
        }

        runs.Add(run);
        runs.Sort((one, other) => one.Place.CompareTo(other.Place));
    }

    /// <returns>The ln ρ that promises most, or null if none promises more than has been had.</returns>
    private double? Propose()
    {
        var (best, least) = ((double?)null, (1 - LeastGain) * Best.Rms);
        Run[] solved = [.. runs.Where(run => run.Scaled is not null)];
        foreach (var (low, high) in solved.Zip(solved.Skip(1)))
        {
            double Promised(double place) => Rms(Interpolate(low, high, place)) is var rms && double.IsFinite(rms) ? rms : double.MaxValue;
            var (from, to) = (low == solved[0] ? Beyond(low, -1) : low.Place, high == solved[^1] ? Beyond(high, 1) : high.Place);
            var spacing = (to - from) / Samples;
            var place = Generate.LinearSpaced(Samples + 1, from, to).MinBy(Promised);
            for (var step = spacing / 2; step > LeastGain; step /= 2)
            {
                place = new[] { place, Math.Max(from, place - step), Math.Min(to, place + step) }.MinBy(Promised);
            }

            (best, least) = Promised(place) < least ? (place, Promised(place)) : (best, least);
        }

        return best;
    }

    /// <summary>How far the search may go from an outermost run: no more than halfway to one that has failed.</summary>
    private double Beyond(Run run, int side)
    {
        var reach = runs.Select(other => side * (other.Place - run.Place) / 2).Where(half => half > 0).Append(Reach).Min();
        return Math.Log(Allowed(Math.Exp(run.Place + (side * reach)), problem.Settings.Bounds));
    }

    private double[] Interpolate(Run low, Run high, double place)
    {
        var part = (place - low.Place) / (high.Place - low.Place);
        return [.. problem.StandardDeviations.Select((error, i) => error * Math.Sinh(double.Lerp(low.Scaled![i], high.Scaled![i], part)))];
    }

    private double Rms(double[] data) => MisfitWeights.Robust(problem, data).Residual(data).Rms();

    /// <summary>A forward run at ln ρ, with asinh(datum / std) unless it failed.</summary>
    private sealed record Run(double Place, double[]? Scaled, double Rms);
}
