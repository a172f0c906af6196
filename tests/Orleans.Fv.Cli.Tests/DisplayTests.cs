using System.Collections.Immutable;
using Orleans.Fv.Inversion;

namespace Orleans.Fv.Cli.Tests;

[Quick]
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
    public void An_iteration_of_ip_data_says_so() => Assert.Equal(
        ["ip start: RMS 2.250", "ip iteration 1: RMS 2.250, trade-off 40, step 0.5"],
        Enumerable.Range(0, 2).Select(number => ProgressLines.Describe(new(number, 2.25, 40, 3, 0.5, 6) { IsOfPolarisation = true })));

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

    [Fact]
    public void A_log_tells_the_time_left_with_the_newest_iteration_and_every_minute_while_no_unit_ends()
    {
        var (log, clock) = (new StringWriter { NewLine = "\n" }, new ManualClock());
        var lines = new ProgressLines(log, clock);
        ImmutableArray<IterationRecord> iterations = [new(0, 8.5, 0, 0, 0, 0), new(1, 2.25, 40, 3, 0.5, 6)];
        foreach (var seconds in new[] { 0, 6, 30, 70 })
        {
            clock.Seconds = seconds;
            lines.Report(new("solving", 0, 4, iterations) { SecondsLeft = 130 - seconds });
        }

        Assert.Equal(
            "start: RMS 8.500\niteration 1: RMS 2.250, trade-off 40, step 0.5, about 2 min left\n" +
            "solving: 0 of 4 units, about 2 min left\nsolving: 0 of 4 units, about 60 s left\n",
            log.ToString());
    }

    [Theory]
    [InlineData(0.01, "0.1 s")]
    [InlineData(42.4, "42 s")]
    [InlineData(1000, "17 min")]
    [InlineData(9000, "2.5 h")]
    [InlineData(100_000, "28 h")]
    [InlineData(1_000_000, "12 days")]
    public void A_time_has_the_unit_that_suits_it(double seconds, string text) => Assert.Equal(text, Duration.Format(seconds));

    private sealed class ManualClock : TimeProvider
    {
        public long Seconds { get; set; }

        public override long TimestampFrequency => 1;

        public override long GetTimestamp() => Seconds;
    }
}
