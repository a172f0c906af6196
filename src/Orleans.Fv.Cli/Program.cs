using System.CommandLine;
using Orleans.Fv;
using Orleans.Fv.Cli;
using Orleans.Fv.Cluster;

var isRun = args is ["forward" or "invert" or "design" or "study", ..];
if (isRun)
{
    EmbeddedRun.Preload();
}

var root = new RootCommand("3D electromagnetic modelling and inversion. To begin: fv init dc demo, then fv invert demo/job.yaml")
{
    RunCommand.Create(JobKind.Forward),
    RunCommand.Create(JobKind.Inversion),
    RunCommand.Create(JobKind.Design),
    RunCommand.Create(JobKind.Study),
};

// Describing the others takes time that a run would wait for.
if (!isRun)
{
    Command[] others = [PlanCommand.Create(), InitCommand.Create(), ConvertCommand.Create(), SchemaCommand.Create(), SiloCommand.Create()];
    Array.ForEach([.. others, .. JobCommands.Create()], root.Add);
}

var parsed = root.Parse(args.Length > 0 ? args : ["--help"], new() { ResponseFileTokenReplacer = null });
if (parsed.Errors.Count > 0 && parsed.Action is not { ClearsParseErrors: true })
{
    var command = parsed.CommandResult.Command == root ? "fv" : $"fv {parsed.CommandResult.Command.Name}";
    return Fail(ExitCode.BadInput, $"{string.Join(' ', parsed.Errors.Select(error => error.Message))} See '{command} --help'.");
}

try
{
    using var telemetry = new TelemetryExport();
    return await parsed.InvokeAsync(new() { EnableDefaultExceptionHandler = false, ProcessTerminationTimeout = null });
}
catch (InputException error)
{
    return Fail(ExitCode.BadInput, error.Message);
}
catch (OperationCanceledException)
{
    Console.Error.WriteLine("Interrupted. The same command resumes the job.");
    return (int)ExitCode.Interrupted;
}
catch (Exception error) when (error is ComputationException or IOException or UnauthorizedAccessException)
{
    return Fail(ExitCode.Failed, error.Message);
}
catch (OutOfMemoryException)
{
    return Fail(ExitCode.Failed, "the memory ran out. Lower --memory so that less is kept at a time, or use a coarser mesh.");
}
catch (Exception error)
{
    return Fail(ExitCode.Failed, $"this is a fault in fv; please report it with the job and these lines.\n{error}");
}

static int Fail(ExitCode code, string message)
{
    Console.Error.WriteLine($"error: {message}");
    return (int)code;
}
