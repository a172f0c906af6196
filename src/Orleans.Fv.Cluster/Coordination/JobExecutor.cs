using System.Diagnostics;
using Microsoft.Extensions.Logging;
using Orleans.Fv.Inversion;
using Orleans.Fv.Jobs;
using Orleans.Fv.Numerics;

namespace Orleans.Fv.Cluster;

/// <summary>What all the fleets of one try at a job have in common.</summary>
internal record UnitFleetOrder(string Id, ProgressBoard Board)
{
    public LossLedger Losses { get; init; } = new();

    public RoomSearch Room { get; init; } = new();
}

/// <summary>One try at a job.</summary>
/// <param name="Id">The job's id.</param>
/// <param name="EncodedJob">The job.</param>
/// <param name="Store">Where its state is kept.</param>
/// <param name="Board">Where its progress is shown.</param>
internal sealed record JobOrder(string Id, byte[] EncodedJob, IJobStore Store, ProgressBoard Board) : UnitFleetOrder(Id, Board)
{
    public bool Restart { get; init; }

    /// <summary>Those that replace the job's own, if it was submitted again.</summary>
    public JobTerms? Terms { get; init; }

    /// <summary>The <see cref="Submission.Files"/>, if they are still to be stored.</summary>
    public byte[] Files { get; init; } = [];

    /// <summary>Whether the job is started again if it stops with a <see cref="BetterSeatException"/>.</summary>
    public bool MayMove { get; init; }
}

