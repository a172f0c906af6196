namespace Orleans.Fv.Cluster;

/// <summary>What a <see cref="ForwardOperator"/> asks: the data; with a direction J·v; with weights Jᵀ·w.</summary>
/// <param name="Job">The encoded job, or nothing if the coordinator is believed to have it.</param>
/// <param name="Model">The parameters.</param>
/// <param name="Direction">v.</param>
/// <param name="Weights">w.</param>
internal sealed record OperatorRequest(byte[] Job, double[] Model, double[]? Direction, double[]? Weights);

internal sealed record OperatorReply(double[] Values);

/// <summary>A coordinator's side of a <see cref="ForwardOperator"/>. It holds nothing that the next request cannot rebuild.</summary>
internal sealed class OperatorSession(JobExecutor executor, StateCodec codec) : IAsyncDisposable
{
    private DividedFleet? fleet;
    private DividedOperator? forward;

    /// <exception cref="OperationCanceledException">The request has to be sent again, with its job.</exception>
    public async Task<byte[]> AnswerAsync(string id, byte[] encodedRequest, CancellationToken cancellation)
    {
        var (job, model, direction, weights) = codec.Decode<OperatorRequest>(encodedRequest);
        fleet ??= job.Length > 0 ? await executor.OpenAsync(id, job, cancellation) : throw new OperationCanceledException();
        forward ??= new(fleet, new());
        return codec.Encode(new OperatorReply(await (
            direction is not null ? forward.MultiplyAsync(model, direction, cancellation)
            : weights is not null ? forward.MultiplyTransposedAsync(model, weights, cancellation)
            : forward.PredictAsync(model, cancellation))));
    }

    public ValueTask DisposeAsync() => fleet?.DisposeAsync() ?? ValueTask.CompletedTask;
}
