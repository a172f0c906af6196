using Microsoft.Extensions.Logging;

namespace Orleans.Fv.Cluster;

/// <summary>Writes a line for each event. Orleans' own many warnings about a lost silo appear only on request.</summary>
internal sealed class SiloLog(TextWriter output, Func<string, string> redact, bool isVerbose) : ILoggerFactory
{
    public ILogger CreateLogger(string categoryName) => new Logger(
        this, categoryName.StartsWith("Orleans.Fv", StringComparison.Ordinal)
            ? LogLevel.Information
            : isVerbose ? LogLevel.Warning : LogLevel.Critical);

    public void AddProvider(ILoggerProvider provider)
    {
    }

    public void Dispose() => output.Flush();

    private void Write(string line) => output.WriteLine($"{DateTime.UtcNow:yyyy-MM-ddTHH:mm:ss.fZ} {redact(line).ReplaceLineEndings(" ")}");

    private sealed class Logger(SiloLog log, LogLevel least) : ILogger
    {
        public IDisposable? BeginScope<TState>(TState state)
            where TState : notnull => null;

        public bool IsEnabled(LogLevel logLevel) => logLevel >= least;

        public void Log<TState>(
            LogLevel logLevel, EventId eventId, TState state, Exception? exception, Func<TState, Exception?, string> formatter)
        {
            if (IsEnabled(logLevel))
            {
                log.Write(
                    $"{(logLevel > LogLevel.Information ? "warning: " : "")}{formatter(state, exception)} {exception?.Message}".TrimEnd());
            }
        }
    }
}
