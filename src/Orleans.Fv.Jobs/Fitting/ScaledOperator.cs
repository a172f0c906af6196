using Orleans.Fv.Inversion;
using static System.FormattableString;

namespace Orleans.Fv.Jobs;

/// <summary>
/// A user's operator as the optimisers need it: its parameters count in units of a scale, its answers are checked, and it shares no array
/// with them.
/// </summary>
internal sealed class ScaledOperator(IDataOperator own, double scale, int dataCount) : IForwardOperator
{
    /// <summary>Why the latest model that could not be solved failed. The optimisers only shorten their step.</summary>
    public string? LastFailure { get; private set; }

    public async Task<double[]> PredictAsync(double[] model, CancellationToken cancellation)
    {
        try
        {
            return Checked(await own.PredictAsync(Scaled(model), cancellation), dataCount, nameof(own.PredictAsync), cancellation);
        }
        catch (ComputationException error)
        {
            LastFailure = error.Message;
            throw;
        }
    }

    public async Task<double[]> MultiplyAsync(double[] model, double[] modelVector, CancellationToken cancellation) => Checked(
        await own.MultiplyAsync(Scaled(model), Scaled(modelVector), cancellation), dataCount, nameof(own.MultiplyAsync), cancellation);

    public async Task<double[]> MultiplyTransposedAsync(double[] model, double[] dataVector, CancellationToken cancellation)
    {
        var product = await own.MultiplyTransposedAsync(Scaled(model), [.. dataVector], cancellation);
        return Scaled(Checked(product, model.Length, nameof(own.MultiplyTransposedAsync), cancellation));
    }

    public async Task<(double[] Image, double[] Normal)> MultiplyNormalAsync(
        double[] model, double[] modelVector, double[] weights, CancellationToken cancellation)
    {
        var image = await MultiplyAsync(model, modelVector, cancellation);
        return (image, await MultiplyTransposedAsync(model, image.Times(weights), cancellation));
    }

    /// <summary>The values in the user's unit.</summary>
    public double[] Scaled(double[] parameters) => Array.ConvertAll(parameters, value => scale * value);

    private static double[] Checked(double[]? answer, int length, string method, CancellationToken cancellation)
    {
        // An operator need not look at the token itself.
        cancellation.ThrowIfCancellationRequested();
        if (answer?.Length != length)
        {
            var counted = method == nameof(own.MultiplyTransposedAsync) ? "value of the model" : "observed value";
            throw new InputException($"The operator's {method} gave {answer?.Length ?? 0} values. Give {length}, one for each {counted}.");
        }

        var bad = Array.FindIndex(answer, value => !double.IsFinite(value));
        return bad < 0 ? [.. answer] : throw new ComputationException(
            Invariant($"The operator's {method} gave {answer[bad]} at index {bad}. Give finite values, or set bounds that keep them so."));
    }
}
