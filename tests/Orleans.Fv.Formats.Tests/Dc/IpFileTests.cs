namespace Orleans.Fv.Formats.Tests;

public class IpFileTests
{
    private const string Ip = "{method: ip, data: d}", Keys = "ax,ay,az,bx,by,bz,mx,my,mz,nx,ny,nz", Array = "1,0,0,0,0,0,2,0,0,3,0,0";

    private const string Potentials = "! UBC simple\n1 0 2 3 0.5 0.01\n1 0 3 4 0.1 0.01\n";

    private static string Bert(string columns, params string[] rows) =>
        $"5\n# x z\n0 0\n1 0\n2 0\n3 0\n4 0\n{rows.Length}\n# a b m n {columns}\n{string.Join('\n', rows)}\n0\n";

    private static string ResInv(string header, string values) => $"line\n1\n1\n1\n0\n{header}\n0 1 9 {values}\n0\n0\n";

    [Theory]
    [InlineData("ip", "", -8, 0.5, "does not give the unit")]
    [InlineData("ip/V/V", "", -8000, 500, "multiplied by 1000")]
    [InlineData("ip/%", "", -80, 5, "multiplied by 10 ")]
    [InlineData("ip/mrad", "", -8, 0.5, "each mrad was taken as 1 mV/V")]
    [InlineData("ip/deg", "", -139.62634, 0.5, "each mrad was taken as 1 mV/V")]
    [InlineData("ip/ms", ", ip-window: 0.5", -16, 1, "window of 0.5 s")]
    [InlineData("ip", ", ip-unit: PFE", -86.956522, 5.907372, "frequency effects")]
    [InlineData("ip/mrad", ", ip-unit: mV/V", -8, 0.5, "but the survey's 'ip-unit' says mV/V")]
    public void Each_unit_is_converted_with_its_sign_and_is_told(string name, string keys, double value, double std, string told)
    {
        // The current's first electrode is remote, which changes the sign of the resistance alone.
        var job = new IpJob($"{{method: ip, data: d{keys}}}", Bert($"r {name} iperr", "0 1 3 4 2 -8 0.5"));

        Assert.Equal((value, std, -2), (job.Column("value")[0], job.Column("std")[0], job.Column("resistance")[0]));
        Assert.Contains(told, job.Warnings);
    }

    [Theory]
    [InlineData("ip/ms", "", "'ip-window: 0.8'"), InlineData("ip/ms", ", ip-window: 800", "Give seconds")]
    [InlineData("ip", ", ip-window: 1", "'ip-unit: ms'"), InlineData("ip", ", ip-unit: volts", "one of the units mV/V")]
    public void A_unit_that_cannot_be_converted_is_refused(string name, string keys, string remedy) =>
        Assert.Contains(remedy, new IpJob($"{{method: ip, data: d{keys}}}", Bert($"r {name}", "2 1 3 4 2 8")).Error);

    [Theory]
    [InlineData("1\nChargeability\nmsec\n0.1,0.5", "6", 12), InlineData("11\nChargeability\nmV/V\n2,0.01,0.1,0.3,1,1", "10 2", 4)]
    [InlineData("11\nChargeability\nmsec\n2,0.01,0.1,0.3,1,1", "1 1", 5), InlineData("1\nPFE\n%\n0.1,1", "25", 200)]
    public void Res2DInv_gives_its_unit_and_its_windows(string header, string values, double expected) =>
        Assert.Equal([expected], new IpJob(Ip, ResInv(header, values)).Column("value"));

