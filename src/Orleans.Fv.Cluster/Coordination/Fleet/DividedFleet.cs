using Orleans.Fv.Jobs;
using Orleans.Fv.Numerics;

namespace Orleans.Fv.Cluster;

/// <summary>Opens the fleet of a plan's pieces, which were made for so many silos with so many threads each.</summary>
internal delegate Task<UnitFleet> OpenPieces(JobPlan pieces, int silos, int threads, CancellationToken cancellation);

/// <summary>A run's units in the pieces that suit the silos there are. Each division has a fleet of its own.</summary>
/// <param name="whole">The fleet of the undivided plan, which serves while nothing is divided. It is disposed with this.</param>
/// <param name="open">Opens the others.</param>
/// <param name="placement">Knows the silos.</param>
/// <param name="pool">The threads to divide on.</param>
internal sealed class DividedFleet(UnitFleet whole, OpenPieces open, Placement placement, WorkerPool pool) : IAsyncDisposable
{
    private UnitFleet? divided;
    private int dividedFor = 1;

    public UnitFleet Whole => whole;

    public UnitFleet Current => divided ?? whole;

    public DividedPlan Plan { get; private set; } = Undivided(whole);

    /// <summary>Whether the silos have at least doubled since the division, and another would cut some open unit finer.</summary>
    /// <remarks>Ask at any time. It keeps off the pool, whose threads may all be busy with the very units that are too long.</remarks>
    public async Task<bool> IsOutgrownAsync(int[] openUnits, CancellationToken cancellation) =>
        placement.ActiveSilos().Count() is var silos && silos >= 2 * dividedFor &&
        await Task.Run(() => new DividedPlan(whole.Plan, silos, pool.ThreadCount), cancellation) is var finer &&
        Array.Exists(openUnits, unit => finer.Divisions[unit].Pieces.Length > Plan.Divisions[unit].Pieces.Length);

    /// <summary>
    /// Divides anew if silos have joined, or half have gone. New pieces start cold, so the loss of a few silos, which are often
    /// replaced, changes nothing. Call it between rounds.
    /// </summary>
    public async Task FollowSilosAsync(CancellationToken cancellation)
    {
        if (Suits(placement.ActiveSilos().Count()) || await whole.SilosAsync() is not { Length: var silos } budgets || Suits(silos))
        {
            return;
        }

        var threads = budgets.Sum(silo => silo.Threads) / silos;
        var plan = await pool.RunAsync(() => new DividedPlan(whole.Plan, silos, threads), cancellation).WaitAsync(cancellation);
        dividedFor = silos;
        if (plan.Divisions.Select(one => one.Pieces.Length).SequenceEqual(Plan.Divisions.Select(one => one.Pieces.Length)))
        {
            return;
        }

        await CloseDividedAsync();
        try
        {
            (divided, Plan) = (plan.Pieces == whole.Plan ? null : await open(plan.Pieces, silos, threads, cancellation), plan);
        }
        catch (InputException)
        {
            // No silo that is up holds a piece, so the whole units wait for one that does.
        }
    }

    public async ValueTask DisposeAsync()
    {
        await CloseDividedAsync();
        await whole.DisposeAsync();
    }

    private static DividedPlan Undivided(UnitFleet fleet) => new(fleet.Plan, silos: 1, threads: 1);

    private bool Suits(int silos) => silos <= dividedFor && 2 * silos > dividedFor;

    private async Task CloseDividedAsync()
    {
        var closing = divided;
        (divided, Plan) = (null, Undivided(whole));
        await (closing?.DisposeAsync() ?? ValueTask.CompletedTask);
    }
}
