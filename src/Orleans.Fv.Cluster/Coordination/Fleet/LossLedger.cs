using static System.FormattableString;

namespace Orleans.Fv.Cluster;

/// <summary>Stands in a job's store until the job ends, so that each coordinator knows what became of those before it.</summary>
/// <param name="Losses">The coordinators that were lost since the last checkpoint.</param>
/// <param name="Work">What its own silo is doing and nothing else, if that is known.</param>
internal sealed record CoordinatorMark(int Losses, string? Work)
{
    /// <summary>The work that was on trial when a silo was lost, for each such loss in a row.</summary>
    public string[] Strikes { get; init; } = [];

    /// <summary>The silos that were lost with nothing to solve, which shows that machines are being taken away.</summary>
    public int Doubts { get; init; }

    /// <summary>Its silo's <see cref="MemoryGauge.ScarceBytes"/>.</summary>
    public long ScarceBytes { get; init; }

    /// <summary>Whether it stopped in good order.</summary>
    public bool HasLeft { get; init; }
}

/// <summary>
/// Tells work that kills silos from silos that are taken away. Work under which silos were lost is tried by itself, after a pause. It is
/// blamed only if silo after silo is lost under it and none elsewhere or in the pauses, or if they say that their memory is running out.
/// </summary>
/// <param name="firstPause">The pause before a first trial.</param>
/// <param name="keep">Stores the mark, in the order of the calls.</param>
internal sealed class LossLedger(TimeSpan firstPause = default, Func<CoordinatorMark, Task>? keep = null)
{
    /// <summary>One loss is everyday, and nothing is slowed for it.</summary>
    public const int LossesBeforeATrial = 2;

    private const int MostStrikes = 4;
    private const int StrikesForScarceMemory = 2;
    private const int MostDoublings = 4;

    private readonly Lock gate = new();
    private CoordinatorMark mark = new(0, null);

    /// <summary>Whether so many coordinators were lost that whatever this one's silo does is on trial.</summary>
    public bool IsWary => mark.Losses >= LossesBeforeATrial;

    public TimeSpan PauseAfter(int losses) => firstPause * (1 << Math.Clamp(losses - LossesBeforeATrial, 0, MostDoublings));

    /// <summary>Takes over from the coordinator before, and backs off if several were lost.</summary>
    /// <exception cref="SilosLostException">The job is what brings them down.</exception>
    public async Task TakeOverAsync(CoordinatorMark? last, ProgressBoard board, CancellationToken cancellation)
    {
        mark = last ?? mark;
        var (isLoss, work, scarceBytes) = (last is { HasLeft: false }, mark.Work, mark.ScarceBytes);
        if (isLoss && IsWary)
        {
            await (work is null && scarceBytes == 0 ? AcquitAsync(wasIdle: true) : StrikeAsync(work ?? "coordinated the job", scarceBytes));
        }

        await ChangeAsync(now => new(now.Losses + (isLoss ? 1 : 0), null) { Strikes = now.Strikes, Doubts = now.Doubts }, always: true);
        if (IsWary)
        {
            var pause = PauseAfter(mark.Losses);
            board.Show(Invariant($"{JobProgress.Waiting} {pause.TotalSeconds:0} s, since {mark.Losses} coordinators were lost"), 0, 0);
            await Task.Delay(pause, cancellation);
            board.Show("planning", 0, 0);
            await NoteAsync("planned the job");
        }
    }

    /// <summary>Says beforehand what the coordinator's silo does, since it would not live to report it. Null ends that.</summary>
    public Task NoteAsync(string? work) => ChangeAsync(now => IsWary ? now with { Work = work } : now);

    public Task NoteMemoryAsync(long scarceBytes) =>
        ChangeAsync(now => (now.ScarceBytes > 0) == (scarceBytes > 0) ? now : now with { ScarceBytes = scarceBytes });

    public Task LeaveAsync() => ChangeAsync(now => now with { HasLeft = true });

    /// <summary>A job that has come to a checkpoint starts with a clean sheet.</summary>
    public Task AdvanceAsync() => ChangeAsync(now => now with { Losses = 0, Work = null, Strikes = [], Doubts = 0 });

    /// <summary>Counts a silo that was lost with nothing on trial.</summary>
    public Task AcquitAsync(bool wasIdle) => ChangeAsync(now => now with { Strikes = [], Doubts = now.Doubts + (wasIdle ? 1 : 0) });

    /// <summary>Clears work that has come to its end.</summary>
    public Task AcquitAsync(string work) => ChangeAsync(now => now with { Strikes = Array.FindAll(now.Strikes, other => other != work) });

    /// <summary>Counts a silo that was lost under some work.</summary>
    /// <exception cref="SilosLostException">The evidence is enough.</exception>
    public Task StrikeAsync(string work, long scarceBytes)
    {
        var kept = ChangeAsync(
            now => now with { Strikes = [.. now.Strikes, .. Enumerable.Repeat(work, scarceBytes > 0 ? StrikesForScarceMemory : 1)] });
        return mark.Strikes.Count(other => other == work) < MostStrikes + mark.Doubts ? kept : throw new SilosLostException(
            $"One silo after another was lost while it {work}, and none was lost otherwise. " +
            (scarceBytes > 0
                ? $"The last had said that its memory was running out, at {UnitAllowance.Size(scarceBytes)}. Lower"
                : "They may have run out of memory: if so, lower") +
            " their --memory to what is free, or use a coarser mesh. The same command resumes the job.");
    }

    private Task ChangeAsync(Func<CoordinatorMark, CoordinatorMark> change, bool always = false)
    {
        lock (gate)
        {
            (var before, mark) = (mark, change(mark));
            return keep is not null && (always || mark != before) ? keep(mark) : Task.CompletedTask;
        }
    }
}

/// <summary>Ends a job at once. A line search would take a <see cref="ComputationException"/> as a reason to try again.</summary>
internal sealed class SilosLostException(string message) : Exception(message);
