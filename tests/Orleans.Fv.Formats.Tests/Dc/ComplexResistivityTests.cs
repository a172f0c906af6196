namespace Orleans.Fv.Formats.Tests;

public class ComplexResistivityTests
{
    private const string Places = "x\n0\n1\n2\n3\n4\n", Errors = "errors: {relative: 0.1}, phase-errors: {floor: 2}";

    private const string Spectrum = "a,b,m,n,frequency,value,phase\n2,1,3,4,10,5,30\n2,1,3,4,0.5,6,20\n2,1,4,5,10,2,-4\n";

    private static IpJob Job(string keys, string data = Spectrum, JobKind kind = JobKind.Inversion) =>
        new($"{{method: dc, data: d, electrodes: e, {keys}}}", data, Places) { Kind = kind };

    [Fact]
    public void Each_frequency_of_an_inversion_is_an_epoch_and_the_results_keep_the_order_of_the_rows()
    {
        var job = Job(Errors);

        Assert.Equal(
            ["0.5Hz False 6", "10Hz False 5 2", "0.5Hz True 20", "10Hz True 30 -4"],
            job.Simulated.Select(one => $"{one.Epoch} {one.IsPolarised} {string.Join(' ', one.Observed!.Values)}"));
        Assert.Equal(
            ["10,2,0.5,5,2,12.5", "0.5,1,0.6000000000000001,4,2,8", "10,3,0.2,6,2,5"],
            job.Results("frequency", "value", "std", "phase", "phase_std", "phase_misfit"));
        Assert.DoesNotContain("duplicates", job.Warnings);
    }

    [Fact]
    public void The_results_of_a_forward_run_are_inverted_as_they_are()
    {
        var forward = new IpJob(
            $"{{method: dc, electrodes: [[0, 0, 0], [1, 0, 0]], array: pole-pole, levels: 1, frequency: [1, 8], {Errors}}}", "");
        var inverse = new IpJob("{method: dc, data: d}", forward.Results(false)) { Kind = JobKind.Inversion };

        Assert.Equal([[1, 8], [1, 8]], forward.Simulated.Select(one => one.Frequencies.ToArray()));
        Assert.Equal(
            [(1, 0.1), (2, 0.2), (3, 2), (4, 2)],
            inverse.Simulated.Select(one => (one.Observed!.Values.Single(), one.Observed.StandardDeviations[0])));
    }

    [Fact]
    public void Columns_of_frequencies_and_phases_are_only_carried_until_the_job_speaks_of_dispersion()
    {
        var job = Job("errors: {relative: 0.1}", kind: JobKind.Forward);

        Assert.Empty(Assert.Single(job.Simulated).Frequencies);
        Assert.Equal(["30", "20", "-4"], job.Results("phase"));
        Assert.Contains("'complex: true'", job.Warnings);
        Assert.Equal(["4", "5", "6"], (job with { Material = "resistivity: 9, chargeability: 0.1, time-constant: 1" }).Results("phase"));
    }

    [Theory]
    [InlineData("a,b,m,n,value,ip\n2,1,3,4,5,9\n", "frequency: 2", 9, "taken as mrad")]
    [InlineData("a,b,m,n,amplitude,phase\n2,1,3,4,5,-0.9\n", "frequency: 2, ip-unit: deg, edit: [conjugate: all]", 15.707963, "in deg")]
    [InlineData("a,b,m,n,R,phi,f\n2,1,3,4,5,0.009,2\n", "columns: {value: R, phase: {column: phi, unit: rad}, frequency: f}", 9, "in rad")]
    [InlineData("a,b,m,n,amplitude,phase\n,,,,ohm,rad\n2,1,3,4,5,0.009\n", "frequency: 2", 9, "in rad")]
    public void Phases_become_milliradians(string data, string keys, double phase, string told)
    {
        var job = Job($"{keys}, {Errors}", data);

        Assert.Equal((5, 2, phase), (job.Simulated[0].Observed!.Values[0], job.Simulated[1].Frequencies[0], job.Column("value")[0]));
        Assert.Null(job.Simulated[1].Epoch);
        Assert.Contains(told, job.Warnings);
    }

    [Fact]
    public void Reciprocals_pair_within_a_frequency_and_their_phases_are_averaged_too()
    {
        var job = Job(
            "errors: reciprocal, phase-errors: reciprocal",
            "a,b,m,n,frequency,value,phase\n2,1,3,4,1,5,10\n2,1,3,4,2,5,20\n2,1,3,4,3,5,30\n" +
                "4,3,2,1,3,-5.1,33\n4,3,2,1,2,-5.1,22\n4,3,2,1,1,-5.1,11\n",
            JobKind.Forward);

        Assert.Equal([10.5, 21, 31.5], job.Column("value"));
        Assert.Equal(Math.Sqrt((1 + 4 + 9) / 3.0) / 21, job.Load().Tables[1].Errors!.Relative, 1e-9);
    }

    [Theory]
    [InlineData("complex: true, errors: {floor: 1}", Spectrum, "'phase-errors: {relative: 0.05, floor: 1}'")]
    [InlineData($"frequency: 1, {Errors}", Spectrum, "has a column of that name")]
    [InlineData($"frequency: [1, 2], {Errors}", "a,b,m,n,value,phase\n2,1,3,4,5,9\n", "Give its one frequency")]
    [InlineData(Errors, "a,b,m,n,value,phase\n2,1,3,4,5,9\n", "'frequency: 1'")]
    [InlineData($"frequency: 1, {Errors}", "a,b,m,n,value\n2,1,3,4,5\n", "no phases")]
    [InlineData($"frequency: 1, {Errors}", "a,b,m,n,value,ip,ip_unit\n2,1,3,4,5,9,mV/V\n", "'method: ip'")]
    [InlineData(Errors, "a,b,m,n,frequency,value,phase\n2,1,3,4,0,5,9\n", "line 2: frequency is 0")]
    public void What_is_missing_is_named(string keys, string data, string remedy) => Assert.Contains(remedy, Job(keys, data).Error);
}
