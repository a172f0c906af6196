using System.CommandLine;

namespace Orleans.Fv.Cli;

/// <summary>Runs a command line, and says what any failure means to the user.</summary>
internal static class Invocation
{
    /// <exception cref="InputException">The arguments are wrong.</exception>
    public static Task<int> RunAsync(RootCommand root, string[] arguments, CancellationToken cancellation = default)
    {
        var parsed = root.Parse(arguments, new() { ResponseFileTokenReplacer = null });
        if (parsed.Errors.Count > 0 && parsed.Action is not { ClearsParseErrors: true })
        {
            var command = parsed.CommandResult.Command is { Hidden: false } named && named != root ? $"fv {named.Name}" : "fv";
            throw new InputException($"{string.Join(' ', parsed.Errors.Select(error => error.Message))} See '{command} --help'.");
        }

        return parsed.InvokeAsync(new() { EnableDefaultExceptionHandler = false, ProcessTerminationTimeout = null }, cancellation);
    }

    public static (ExitCode Code, string Message) Explain(Exception error) => error switch
    {
        InputException => (ExitCode.BadInput, error.Message),
        OperationCanceledException => (ExitCode.Interrupted, "Interrupted. The same command resumes the job."),
        ComputationException or IOException or UnauthorizedAccessException => (ExitCode.Failed, error.Message),
        OutOfMemoryException =>
            (ExitCode.Failed, "the memory ran out. Lower --memory so that less is kept at a time, or use a coarser mesh."),
        _ => (ExitCode.Failed, $"this is a fault in fv; please report it with the job and these lines.\n{error}"),
    };
}
