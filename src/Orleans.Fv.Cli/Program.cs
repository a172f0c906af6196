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
    Array.ForEach([.. others, .. JobCommands.Create(), ServeCommand.Create()], root.Add);
}

try
{
    using var telemetry = new TelemetryExport();
    return await Invocation.RunAsync(root, args.Length > 0 ? args : ["--help"]);
}
catch (Exception error)
{
    var (code, message) = Invocation.Explain(error);
    Console.Error.WriteLine(code == ExitCode.Interrupted ? message : $"error: {message}");
    return (int)code;
}
