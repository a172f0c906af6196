using System.Collections.Immutable;
using Orleans.Fv.Inversion;

namespace Orleans.Fv.Cli.Tests;

public sealed class DisplayTests
{
    [Theory]
    [InlineData("8GB", 8_000_000_000)]
    [InlineData("1.5 g", 1_500_000_000L)]
    [InlineData("512MiB", 512L << 20)]
    [InlineData("8", null)]
    [InlineData("-1GB", null)]
    [InlineData("8 gallons", null)]
    [InlineData("1e30TB", null)]
    public void A_memory_size_needs_a_positive_number_and_a_unit(string text, long? bytes) => Assert.Equal(bytes, ByteSize.Parse(text));

    [Fact]
    public void A_log_gets_every_iteration_once_and_other_news_only_after_a_pause()
    {
        var (log, clock) = (new StringWriter { NewLine = "\n" }, new ManualClock());
        var lines = new ProgressLines(log, clock);
        ImmutableArray<IterationRecord> iterations = [new(0, 8.5, 0, 0, 0, 0), new(1, 2.25, 40, 3, 0.5, 6)];
        lines.Report(new("solving", 0, 4, []));
        lines.Report(new("solving", 1, 4, []));
        lines.Report(new("solving", 2, 4, iterations));
        clock.Seconds = 6;
        lines.Report(new("solving", 3, 4, iterations));
        Assert.Equal(
            "solving: 0 of 4 units\nstart: RMS 8.500\niteration 1: RMS 2.250, trade-off 40, step 0.5\nsolving: 3 of 4 units\n",
            log.ToString());
    }

    private sealed class ManualClock : TimeProvider
    {
        public long Seconds { get; set; }

        public override long TimestampFrequency => 1;

        public override long GetTimestamp() => Seconds;
    }
}