    [Theory]
    [InlineData(
        "Sting\nUnit: meter\n1,U,20200201,10:00,-2.0,4,50,75.4,DD,0,1,0,2,1,0,4,1,0,6,1,0,IP:,100,1000,.001,0,0,0,0,.002,.003,Ch=1\n", 5)]
    [InlineData("- IP_WindowSecList: 0.01 0.1 0.3\nA(x)\tB(x)\tM(x)\tN(x)\tR(Ohm)\tIP #1(mV/V)\tIP #2(mV/V)\n1\t0\t2\t3\t2\t10\t2\n", 4)]
    [InlineData("Spa.1,Spa.2,Spa.3,Spa.4,M,Vp,In,TM1\n1,0,2,3,3.5,100,50,40\n", 3.5)]
    public void An_instrument_gives_the_mean_over_its_window(string text, double expected)
    {
        var job = new IpJob(Ip, text);

        Assert.Equal([expected], job.Column("value"));
        Assert.Contains("less than that at its first instant", job.Warnings);
    }

    [Fact]
    public void A_protocol_gives_its_phase_to_a_job_that_wants_one()
    {
        var job = new IpJob(
            "{method: dc, data: d, electrodes: e}, {method: ip, edit: [flip: all]}", "1\n1 3 4 2 1 2.0 -7.5\n", "x\n0\n1\n2\n3\n");

        Assert.Equal([7.5], job.Column("value"));
    }

    [Theory]
    [InlineData($"{Keys},value,std\n{Array},12,0.5\n", ""), InlineData($"{Keys},value,ip,ip_std,ip_unit\n{Array},3,12,0.5,mV/V\n", "")]
    [InlineData($"{Keys},value,std\n{Array},12,0.5\n", ", elevation: relative")]
    [InlineData($"{Keys},value,std\nm,m,m,m,m,m,m,m,m,m,m,m,mV/V,mV/V\n{Array},12,0.5\n", "")]
    [InlineData("a,b,m,n,value,std\n2,1,3,4,12,0.5\n", ", electrodes: e")]
    [InlineData("A,B,M,N,eta,sd\n1,0,2,3,12,0.5\n", ", columns: {ax: A, bx: B, mx: M, nx: N, value: {column: eta, unit: mV/V}, std: sd}")]
    [InlineData("! UBC simple, in mV/V\nIPTYPE=1\n1 0 2 3 12 0.5\n", "")]
    public void Values_in_millivolts_per_volt_are_read_without_a_word(string text, string keys)
    {
        var job = new IpJob($"{{method: ip, data: d{keys}}}", text, "x\n0\n1\n2\n3\n") { Kind = JobKind.Inversion };
        var survey = job.Simulated[0];

        Assert.Equal(
            (true, 12, 0.5, ""), (survey.IsPolarised, survey.Observed!.Values[0], survey.Observed.StandardDeviations[0], job.Warnings));
    }

    [Fact]
    public void Secondary_potentials_are_divided_by_the_dc_values_of_their_arrays()
    {
        // M and N are exchanged in the first row, the second is a reciprocal, and the third has no dc value.
        const string Secondary = "IPTYPE=2\n1 0 3 2 -0.01 0.001\n3 4 1 0 -0.003 0.001\n1 0 4 5 0.001 0.001\n";
        var job = new IpJob("{method: ip, data: d}, {method: dc, data: e}", Secondary, Potentials) { Kind = JobKind.Inversion };

        Assert.Equal([20, -30], job.Simulated[0].Observed!.Values);
        Assert.Equal([2, 10], job.Simulated[0].Observed!.StandardDeviations);
        Assert.Contains("no dc value to be divided by", job.Warnings);
        Assert.Contains("'{method: dc, data: FILE}'", (job with { Surveys = Ip }).Error);
    }

    [Fact]
    public void An_ip_survey_without_data_takes_the_readings_that_the_dc_survey_keeps()
    {
        var job = new IpJob(
            "{method: dc, data: d, epoch: May, edit: [drop: negative], errors: {relative: 0.1}}, " +
                "{method: ip, errors: {relative: 0.1, floor: 1}}",
            Bert("r ip/mV/V", "2 1 3 4 2 10", "2 1 4 5 -1 20", "3 2 4 5 2 -30"))
        { Kind = JobKind.Inversion };
        var ip = job.Simulated[1];

        Assert.Equal([10, -30], ip.Observed!.Values);
        Assert.Equal([2, 4], ip.Observed.StandardDeviations);
        Assert.Equal("May", ip.Epoch);
        Assert.Contains("neither 'data' nor 'array'", new IpJob("{method: ip}", "").Error);
    }

