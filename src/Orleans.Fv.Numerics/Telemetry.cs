using System.Diagnostics;
using System.Diagnostics.Metrics;

namespace Orleans.Fv.Numerics;

/// <summary>The product's spans and metrics. They cost next to nothing while nobody listens.</summary>
internal static class Telemetry
{
    public const string Name = "Orleans.Fv";

    public static ActivitySource Spans { get; } = new(Name);

    public static Meter Meter { get; } = new(Name);

    public static Counter<long> Solves { get; } = Meter.CreateCounter<long>("fv.solves");

    public static Counter<long> SolverIterations { get; } = Meter.CreateCounter<long>("fv.solver.iterations");

    public static Counter<long> InversionIterations { get; } = Meter.CreateCounter<long>("fv.inversion.iterations");

    public static Gauge<double> Rms { get; } = Meter.CreateGauge<double>("fv.inversion.rms");

    public static Gauge<long> Memory { get; } = Meter.CreateGauge<long>("fv.memory", "By");

    public static Counter<long> Evictions { get; } = Meter.CreateCounter<long>("fv.evictions");

    public static Counter<long> Retries { get; } = Meter.CreateCounter<long>("fv.retries");

    public static Counter<long> BytesMoved { get; } = Meter.CreateCounter<long>("fv.moved", "By");
}
