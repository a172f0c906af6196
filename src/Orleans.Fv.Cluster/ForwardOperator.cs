using System.Collections.Immutable;
using Orleans.Fv.Cluster;
using Orleans.Fv.Inversion;
using Orleans.Fv.Jobs;
using Orleans.Fv.Meshes;
using Orleans.Fv.Physics;

namespace Orleans.Fv;

/// <summary>
/// A simulation's data and sensitivities as functions of a model, computed on the grains, for an inversion of your own. A model is
/// ln σ of each free cell. The grains keep the fields of the latest one, so products at that model are cheap. Make one call at a time.
/// </summary>
/// <remarks>
/// It solves on the meshes that steer an inversion, which stay the same for every model. A forward run designs its own, so its data
/// differ a little.
/// </remarks>
public sealed class ForwardOperator : IDataOperator, IAsyncDisposable
{
    private static readonly TimeSpan PollInterval = TimeSpan.FromSeconds(1);
    private static readonly TimeSpan LongestSilence = TimeSpan.FromSeconds(60);

    private readonly ICoordinatorGrain coordinator;
    private readonly StateCodec codec;
    private readonly byte[] job;
    private readonly Func<InversionDriver> pose;
    private bool isOpen;

    internal ForwardOperator(IGrainFactory grains, StateCodec codec, Simulation simulation, FreeRegion? region)
        : this(grains, codec, new InversionJob(simulation) { Region = region ?? new() })
    {
    }

    internal ForwardOperator(IGrainFactory grains, StateCodec codec, InversionJob asked)
    {
        var simulation = asked.Simulation;
        if (simulation.Surveys.FirstOrDefault(survey => survey is DcSurvey { IsPlain: false }) is { } polarised)
        {
            throw new InputException(
                $"{polarised.Locate(0)}: an operator gives no ip data and no complex resistivities. Open it for the same rows as plain dc: " +
                "a chargeability is 1000 (1 − V(m − ln(1 − η)) / V(m)).");
        }

        // Only the plan for Gauss-Newton prepares both products.
        var start = asked.Start is null ? null : StartSearch.Provisional(asked);
        var inversion = StartSearch.Planned(asked, start) with { Settings = asked.Settings with { Optimiser = Optimiser.GaussNewton } };
        var plan = inversion.Plan();
        (coordinator, this.codec, job) =
            (grains.GetGrain<ICoordinatorGrain>($"operator-{JobCluster.NewId()}"), codec, codec.Encode<Job>(inversion));
        var space = plan.Space!;
        (Mesh, FreeCells, DataCount, pose) = (space.Mesh, [.. space.FreeCells], plan.DataCount, () => new(asked, space));
        Start = [.. start is null ? space.Start : StartSearch.Parameters(asked, space, start.Resistivity)];
        Warnings = start is null ? plan.Warnings : plan.Warnings.Add(FormattableString.Invariant(
            $"An operator does not search for a start, so 'auto' stands for {start.Resistivity} Ωm. Give the model a resistivity."));
        Observed = simulation.Surveys.Any(survey => survey.Observed is null) ? null : new(
            [.. simulation.Surveys.SelectMany(survey => survey.Observed!.Values)],
            [.. simulation.Surveys.SelectMany(survey => survey.Observed!.StandardDeviations)]);
    }

    /// <summary>The model's mesh.</summary>
    public Mesh Mesh { get; }

    /// <summary>
    /// The cells that a model has a value for. With two parameters in a cell, the vertical ones follow all the horizontal.
    /// </summary>
    public ImmutableArray<int> FreeCells { get; }

    /// <summary>The simulation's earth as a model.</summary>
    public ImmutableArray<double> Start { get; }

    /// <summary>The real numbers of all surveys, one after another; a complex datum has two.</summary>
    public int DataCount { get; }

    /// <summary>The measured values and their standard deviations, in the order of the data. Null unless every survey has them.</summary>
    public Observations? Observed { get; }

    /// <summary>What the user should know about the simulation.</summary>
    public ImmutableArray<string> Warnings { get; }

    /// <summary>
    /// The inversion of <see cref="Observed"/> from <see cref="Start"/>, with a job file's settings, reference and bounds. It can be solved
    /// on this operator, or on one of your own that wraps it.
    /// </summary>
    /// <exception cref="InputException">A survey has no observations, or the job cannot be inverted.</exception>
    public FitProblem CreateProblem() => pose().ToFitProblem(Observed!);

    /// <summary>The data of a model.</summary>
    /// <exception cref="InputException">A vector has the wrong length, or the job does not fit the memory.</exception>
    /// <exception cref="ComputationException">A solve failed, or the cluster does not answer.</exception>
    public Task<double[]> PredictAsync(double[] model, CancellationToken cancellation = default) =>
        AskAsync(model, null, null, cancellation);

    /// <summary>J·v at a model.</summary>
    /// <inheritdoc cref="PredictAsync" path="/exception"/>
    public Task<double[]> MultiplyAsync(double[] model, double[] direction, CancellationToken cancellation = default) =>
        AskAsync(model, Checked(direction, Start.Length, "direction"), null, cancellation);

    /// <summary>Jᵀ·w at a model.</summary>
    /// <inheritdoc cref="PredictAsync" path="/exception"/>
    public Task<double[]> MultiplyTransposedAsync(double[] model, double[] weights, CancellationToken cancellation = default) =>
        AskAsync(model, null, Checked(weights, DataCount, "vector of weights"), cancellation);

    /// <summary>Frees the grains' memory.</summary>
    public async ValueTask DisposeAsync() =>
        await coordinator.ReleaseAsync().WaitAsync(LongestSilence).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);

    private static double[] Checked(double[] vector, int length, string name) =>
        vector.Length == length && Array.TrueForAll(vector, double.IsFinite)
        ? vector
        : throw new InputException(
        $"The {name} has {vector.Count(double.IsFinite)} finite values among {vector.Length}. Give {length} finite ones.");

    /// <summary>A coordinator that was lost, or has been idle for long, starts again from the job.</summary>
    private async Task<double[]> AskAsync(double[] model, double[]? direction, double[]? weights, CancellationToken cancellation)
    {
        Checked(model, Start.Length, "model");
        for (var lastHeard = DateTime.UtcNow; ; isOpen = false)
        {
            try
            {
                var request = codec.Encode(new OperatorRequest(isOpen ? [] : job, model, direction, weights));
                for (var offset = 0; offset < request.Length; offset += Chunk.MaxLength)
                {
                    await coordinator.AskAsync(Chunk.Of(request, offset)).WaitAsync(cancellation).ConfigureAwait(false);
                }

                JobStatus status;
                while ((status = await coordinator.WatchAsync(PollInterval).WaitAsync(cancellation).ConfigureAwait(false)) is
                    {
                        Failure: null,
                        ResultLength: null
                    })
                {
                    lastHeard = DateTime.UtcNow;
                }

                var length = status.ResultLength ?? throw status.Failure!.ToException();
                var reply = await Chunk.GatherAsync<byte>(length, coordinator.ReadResultAsync).ConfigureAwait(false);
                isOpen = true;
                return codec.Decode<OperatorReply>(reply).Values;
            }
            catch (Exception error) when (!cancellation.IsCancellationRequested &&
                (Retry.IsPassing(error) || error is OperationCanceledException or InvalidDataException or InvalidOperationException))
            {
                await Task.Delay(
                    DateTime.UtcNow - lastHeard < LongestSilence
                        ? PollInterval / 4
                        : throw new ComputationException("The silos do not answer. Check that one is running.", error),
                    cancellation).ConfigureAwait(false);
            }
        }
    }
}
