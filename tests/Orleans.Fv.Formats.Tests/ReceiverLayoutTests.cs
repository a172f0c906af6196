using Orleans.Fv.Physics;

namespace Orleans.Fv.Formats.Tests;

/// <summary>Directions, wires and a transient's system in a survey without a table.</summary>
public sealed class ReceiverLayoutTests : IDisposable
{
    private const string Job = """
        model: {layers: [{top: 0, resistivity: 40}]}
        survey:
          method: tdem
          sources: [{name: loop, type: wire, path: [[0, 0, 0], [30, 0, 0], [0, 20, 0], [0, 0, 0]]}]
          wires: [{name: 12, path: [[200, 0, 0], [400, 10, 0]]}]
          times: [-2e-5, 0, 3e-4]
          receivers: [loop, [7, 8, 9], 12]
          components: [voltage, {component: dbdt, azimuth: 37, dip: 4}, bz]
          waveform: {time: [-3e-3, -1e-4, 0], current: [0, 1, 0], base-frequency: 25, bipolar: true}
          filters: [{cutoff: 3e5, order: 2}, {cutoff: 4.5e5}]
        """;

    private readonly JobFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void Points_take_the_point_components_and_names_the_voltage()
    {
        var survey = Read(Job);

        Assert.Equal([-2e-5, 0, 3e-4], survey.Data.Take(3).Select(datum => datum.Time));
        Assert.Equal(
            [
                new(0, 0, new(7, 8, 9), TdemComponent.Dbdt) { Azimuth = 37, Dip = 4 },
                new(0, 0, new(7, 8, 9), TdemComponent.Bz),
                new(0, 0, default, TdemComponent.Voltage) { Wire = 1 },
                new(0, 0, default, TdemComponent.Voltage) { Wire = 0 },
            ],
            survey.Data.Where(datum => datum.Time == 0));
        Assert.Equal(["12", "loop"], survey.Wires.Select(wire => wire.Name));
    }

    [Fact]
    public void Numbers_are_a_point_unless_a_voltage_is_asked_for()
    {
        var job = Job.Replace("[loop, [7, 8, 9], 12]", "[12, 12, 12]").Replace("{component: dbdt, azimuth: 37, dip: 4}, ", "");

        Assert.Equal(new(12, 12, 12), Read(job.Replace("voltage, bz", "bz")).Data[0].At);
        Assert.Equal(9, Read(job.Replace("voltage, bz", "voltage")).Data.Length);
    }

    [Theory]
    [InlineData("base-frequency: 25, bipolar: true", 0.04, true)]
    [InlineData("period: 0.02", 0.02, false)]
    [InlineData("bipolar: false", null, false)]
    public void A_waveform_may_repeat(string keys, double? period, bool isBipolar)
    {
        var survey = Read(Job.Replace("base-frequency: 25, bipolar: true", keys));

        Assert.Equal((period, isBipolar), (survey.Period, survey.IsBipolar));
    }

    [Fact]
    public void A_filter_is_of_the_first_order_unless_it_says_otherwise() =>
        Assert.Equal<LowPassFilter>([new(3e5, 2), new(4.5e5, 1)], Read(Job).Filters);

    [Theory]
    [InlineData("[loop, [7", "[lop, [7", "line 7: receiver is 'lop', which is not known. Did you mean 'loop'?")]
    [InlineData("voltage, ", "", "line 7: survey.receivers names the wire 'loop', but no component is measured along a wire.")]
    [InlineData("[loop, [7, 8, 9], 12]", "[[7, 8, 9]]", "line 7: survey.receivers names no wire for voltage. Add the name")]
    [InlineData("[7, 8, 9], ", "", "line 7: survey.receivers has no point for dbdt. Add one")]
    [InlineData(", {component: dbdt, azimuth: 37, dip: 4}, bz", "", "line 7: survey.receivers has points, but no component is measured")]
    [InlineData("bz]", "b]", "line 8: survey.components has b, which needs a direction. Give azimuth")]
    [InlineData("azimuth: 37, ", "", "line 8: survey.components has no 'azimuth'.")]
    [InlineData("dip: 4", "dip: 94", "line 8: dip is 94. Give degrees below the horizontal")]
    [InlineData("t: dbdt", "t: hx", "line 8: survey.components.azimuth does not turn hx. Remove it, or write the component as 'h'.")]
    [InlineData("base-frequency: 25, ", "", "line 9: survey.waveform.bipolar is true, but the waveform does not repeat. Add")]
    [InlineData("y: 25", "y: 25, period: 0.04", "line 9: survey.waveform has both 'period' and 'base-frequency'. Keep one.")]
    [InlineData("y: 25", "y: 0", "line 9: survey.waveform.base-frequency is 0. Give a value above zero.")]
    [InlineData("order: 2", "order: 9", "line 10: survey.filters.order is '9'. Give a whole number from 1 to 8.")]
    [InlineData("4.5e5", "-1", "line 10: survey.filters.cutoff is -1. Give a value above zero.")]
    public void A_mistake_is_named_with_its_line(string old, string replacement, string expected) =>
        Assert.StartsWith($"job.yaml {expected}", folder.With("job.yaml", Job.Replace(old, replacement)).ForwardError());

    private TdemSurvey Read(string job) => folder.With("job.yaml", job).Load(JobKind.Forward).Only<TdemSurvey>();
}
