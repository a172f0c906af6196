using System.Runtime.CompilerServices;
using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.DependencyInjection;
using OpenTelemetry;
using OpenTelemetry.Exporter;
using OpenTelemetry.Metrics;
using OpenTelemetry.Resources;
using OpenTelemetry.Trace;
using Orleans.Fv.Numerics;

namespace Orleans.Fv.Cluster;

/// <summary>Sends spans and metrics by OTLP, if the standard environment variables name an endpoint for them.</summary>
internal sealed class TelemetryExport : IDisposable
{
    private readonly List<IDisposable> providers = [];

    public TelemetryExport()
    {
        // OpenTelemetry is not even loaded otherwise.
        if (IsWanted("TRACES") || IsWanted("METRICS"))
        {
            Start();
        }
    }

    /// <summary>Sends what is left.</summary>
    public void Dispose() => providers.ForEach(provider => provider.Dispose());

    private static string? Variable(string name) =>
        Environment.GetEnvironmentVariable($"OTEL_{name}") is { Length: > 0 } text ? text : null;

    private static bool IsWanted(string signal) =>
        (Variable("EXPORTER_OTLP_ENDPOINT") ?? Variable($"EXPORTER_OTLP_{signal}_ENDPOINT")) is not null &&
        Variable($"{signal}_EXPORTER") != "none";

    /// <summary>An exporter that is added for one signal reads only the endpoint of all.</summary>
    private static void UseEndpointOf(string signal, OtlpExporterOptions options)
    {
        if (Variable($"EXPORTER_OTLP_{signal}_ENDPOINT") is { } given)
        {
            options.Endpoint = Uri.TryCreate(given, UriKind.Absolute, out var endpoint) && endpoint.Scheme is "http" or "https"
                ? endpoint
                : throw new InputException($"OTEL_EXPORTER_OTLP_{signal}_ENDPOINT is no URL. Begin it with http:// or https://.");
        }
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private void Start()
    {
        var resource = ResourceBuilder.CreateEmpty().AddService("fv").AddTelemetrySdk().AddEnvironmentVariableDetector();
        if (IsWanted("TRACES"))
        {
            // The exporter would drop a batch at its first failure, as when the collector closes an idle connection just as it is used.
            // Metrics need no second try, since each export repeats their totals.
            IConfiguration settings = new ConfigurationBuilder()
                .AddInMemoryCollection([new("OTEL_DOTNET_EXPERIMENTAL_OTLP_RETRY", "in_memory")]).AddEnvironmentVariables().Build();
            providers.Add(Sdk.CreateTracerProviderBuilder().ConfigureServices(services => services.AddSingleton(settings))
                .SetResourceBuilder(resource).AddSource(Telemetry.Name).AddOtlpExporter(options => UseEndpointOf("TRACES", options))
                .Build());
        }

        if (IsWanted("METRICS"))
        {
            providers.Add(Sdk.CreateMeterProviderBuilder().SetResourceBuilder(resource).AddMeter(Telemetry.Name)
                .AddOtlpExporter(options => UseEndpointOf("METRICS", options)).Build());
        }
    }
}
