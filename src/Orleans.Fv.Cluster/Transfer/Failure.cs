namespace Orleans.Fv.Cluster;

internal enum FailureKind
{
    Computation = 0,
    Input = 1,
    Cancelled = 2,

    /// <summary>Nothing that the job explains, so another try may succeed.</summary>
    Fault = 3,
}

/// <summary>An exception as plain data, since most exceptions cannot pass between silos.</summary>
/// <param name="Kind">Which exception the caller gets.</param>
/// <param name="Message">For the user.</param>
/// <param name="Trace">Where an unexpected exception came from.</param>
[GenerateSerializer, Immutable, Alias("fv.failure")]
internal sealed record Failure(FailureKind Kind, string Message, string? Trace = null)
{
    /// <param name="error">What was thrown.</param>
    /// <param name="place">What was being done, for a message that does not say so itself.</param>
    public static Failure Of(Exception error, string place) => error switch
    {
        InputException => new(FailureKind.Input, error.Message),
        ComputationException => new(FailureKind.Computation, error.Message, error.InnerException?.Message),
        SilosLostException => new(FailureKind.Computation, error.Message),
        OperationCanceledException => new(FailureKind.Cancelled, "The job was cancelled."),
        OutOfMemoryException =>
            new(FailureKind.Fault, $"{place} ran out of memory. Lower --memory to what is free, or use a coarser mesh."),
        _ => new(FailureKind.Fault, $"{place} failed with {error.GetType().Name}: {error.Message}", error.ToString()),
    };

    public Exception ToException() => Kind switch
    {
        FailureKind.Input => new InputException(Message),
        FailureKind.Cancelled => new OperationCanceledException(Message),
        _ => new ComputationException(Message, Trace is null ? null : new InvalidOperationException(Trace)),
    };
}
