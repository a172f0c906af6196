namespace Orleans.Fv.Formats.Tests;

public sealed class InstrumentTests
{
    private const string ProsysII = """
        ,El-array,Spa.1,Spa.2,Spa.3,Spa.4,Rho ,Dev., M  ,Vp  ,In  ,Spa.5,Spa.6,Spa.7,Spa.8,M1 ,Overload,Date
        ,Dipole Dipole,0.00,2.00,4.00,6.00,75.40,0.4,3.50,-100.000,50.00,1,1,1,1,4.1,0,1/2/2020 10:00
        ,Pole Dipole,0.00,9999999,2.00,4.00,25.13,0.4,3.00,50.000,50.00,1,1,1,1,4.1,0,1/2/2020 10:01
        ,Pole Dipole,0.00,9999999,4.00,6.00,25.13,0.4,3.00,15000,50.00,1,1,1,1,4.1,1,1/2/2020 10:02

        """;

    private const string ProsysIII = """
        El-array;xA (m);xB (m);xM (m);xN (m);Rho (Ohm.m);Dev. Rho (%);M (mV/V);VMN (V);IAB (mA);yA (m);yB (m);yM (m);yN (m)
        Mixed / non conventional;0;2;4;6;75,4;0,4;3,5;-0,1;50;1;1;1;1

        """;

    private const string Spaced = "El-array Spa.1 Spa.2 Spa.3 Spa.4 Rho Dev. M Vp In Spa.5 Spa.6 Spa.7 Spa.8 Date\n" +
        "Mixed / non conventional 0 2 4 6 75.4 0.4 3.5 -100 50 1 1 1 1 1/2/2020 10:00\n";

    private const string Terrameter = "Project name: field\n\t- Acq_TimeSec: 0.5\n\n" +
        "Time\tA(x)\tA(y)\tB(x)\tB(y)\tM(x)\tM(y)\tN(x)\tN(y)\tNote\tI(mA)\tU(V)\tR(Ohm)\tVar(%)\tRho-a(Ohm-m)\tIP #1(mV/V)\tCycles\n" +
        "2020-02-01 10:00:00\t0\t1\t2\t1\t4\t1\t6\t1\t\t50\t-0.1\t-2\t0.4\t75.4\t3.5\t2\t\n\n-----\nMeasurement log:\n1\t2\n";

    private const string Sting = """
        SuperSting R8-IP Resistivity meter. Type: 3D
        Firmware version: 1 Survey period: 20200201 Records: 1
        Unit: meter
        1,USER,20200201,10:00:00,-2.0,4,50,75.4,DD,0,1,0,2,1,0,4,1,0,6,1,0,IP:,100,1000,.001,.001,.0005,.0005,.0003,.0002,.0035,Ch=1

        """;

    private const string Protocol = "2 readings\n1 3 4 1 2 -2.0 0.1\n2 2 3 1 4 6.0 0.2\n", Places = "x,y\n0,1\n2,1\n4,1\n6,1\n";

    [Theory]
    [InlineData(ProsysII, "mV/V"), InlineData(ProsysIII, "mV/V"), InlineData(Spaced, "mV/V")]
    [InlineData(Terrameter, "mV/V"), InlineData(Sting, "ms")]
    public void An_export_gives_its_places_resistance_and_chargeability(string text, string ipUnit)
    {
        var job = new DcJob(text);
        var row = job.Table.Rows[0];

        Assert.Equal(("0 1 0, 2 1 0, 4 1 0, 6 1 0", -2, true), (job.Poles(), job.Values[0], job.Survey.IsRelativeToGround));
        Assert.Equal(("3.5", ipUnit, "0.4", ""), (row["ip"], row["ip_unit"], row["stack_deviation"], row["std"]));
        Assert.DoesNotContain("apparent resistivity", job.Warnings);
    }

