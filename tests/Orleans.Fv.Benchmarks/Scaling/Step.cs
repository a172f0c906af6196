using System.Text.Json.Serialization;
using Orleans.Fv.Inversion;

namespace Orleans.Fv.Benchmarks;

[JsonConverter(typeof(JsonStringEnumConverter<StepKind>))]
internal enum StepKind
{
    Predict,
    Multiply,
    MultiplyTransposed,
    MultiplyNormal,

    /// <summary>The optimiser's arithmetic after its last question.</summary>
    End,
}

/// <summary>The steps of one inversion, as one silo has its units, and as many silos divide them.</summary>
internal sealed record Recording(Step[] Whole, Step[] Divided);

/// <summary>One question of an optimiser, as it was measured on one thread.</summary>
/// <param name="Kind">What was asked.</param>
/// <param name="IsNewModel">Whether the model differs from that of the step before.</param>
/// <param name="OwnSeconds">The optimiser's arithmetic before it.</param>
/// <param name="UnitSeconds">The work of each unit for it; empty at the end.</param>
internal sealed record Step(StepKind Kind, bool IsNewModel, double OwnSeconds, double[] UnitSeconds)
{
    public Step Stretched(double factor) =>
        this with { OwnSeconds = factor * OwnSeconds, UnitSeconds = Array.ConvertAll(UnitSeconds, seconds => factor * seconds) };

    public static Task AskAsync(StepKind kind, IForwardOperator on, double[] model, double[] direction, double[] weights) => kind switch
    {
        StepKind.Predict => on.PredictAsync(model, default),
        StepKind.Multiply => on.MultiplyAsync(model, direction, default),
        StepKind.MultiplyTransposed => on.MultiplyTransposedAsync(model, weights, default),
        StepKind.MultiplyNormal => on.MultiplyNormalAsync(model, direction, weights, default),
        _ => Task.CompletedTask,
    };
}
