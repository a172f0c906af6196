using Orleans.Fv.Jobs;
using static System.FormattableString;

namespace Orleans.Fv.Cluster;

/// <summary>
/// The units of a fleet under which silos were lost. After one loss a unit has a batch to itself, so that a second singles it out.
/// After two it is on trial: the job pauses, and then starts nothing else until that unit has answered.
/// </summary>
internal sealed class UnitSuspects(JobPlan plan, LossLedger ledger, SiloAddress home)
{
    private readonly int[] losses = new int[plan.UnitCount];
    private int? accused;
    private long trialBegins;
    private long trialBatch;
    private bool sparesHome;

    /// <summary>What the user is told while a trial is put off, and otherwise null.</summary>
    public string? Pause => accused is { } unit && Environment.TickCount64 < trialBegins
        ? $"{JobProgress.Waiting} a while, since {losses[unit]} silos were lost under \"{plan.NameOf(unit)}\""
        : null;

    /// <summary>The silos that get units. In doubt the coordinator's is spared if it can be, so that it lives to judge.</summary>
    public List<Member> ChooseTakers(List<Member> silos, UnitAllowance[] allowances)
    {
        var others = accused is not null || ledger.IsWary ? silos.FindAll(silo => !IsHome(silo)) : [];
        sparesHome = others.Count > 0 && Array.TrueForAll(allowances, unit => others.Exists(silo => unit.FitsOn(silo.Budget)));
        return sparesHome ? others : silos;
    }

    public bool Spares(Member silo) => sparesHome && IsHome(silo);

    public bool GoesAlone(int unit, Member silo) => losses[unit] > 0 || IsWatched(silo);

    public bool MayStart(int unit, Member silo, SentBatch[] busyWith) =>
        accused is not null ? unit == accused && busyWith.Length == 0 && Environment.TickCount64 >= trialBegins
        : IsWatched(silo) ? busyWith.Length == 0
        : losses[unit] == 0 || !Array.Exists(busyWith, sent => sent.IsSuspect);

    /// <summary>Must end before a batch starts.</summary>
    public Task AnnounceAsync(Batch batch, Member silo)
    {
        trialBatch = batch.Units[0].Unit == accused ? batch.Number : trialBatch;
        return IsHome(silo) ? ledger.NoteAsync(Describe(batch.Units[0].Unit)) : Task.CompletedTask;
    }

    public void Clear(SentBatch answered)
    {
        Array.ForEach(answered.Batch.Units, unit => losses[unit.Unit] = 0);
        (IsHome(answered.Silo) ? ledger.NoteAsync(null) : Task.CompletedTask).Ignore();
        if (accused is { } cleared && losses[cleared] == 0)
        {
            accused = null;
            ledger.AcquitAsync(Describe(cleared)).Ignore();
        }
    }

    /// <summary>Weighs the loss of a silo that gave no notice.</summary>
    /// <exception cref="SilosLostException">A unit is to blame.</exception>
    public void CountLoss(Member silo, List<SentBatch> pending)
    {
        var lost = pending.FindAll(sent => sent.Silo == silo && sent.MayHaveStarted);
        (lost is [{ Batch.Units: [var alone] } only] && (only.Batch.Number == trialBatch || only.ScarceBytes > 0)
            ? ledger.StrikeAsync(Describe(alone.Unit), only.ScarceBytes)
            : ledger.AcquitAsync(wasIdle: lost.Count == 0)).Ignore();
        foreach (var unit in lost.SelectMany(sent => sent.Batch.Units).Select(terms => terms.Unit))
        {
            if (++losses[unit] >= LossLedger.LossesBeforeATrial && (accused ??= unit) == unit)
            {
                trialBegins = Environment.TickCount64 + (long)ledger.PauseAfter(losses[unit]).TotalMilliseconds;
            }
        }
    }

    private bool IsHome(Member silo) => silo.Address.Equals(home);

    private bool IsWatched(Member silo) => ledger.IsWary && IsHome(silo);

    // The size tells a unit from its namesake on the finer mesh of a check.
    private string Describe(int unit) =>
        $"solved the unit \"{plan.NameOf(unit)}\"" + (plan.Solves(unit) ? Invariant($" ({plan.Units[unit].Mesh.CellCount:N0} cells)") : "");
}
