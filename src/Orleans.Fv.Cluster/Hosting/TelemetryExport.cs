using System.Runtime.CompilerServices;
using OpenTelemetry;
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

    private static bool IsWanted(string signal)
    {
        static string? Variable(string name) => Environment.GetEnvironmentVariable($"OTEL_{name}") is { Length: > 0 } value ? value : null;
        return (Variable("EXPORTER_OTLP_ENDPOINT") ?? Variable($"EXPORTER_OTLP_{signal}_ENDPOINT")) is not null &&
            Variable($"{signal}_EXPORTER") != "none";
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private void Start()
    {
        var resource = ResourceBuilder.CreateEmpty().AddService("fv").AddTelemetrySdk().AddEnvironmentVariableDetector();
        if (IsWanted("TRACES"))
        {
            providers.Add(
                Sdk.CreateTracerProviderBuilder().SetResourceBuilder(resource).AddSource(Telemetry.Name).AddOtlpExporter().Build());
        }

        if (IsWanted("METRICS"))
        {
            providers.Add(Sdk.CreateMeterProviderBuilder().SetResourceBuilder(resource).AddMeter(Telemetry.Name).AddOtlpExporter().Build());
        }
    }
}