    [Fact]
    public void A_Syscal_marks_remote_electrodes_and_overloads_and_its_places_can_be_replaced()
    {
        var job = new DcJob(ProsysII, "x,z\n10,-1\n12,-2\n14,-2\n16,-1\n");

        Assert.Equal(("10 0 -1, , 12 0 -2, 14 0 -2", false), (job.Poles(1), job.Survey.IsRelativeToGround));
        Assert.Equal([-2, 1], job.Values);
        Assert.Equal(4, Assert.Single(job.Table.Dropped).Place.Line);
    }

    [Fact]
    public void A_lost_position_is_no_remote_electrode_and_a_total_is_no_reading()
    {
        var table = new DcJob("El-array,Spa.1,Spa.2,Spa.3,Spa.4,Vp,In\nW,0,3,1,2,5,1\nW,1,,2,3,5,1\nTotal,1,7,3,5,10,2\n").Table;

        Assert.Equal([3, 4], table.Dropped.Select(dropped => dropped.Place.Line).Order());
        Assert.Equal("0 1 0, , 4 1 0, 6 1 0", new DcJob(Terrameter.Replace("\t2\t1\t4", "\t\t\t4")).Poles());
    }

    [Fact]
    public void Feet_become_metres() => Assert.Equal([1.8288], new DcJob(Sting.Replace("meter\n", "feet\n")).Column("nx"));

    [Fact]
    public void A_voltage_that_lost_its_sign_and_a_short_file_are_named()
    {
        Assert.Contains("does not follow from the resistance", new DcJob(ProsysIII.Replace("-0,1", "0,1")).Warnings);
        Assert.Contains("announces 5 records, but holds 1", new DcJob(Sting.Replace("Records: 1", "Records: 5")).Warnings);
        Assert.Contains("the unit 'kV'", new DcJob(ProsysIII.Replace("(V)", "(kV)")).Error);
    }

    [Fact]
    public void A_protocol_has_its_potential_electrodes_first_and_needs_their_places()
    {
        var job = new DcJob(Protocol, Places);

        Assert.Equal("0 1 0, 2 1 0, 4 1 0, 6 1 0", job.Poles());
        Assert.Equal([-2, 6, 0.1, 0.2], [.. job.Values, .. job.Column("std")]);
        Assert.Contains("add 'electrodes: electrodes.csv'", new DcJob(Protocol).Error);
        Assert.Contains("carried as column_7", new DcJob(Protocol.Replace("0.1", "75.4"), Places).Warnings);
        Assert.Contains("further data sets from line 4", new DcJob(Protocol + Protocol, Places).Warnings);
    }

    [Fact]
    public void A_protocol_in_3D_names_electrodes_by_string() => Assert.Equal(
        "0 5 0, 2 5 0, 0 0 0, 2 0 0", new DcJob("1\n1 1 1 1 2 2 1 2 2 0.5\n", "label,x,y\n1 1,0,0\n1 2,2,0\n2 1,0,5\n2 2,2,5\n").Poles());

    [Theory]
    [InlineData("* Data file >a.tx0<\n1 2 3 4 5\n", "Lippmann")]
    [InlineData("Device: ARES II\nLocality: field\nElectrode distance: 2 m\n", "ARES")]
    [InlineData("\u0006\0\0\0\u000e\0\0\0SYSCAL Pro\0", "binary Syscal")]
    [InlineData("SQLite format 3\0\0\0", "SQLite")]
    [InlineData("! Data File written by ERTLab DACQ\n", "DAS-1")]
    [InlineData("2\n1 1 1 1 1\n2 2 1 1 1\n1\n1 1 0 2 0 5.5 0.1\n", "E4D")]
    public void A_format_that_is_not_read_is_named(string text, string title) =>
        Assert.Contains($"its format is {title}", new DcJob(text).Error);

    [Theory, Slow, InlineData(ProsysII, null), InlineData(Terrameter, null), InlineData(Sting, null), InlineData(Protocol, Places)]
    public void A_damaged_export_is_read_or_refused(string text, string? electrodes) => new DcJob(text, electrodes).CheckMutations();
}