/// <summary>Takes a submitted job to its result. Nothing stored is touched until the job has passed every check.</summary>
internal sealed class JobExecutor(
    SiloResources resources, Placement placement, StateCodec codec, ILogger<UnitFleet> log, EarlyPlanner? planner = null)
{
    /// <returns>The stored record of the result.</returns>
    public async Task<byte[]> RunAsync(JobOrder order, CancellationToken cancellation)
    {
        // The job outlives the call that started it, so it has a trace of its own.
        Activity.Current = null;
        using var span = Telemetry.Spans.StartActivity("job")?.SetTag("fv.job", order.Id);
        var clock = Stopwatch.StartNew();
        var early = planner?.Take(order.EncodedJob);
        var job = early?.Job ?? codec.Decode<Job>(order.EncodedJob);
        job = order.Terms?.ApplyTo(job) ?? job;
        var archive = new JobArchive(order.Store, codec, order.Id) { Advanced = order.Losses.AdvanceAsync };
        if (!order.Restart && await archive.OpenAsync(job) is not null && await archive.ReadResultAsync(job) is not null)
        {
            await archive.KeepFilesAsync(order.Files);
            return await order.Store.ReadAsync(order.Id, StoredJob.ResultName);
        }

        job = archive.AsBegun(job);
        var inversion = job as InversionJob;
        var checkpoint = inversion is null ? null : await archive.ReadNewestAsync(withPairs: false, cancellation);
        var searchLog = new SolveLog();
        var start = checkpoint is null && inversion?.Start is not null
            ? await FindStartAsync(order, inversion, searchLog, cancellation)
            : checkpoint?.Start;
        var input = checkpoint is null
            ? new(start is null ? job : StartSearch.Planned(inversion!, start))
            : await ComputeAsync(() => checkpoint.InputFor(inversion!), cancellation);
        var plan = checkpoint is null && ReferenceEquals(input.Job, early?.Job)
            ? await early.Plan.WaitAsync(cancellation)
            : await ComputeAsync(input.Plan, cancellation);
        checkpoint?.CheckAgainst(plan.Space!, codec);
        var stages = inversion is null ? null : new InversionStages(inversion, plan.Space!, start);
        await using var fleet = await OpenAsync(order, input, cancellation, () => plan);
        order.Board.Expect(fleet.Whole.Forecast.StepCoreSeconds);
        using var room = stages is null ? null : await OptimiserRoom.ReserveAsync(fleet.Whole, resources.Scheduler, order, cancellation);
        if (inversion is not null)
        {
            await fleet.FollowSilosAsync(cancellation);
            var forecast = fleet.Current.Forecast;
            order.Board.Follow(new(inversion.Settings, forecast.IterationSeconds, forecast.TypicalIterations, inversion.HasTwoStages));
        }

        await archive.BeginAsync(order.EncodedJob, JobTerms.Of(job), order.Files);
        try
        {
            var context = new RunContext(fleet, archive, order.Board, clock);
            context.Log.Add(searchLog.ToArray());
            var hasPairs = (checkpoint?.State.Memory ?? checkpoint?.Resistivity?.Memory) is not null;
            checkpoint = !hasPairs ? checkpoint : await archive.ReadNewestAsync(withPairs: true, cancellation);
            var running = stages is not null
                ? new InversionRun(context, inversion!, stages, room!, resources.Pool, Report)
                    .RunAsync(OpenMoreAsync, checkpoint, cancellation)
                : plan.Design is not null ? new DesignRun(context, plan.Design, resources.Pool).RunAsync(cancellation)
                : new ForwardRun(context).RunAsync(cancellation);

            // Its vectors would stay in memory for the whole run.
            checkpoint = null;
            var result = await archive.WriteResultAsync(await running);
            await archive.KeepNewestCheckpointsAsync(stages is null ? 0 : InversionRun.CheckpointsKept);
            return result;
        }
        finally
        {
            await archive.SettleAsync();
        }

        Task<DividedFleet> OpenMoreAsync(double? shift, bool isCheck, CancellationToken stop) => OpenAsync(
            isCheck ? order with { Room = order.Room.ForOptionalUnits() } : order,
            input with { IsCheck = isCheck, Shift = shift, ModelMesh = shift is null ? input.ModelMesh : plan.Space!.Mesh },
            stop,
            shift is null ? () => CheckPlan.For((InversionJob)input.Job, plan) : null);

        void Report(IterationRecord iteration)
        {
            log.Iterated(order.Id, iteration.Number, iteration.Rms);
            Telemetry.InversionIterations.Add(iteration.Number > 0 ? 1 : 0);
            Telemetry.Rms.Record(iteration.Rms, new KeyValuePair<string, object?>("fv.job", order.Id));
        }
    }

    /// <summary>The units of a job, for a caller who drives them itself. Nothing is stored.</summary>
    public Task<DividedFleet> OpenAsync(string id, byte[] encodedJob, CancellationToken cancellation) =>
        OpenAsync(new UnitFleetOrder(id, new()), new PlanInput(codec.Decode<Job>(encodedJob)), cancellation);

    private async Task<FoundStart> FindStartAsync(JobOrder order, InversionJob job, SolveLog solves, CancellationToken cancellation)
    {
        var provisional = await ComputeAsync(() => new InversionDriver(job, job.Check().Space!), cancellation);
        return await provisional.FindStartAsync(PredictAsync, resources.Pool, cancellation);

        async Task<double[]> PredictAsync(InversionJob trial)
        {
            await using var fleet = await OpenAsync(order, new(trial), cancellation);
            return await new DividedOperator(fleet, solves).PredictAsync(fleet.Whole.Plan.Space!.Start, cancellation);
        }
    }

    private async Task<DividedFleet> OpenAsync(
        UnitFleetOrder order, PlanInput input, CancellationToken cancellation, Func<JobPlan>? shortcut = null)
    {
        var whole = await OpenFleetAsync(order, input, await ComputeAsync(shortcut ?? input.Plan, cancellation), cancellation);
        return new(whole, OpenPiecesAsync, placement, resources.Pool);

        Task<UnitFleet> OpenPiecesAsync(JobPlan pieces, int silos, int threads, CancellationToken stop) => OpenFleetAsync(
            order with { Room = order.Room.ForOptionalUnits() }, input with { Silos = silos, Threads = threads }, pieces, stop);
    }

    private async Task<UnitFleet> OpenFleetAsync(UnitFleetOrder order, PlanInput input, JobPlan plan, CancellationToken cancellation)
    {
        var fleet = new UnitFleet(plan, resources, placement, order.Board, log) { Losses = order.Losses, Room = order.Room };
        try
        {
            await fleet.OpenAsync(order.Id, codec.Encode(input), cancellation);
            return fleet;
        }
        catch
        {
            await fleet.DisposeAsync();
            throw;
        }
    }

    /// <summary>Planning does not watch the token, so a run that is stopped leaves it behind.</summary>
    private Task<T> ComputeAsync<T>(Func<T> work, CancellationToken cancellation) =>
        resources.Pool.RunAsync(work, cancellation).WaitAsync(cancellation);
}
