using Orleans.Fv.Inversion;

namespace Orleans.Fv.Cluster;

/// <summary>The forward operator of a whole plan, computed by its pieces. It divides them anew only when a model is new anyway.</summary>
internal sealed class DividedOperator(DividedFleet fleet, SolveLog log) : IForwardOperator
{
    private (UnitFleet Fleet, FleetOperator Operator)? current;
    private Basis? latest;

    /// <inheritdoc cref="FleetOperator.Terrain"/>
    public TerrainVector? Terrain { get; set; }

    /// <inheritdoc cref="FleetOperator.Activity"/>
    public string Activity { get; init; } = "solving";

    private FleetOperator Pieces
    {
        get
        {
            current = current?.Fleet == fleet.Current ? current : (fleet.Current, new(fleet.Current, log) { Activity = Activity });
            current.Value.Operator.Terrain = Terrain;
            return current.Value.Operator;
        }
    }

    public async Task<double[]> PredictAsync(double[] model, CancellationToken cancellation)
    {
        await fleet.FollowSilosAsync(cancellation);
        latest = null;
        return fleet.Plan.Join((await BasisAsync(model, cancellation)).Filled);
    }

    public async Task<double[]> DraftAsync(double[] model, CancellationToken cancellation)
    {
        await fleet.FollowSilosAsync(cancellation);
        latest = new(model, await Pieces.DraftAsync(model, cancellation));
        return fleet.Plan.Join(latest.Filled);
    }

    public async Task<double[]> MultiplyAsync(double[] model, double[] modelVector, CancellationToken cancellation)
    {
        var joints = await JointsAsync(model, cancellation);
        var image = await Pieces.MultiplyAsync(model, modelVector, cancellation);
        return joints?.Multiply(image) ?? image;
    }

    public async Task<double[]> MultiplyTransposedAsync(double[] model, double[] dataVector, CancellationToken cancellation)
    {
        var joints = await JointsAsync(model, cancellation);
        return await Pieces.MultiplyTransposedAsync(model, joints?.MultiplyTransposed(dataVector) ?? dataVector, cancellation);
    }

    public async Task<(double[] Image, double[] Normal)> MultiplyNormalAsync(
        double[] model, double[] modelVector, double[] weights, CancellationToken cancellation)
    {
        if (await JointsAsync(model, cancellation) is null)
        {
            return await Pieces.MultiplyNormalAsync(model, modelVector, weights, cancellation);
        }

        // No piece has a whole datum to weigh.
        var image = await MultiplyAsync(model, modelVector, cancellation);
        return (image, await MultiplyTransposedAsync(model, [.. image.Zip(weights, (value, weight) => value * weight)], cancellation));
    }

    /// <summary>Null if no unit has a joint.</summary>
    private async Task<(Func<double[], double[]> Multiply, Func<double[], double[]> MultiplyTransposed)?> JointsAsync(
        double[] model, CancellationToken cancellation)
    {
        // A resumed run asks for products before any prediction.
        if (current is null)
        {
            await fleet.FollowSilosAsync(cancellation);
        }

        if (!fleet.Plan.HasJoints)
        {
            return null;
        }

        var basis = await BasisAsync(model, cancellation);
        return basis.Joints ??= fleet.Plan.Differentiate(basis.Filled);
    }

    private async Task<Basis> BasisAsync(double[] model, CancellationToken cancellation) =>
        latest = latest?.Model == model ? latest : new(model, await Pieces.PredictAsync(model, cancellation));

    /// <summary>The pieces' values for a model.</summary>
    private sealed record Basis(double[] Model, double[] Filled)
    {
        public (Func<double[], double[]> Multiply, Func<double[], double[]> MultiplyTransposed)? Joints { get; set; }
    }
}
