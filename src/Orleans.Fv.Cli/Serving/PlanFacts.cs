using System.Text.Json.Nodes;
using Orleans.Fv.Formats;

namespace Orleans.Fv.Cli;

/// <summary>What 'fv plan' prints, as JSON. No list is cut short.</summary>
internal static class PlanFacts
{
    public static JsonObject Of(JobKind kind, RunPlan plan) => new()
    {
        ["command"] = kind == JobKind.Inversion ? "invert" : Spelling.Of(kind),
        ["free_cells"] = plan.Model?.FreeCells.Length,
        ["bytes"] = plan.PeakBytes,
        ["seconds"] = Message.Finite(plan.Seconds),
        ["meshes"] = Message.List(plan.Meshes, mesh => new JsonObject { ["type"] = mesh.Kind, ["cells"] = mesh.CellCount }),
        ["units"] = Message.List(plan.Units, Of),
    };

    private static JsonObject Of(PlannedUnit unit) => new()
    {
        ["name"] = unit.Name,
        ["mesh"] = unit.Mesh,
        ["solver"] = unit.Solver is { } solver ? Spelling.Of(solver) : null,
        ["solves"] = unit.Solves,
        ["bytes"] = unit.PeakBytes,
        ["seconds"] = Message.Finite(unit.Seconds),
    };
}