    [Fact]
    public void Reciprocal_chargeabilities_are_averaged_whatever_the_order_of_their_electrodes()
    {
        var job = new IpJob(
            "{method: dc, data: d, errors: reciprocal}, {method: ip, errors: reciprocal}",
            Bert("r ip/mV/V", "2 1 3 4 2 10", "4 3 2 1 -2.1 11", "2 1 4 5 1 0.5", "4 5 2 1 1.1 -0.3", "3 2 4 5 2 30", "4 5 3 2 2.1 32",
                "1 4 2 3 5 8", "2 3 1 4 9 8"));

        Assert.Equal([10.5, 0.1, 31], job.Column("value"));
        Assert.Contains(" mV/V + ", job.Load().Tables[1].ErrorFit!.Sentences);
    }

    [Theory]
    [InlineData(0.012, "'ip-unit: V/V'"), InlineData(1200, "1000 mV/V or more"), InlineData(-12, "'edit: [flip: all]'")]
    public void Unlikely_chargeabilities_get_a_hint(double value, string hint)
    {
        var warning = Assert.Single(new IpJob(Ip, $"{Keys},value\n{Array},{Numbers.Format(value)}\n").Load().Warnings);

        Assert.Contains(hint, warning);
    }

    [Fact]
    public void Resistances_do_not_pass_for_chargeabilities()
    {
        var rows = Enumerable.Range(1, 12).Select(n => $"0,0,0,,,,{n * n},0,0,,,,{Numbers.Format(500.0 / n / n)}\n");

        Assert.Contains("fall with distance as potentials do", new IpJob(Ip, $"{Keys},value\n{string.Concat(rows)}").Warnings);
        Assert.Contains("has no IP values", new IpJob(Ip, Bert("r", "2 1 3 4 2")) { Kind = JobKind.Inversion }.Error);
    }

    [Fact]
    public void Measured_ip_values_are_not_among_the_predictions_of_dc()
    {
        var job = new IpJob("{method: dc, data: d}", $"{Keys},value,ip,note\n{Array},3,12,wet\n");

        Assert.Equal(["1,,wet,12"], job.Results("value", "ip", "note", "ip_observed"));
        Assert.StartsWith($"{Keys},value,ip,note,apparent_resistivity\n", job.Results(keepsReleasedColumns: true));
    }

    [Fact]
    public void Each_method_takes_its_own_rows_of_the_results_of_both()
    {
        var forward = new IpJob(
            "{method: dc, data: d, errors: {floor: 0.1}}, {method: ip, errors: {floor: 0.5}}", Bert("r ip", "2 1 3 4 2 10"));
        var inverse = new IpJob("{method: dc, data: d}, {method: ip, data: d}", forward.Results(false)) { Kind = JobKind.Inversion };

        Assert.Equal(
            [(1, 0.1), (2, 0.5)], inverse.Simulated.Select(one => (one.Observed!.Values.Single(), one.Observed.StandardDeviations[0])));
    }

    [Theory, InlineData("bert"), InlineData("res2dinv"), InlineData("ubc")]
    public void A_converted_file_keeps_its_ip_values_and_their_unit(string format)
    {
        var table = new IpJob("{method: dc, data: d}", Bert("r err ip/mrad iperr", "2 1 3 4 2 0.1 -8 0.5")).Load().Tables[0].Table;
        var (output, bytes) = (new DataOutput("out.dat", []), new MemoryStream());
        DataFormats.All.Single(one => one.Writer?.Name == format).Writer!.Write(output, table);
        output.Files.Last().Write(bytes);
        var again = new IpJob(Ip, System.Text.Encoding.UTF8.GetString(bytes.ToArray()));

        Assert.Equal((-8, 0.5), (again.Column("value")[0], again.Column("std")[0]));
        Assert.Contains("phases in mrad", again.Warnings);
    }
}
