using System.CommandLine;
using Orleans.Fv.Cluster;

namespace Orleans.Fv.Cli;

/// <summary>fv silo.</summary>
internal static class SiloCommand
{
    public static Command Create()
    {
        var listen = new Option<string>("--listen")
        {
            Description = "The address that other machines call, or 'host' for this machine's name. Default: loopback.",
            HelpName = "ADDRESS",
        };
        var port = Port("--port", "The port for other silos. Default: a free one.");
        var gatewayPort = Port("--gateway-port", "The port for clients. Default: a free one.");
        var healthPort = Port("--health-port", "Serve /healthz, /readyz and /metrics on this port.");
        var keep = new Option<TimeSpan?>("--keep")
        {
            Description = $"How long a job is kept after it has ended, such as 12h or 30d. Default: {new QueueRules().Expiry.TotalDays}d.",
            HelpName = "TIME",
            CustomParser = result => Duration.Parse(result.Tokens[0].Value) is { TotalMinutes: >= 1 } time
                ? time
                : JobOptions.Refuse<TimeSpan>(result, "--keep", "a time of a minute or more with its unit, such as 12h or 30d"),
        };
        var insecure = new Option<bool>("--insecure") { Description = "Listen beyond loopback without TLS." };
        var verbose = new Option<bool>("--verbose") { Description = "Log Orleans' own warnings too." };
        var command = new Command("silo", "Run a worker silo of a cluster.\nExample: fv silo --cluster localhost:6379 --memory 8GB")
        {
            JobOptions.Threads, JobOptions.Memory, listen, port, gatewayPort, healthPort, keep, insecure, verbose,
        }.WithCluster();
        command.SetAction(async (parsed, _) =>
        {
            var options = new SiloOptions(ClusterOptions.Require(parsed), JobOptions.Budget(parsed))
            {
                Listen = parsed.GetValue(listen),
                Port = parsed.GetValue(port) ?? 0,
                GatewayPort = parsed.GetValue(gatewayPort) ?? 0,
                HealthPort = parsed.GetValue(healthPort),
                WaivesTls = parsed.GetValue(insecure),
                Rules = parsed.GetValue(keep) is { } expiry ? new() { Expiry = expiry } : new(),
                IsVerbose = parsed.GetValue(verbose),
            };
            using var interruption = new Interruption();
            try
            {
                await WorkerSilo.RunAsync(options, Console.Error, interruption.Token);
            }
            catch (OperationCanceledException) when (interruption.Token.IsCancellationRequested)
            {
                // Stopping is a silo's normal end, even before it has joined.
            }
        });
        return command;
    }

    private static Option<int?> Port(string name, string description) => new(name)
    {
        Description = description,
        HelpName = "N",
        CustomParser = result => int.TryParse(result.Tokens[0].Value, out var port) && port is >= 1 and <= ushort.MaxValue
            ? port
            : JobOptions.Refuse<int>(result, name, $"a port from 1 to {ushort.MaxValue}"),
    };
}
