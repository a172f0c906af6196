using Orleans.Fv.Inversion;
using Orleans.Fv.Numerics;
using Orleans.Fv.Physics;
using static System.FormattableString;

namespace Orleans.Fv.Jobs;

/// <summary>What the search for a <see cref="UniformStart"/> has found, in Ωm.</summary>
/// <param name="Meshed">The resistivity that the job is planned with; null if it is planned with its model as given.</param>
/// <param name="Resistivity">That of the start.</param>
internal sealed record FoundStart(double? Meshed, double Resistivity);

/// <summary>
/// Finds a job's <see cref="UniformStart"/>. Meshes are designed from the ground, so a first value comes from coarse plans of its own
/// for each resistivity that is tried. The job is planned with that, and the value is then refined on the inversion's own operator.
/// </summary>
internal static class StartSearch
{
    private const double Decade = 10;
    private const double RoughTolerance = 0.05, FineTolerance = 0.01;

    // The second run of the refinement lies so near the first that their slope is the local one.
    private const double NearFactor = 1.1;

    // Skin depths then differ by a factor of two.
    private const double MostMismatch = 4;

    /// <summary>What a job is checked and shown with before anything is solved.</summary>
    public static FoundStart Provisional(InversionJob job)
    {
        var resistivity = UniformFit.Allowed(UniformStart.Provisional, job.Settings.Bounds);

        // Cells that are not free keep the values that were given for them, but an unknown layer has none.
        var replacesModel = !job.Start!.Layers.IsEmpty || (job.Region.Mask.IsEmpty && job.Region.Box == new FreeRegion().Box);
        return new(replacesModel ? resistivity : null, resistivity);
    }

    /// <summary>The job that is planned in place of one with a uniform start.</summary>
    public static InversionJob Planned(InversionJob job, FoundStart? found) => job with
    {
        Start = null,
        Simulation = found?.Meshed is { } resistivity
            ? job.Simulation with { Earth = job.Start!.Apply(job.Simulation.Earth, resistivity) }
            : job.Simulation,
    };

    /// <summary>The parameters of the start.</summary>
    public static double[] Parameters(InversionJob job, ModelSpace space, double resistivity) =>
        space.ParametersOf(job.Start!.Apply(job.Simulation.Earth, resistivity));

    /// <param name="job">The job.</param>
    /// <param name="problem">Its observations.</param>
    /// <param name="predictStart">Plans another job, and gives the data of its starting model.</param>
    /// <param name="pool">The threads of the arithmetic.</param>
    /// <param name="cancellation">Stops it.</param>
    public static async Task<FoundStart> FindRoughlyAsync(
        InversionJob job, InverseProblem problem, Func<InversionJob, Task<double[]>> predictStart, WorkerPool pool,
        CancellationToken cancellation)
    {
        var provisional = Provisional(job);
        if (provisional.Meshed is null)
        {
            return provisional;
        }

        // A plan for L-BFGS prepares the least for sensitivities.
        var coarse = job with
        {
            Simulation = job.Simulation with { Accuracy = Accuracy.Coarse },
            Settings = job.Settings with { Optimiser = Optimiser.Lbfgs },
        };
        var fit = new UniformFit(problem, resistivity => predictStart(Planned(coarse, new(resistivity, resistivity))), pool);
        var found = await fit.FindAsync(DecadesAround(provisional.Resistivity), RoughTolerance, cancellation);
        return new(found, found);
    }

    public static async Task<FoundStart> RefineAsync(
        InversionJob job, InverseProblem problem, FoundStart rough, Func<double, Task<double[]>> predict, WorkerPool pool,
        CancellationToken cancellation)
    {
        var first = rough.Resistivity;
        var near = first * NearFactor > job.Settings.Bounds.Max ? first / NearFactor : first * NearFactor;
        var seeds = rough.Meshed is null ? DecadesAround(first) : [first, near];
        return rough with { Resistivity = await new UniformFit(problem, predict, pool).FindAsync(seeds, FineTolerance, cancellation) };
    }

    public static IEnumerable<string> Warnings(InversionJob job, ModelSpace space, FoundStart found)
    {
        var start = Invariant($"The uniform ground that fits best has {found.Resistivity:G4} Ωm");
        if (found.Resistivity < NearFactor * UniformFit.Plausible.Min || NearFactor * found.Resistivity > UniformFit.Plausible.Max)
        {
            yield return $"{start}, which is the end of the range that is searched. Check the data's units and signs, or give a start.";
        }

        var changes = Parameters(job, space, found.Resistivity).Zip(space.Start, (one, other) => Math.Abs(one - other));
        var mismatch = Math.Exp(changes.Take(space.FindsChargeability ? space.FirstOfChargeability : space.Count).Average());
        if (mismatch > MostMismatch)
        {
            yield return Invariant($"{start} in the free cells. That is a factor of {mismatch:0} from the model, ") +
                "which the meshes were made for and the other cells keep. Give it a nearer value, or widen inversion.region.";
        }
    }

    private static double[] DecadesAround(double resistivity) => [resistivity, resistivity / Decade, resistivity * Decade];
}
