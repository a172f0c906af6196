using Orleans.Fv.Jobs;
using Orleans.Fv.Meshes;

namespace Orleans.Fv.Cluster;

/// <summary>All that a run's plan depends on. Every silo derives the plan from this, so they all have the same.</summary>
/// <param name="Job">The job.</param>
/// <param name="ModelMesh">The mesh that a resumed inversion was begun on; else null.</param>
internal sealed record PlanInput(Job Job, Mesh? ModelMesh = null)
{
    /// <summary>Whether the plan is that of an inversion's accurate solves.</summary>
    public bool IsCheck { get; init; }

    /// <summary>If set, the plan has only the units of an inversion's ip rows, in ground at this shift of its polarisation.</summary>
    public double? Shift { get; init; }

    /// <summary>The silos that its units are divided among.</summary>
    public int Silos { get; init; } = 1;

    /// <summary>The threads of each.</summary>
    public int Threads { get; init; } = 1;

    /// <inheritdoc cref="Job.Plan"/>
    public JobPlan Plan() => Silos == 1 ? Whole() : new DividedPlan(Whole(), Silos, Threads).Pieces;

    private JobPlan Whole()
    {
        if (Job is not InversionJob inversion)
        {
            return Job.Plan();
        }

        var planned = Shift is { } shift ? inversion.Shifted(shift) : inversion;
        var plan = IsCheck ? CheckPlan.For(planned, planned.PlanOn(ModelMesh)) : planned.PlanOn(ModelMesh);
        return Shift is null ? plan : plan.Giving(inversion.Voltages!.OfElectrodes);
    }
}
