using System.Text;
using static Orleans.Fv.Formats.Tests.MappedJob;

namespace Orleans.Fv.Formats.Tests;

public sealed class MappingTests
{
    private const string Coil = $"method: fdem, {OneSource}, ";
    private const string Line = "C1;C2;P1;P2;R (mohm);Dev;M\n0;30;10;20;1500,5;2;7,5\n10;;20;30;-250;4;8\n20;50;30;40;-999;1;9\n";
    private const string LineKeys = """
        method: dc, dummy: -999,
        columns: {ax: {column: C1, unit: ft}, bx: {column: 2, unit: ft}, mx: P1, nx: P2, value: {column: R, scale: -1, unit: mohm},
        std: {column: Dev, unit: "%"}, ip: {column: M, unit: mV/V}}
        """;

    [Theory]
    [InlineData("km", "x", "", 1e3)]
    [InlineData("US ft", "x", "", double.NaN)]
    [InlineData("ftUS", "z", "", 0.3048006096)]
    [InlineData("µs", "time", "", 1e-6)]
    [InlineData("msec", "time", "", 1e-3)]
    [InlineData("MS", "time", "", double.NaN)]
    [InlineData("min", "period", "", 60)]
    [InlineData("KHZ", "frequency", "", 1e3)]
    [InlineData("mHz", "frequency", "", 1e-3)]
    [InlineData("MHz", "frequency", "", 1e6)]
    [InlineData("mV", "voltage", "", 1e-3)]
    [InlineData("MV", "voltage", "", double.NaN)]
    [InlineData("mA", "voltage", "", double.NaN)]
    [InlineData("Ohm-ft", "apparent_resistivity", "", 0.3048)]
    [InlineData("kΩm", "apparent_resistivity", "", 1e3)]
    [InlineData("mrad", "phase", "", 0.05729577951)]
    [InlineData("mV/A", "value", "", 1e-3)]
    [InlineData("mV/km/nT", "real", "zxy", 4e-4 * Math.PI)]
    [InlineData("[mV/km]/[nT]", "real", "tzx", 1)]
    [InlineData("nT", "real", "hz", 1e-2 / (4 * Math.PI))]
    [InlineData("mV/km", "real", "ex", 1e-6)]
    [InlineData("ppt", "imag", "hz-ppm", 1e3)]
    [InlineData("ppm", "real", "hz", double.NaN)]
    [InlineData("nV/m²", "value", "dbzdt", 1e-9)]
    [InlineData("pV/(A.turns.m^4)", "value", "dbzdt", 1e-12)]
    public void A_unit_converts_only_to_its_own_kind(string unit, string column, string component, double factor)
    {
        var found = Unit.Parse(unit) is { } given ? ColumnUnits.From(given, column, component)?.Factor : null;
        Assert.Equal(double.IsNaN(factor), found is null);
        Assert.Equal(1, found / factor ?? 1, 1e-9);
    }

    [Fact]
    public void Columns_come_by_name_or_number_with_unit_sign_and_relative_error()
    {
        var job = Load(LineKeys, Line);
        Assert.Equal(
            ["0,0,9.144,0,10,-1.5005,0.03001,7.5,mV/V", "3.048,0,,,20,0.25,0.01,8,mV/V"], job.Rows("ax,ay,bx,bz,mx,value,std,ip,ip_unit"));
        Assert.True(job.Job.Simulation.Surveys[0].IsRelativeToGround);
        Assert.Equal(4, Assert.Single(job.Tables[0].Table.Dropped).Place.Line);
    }

    [Fact]
    public void Electrode_numbers_with_voltage_and_current_give_resistances() => Assert.Equal(
        ["0,15,5,10,0.25,0.005"],
        Load(
            "method: dc, electrodes: e.csv, columns: {a: A1, b: A2, m: P1, n: P2, voltage: U_mV, current: I, std: S}",
            "A1 A2 P1 P2 U_mV I [mA] S value\n1 4 2 3 50 200 1 77\n",
            new InputFile("e.csv", "x,y,z\n0,0,0\n5,0,0\n10,0,0\n15,0,0\n"u8.ToArray())).Rows("ax,bx,mx,nx,value,std"));

    [Fact]
    public void A_wide_table_gives_a_row_for_each_channel_and_a_dummy_costs_one()
    {
        var job = Load(
            Coil + """
                columns: {source: tx, component: bz, x: E, y: 0, z: 1, frequency: {value: [1, 8], unit: kHz},
                amplitude: {column: A*, unit: pT}, phase: {from: P1, to: P8, scale: -1}, relative_error: 0.1}
                """,
            "Title\nE,A1,A8,P1,P8,z,Note\n50,2,4,90,180,9,a\n60,*,6,0,0,9,b\n70,1\n");
        Assert.Equal(
            ["50,1,1000,0,-2e-12,2e-13,9,a", "50,1,8000,-4e-12,0,4e-13,9,a", "60,1,8000,6e-12,0,6e-13,9,b"],
            job.Rows("x,z,frequency,real,imag,std,file_z,note"));
        Assert.Equal([4, 5], job.Tables[0].Table.Dropped.Select(dropped => dropped.Place.Line).Order());
    }

    [Theory]
    [InlineData("10 0.5 3\n20 1.5 4\n")]
    [InlineData("Made up\n10,0.5,3\n20,1.5,4\n")]
    [InlineData("10;0,5;3\n20;1,5;4\n")]
    [InlineData("10 0,5 3\n20 1,5 4\n")]
    [InlineData("at\tt\tv\nm\tms\tnT/s\n10\t0.5\t3\n20\t1.5\t4\n")]
    public void Columns_by_number_need_no_header(string data) => Assert.Equal(
        ["10,0.0005,3e-09", "20,0.0015,4e-09"],
        Load(
            $"method: tdem, {OneSource}, columns: {{source: tx, component: dbzdt, x: {{column: 1}}, y: 0, z: 0, " +
            "time: {column: 2, unit: ms}, value: {column: 3, unit: nT/s}}",
            data).Rows("x,time,value"));

    [Theory]
    [InlineData("", "")]
    [InlineData("# ", "")]
    [InlineData("", ", columns: {}")]
    public void A_row_of_units_is_honoured_under_our_own_header(string comment, string keys) => Assert.Equal(
        ["2000,1500,0.3048,3e-09,4e-09,5e-10"],
        Load(
            $"method: fdem, {OneSource}{keys}",
            $"source,frequency,x,y,z,component,real,imag,std\n{comment}-,kHz,(km),m,ft,,nT,nT,%\ntx,2,1.5,0,1,bz,3,4,10\n")
            .Rows("frequency,x,z,real,imag,std"));

    [Fact]
    public void A_mapped_error_prevails_over_the_files_std_and_a_dummy_is_no_gate() => Assert.Equal(
        ["0.002,0.4,9"],
        Load(
            $"method: tdem, {OneSource}, dummy: -1, columns: {{source: tx, component: hz, relative_error: 0.1}}",
            "x,y,z,time,time_end,value,std\n5,0,0,0.001,0.002,4,9\n5,0,0,0.002,-1,3,9\n").Rows("time_end,std,file_std"));

    [Fact]
    public void Degrees_become_metres_and_heights_count_from_the_ground()
    {
        var job = Load(
            Coil + "columns: {source: tx, component: hz, frequency: 10, longitude: Lon, latitude: Lat, height: Alt}",
            "Lon,Lat,Alt,x\n10,-0.001,30,5\n10,0.001,31,5\n10,95,32,5\n");
        Assert.Equal(["0,-110.574,30", "0,110.574,31"], job.Rows("x,y,z"));
        Assert.True(job.Job.Simulation.Surveys[0].IsRelativeToGround);
    }

    [Fact]
    public void Apparent_resistivities_and_phases_by_period_give_impedances()
    {
        var job = Load(
            """
            method: mt, columns: {station: Site, longitude: Lon, latitude: Lat, elevation: 0, period: T, component: [zxy, zyx],
            apparent_resistivity: [Rxy, Ryx], phase: [Pxy, Pyx], relative_error: 0.1}
            """,
            "Site,Lon,Lat,T,Rxy,Pxy,Ryx,Pyx\nA,10,50,10,100,45,400,-135\n");

        // |Z| = sqrt(ω μ₀ ρ), with half the relative error of ρ.
        Assert.Equal(
            ["0.1,0.006283185,0.006283185,0.0004442883", "0.1,-0.01256637,-0.01256637,0.0008885766"], job.Rows("frequency,real,imag,std"));
    }

    [Theory]
    [InlineData("mx: P1", "mx: Q1", "survey.columns.mx names the column 'Q1', which the file does not have. Did you mean 'C1'?")]
    [InlineData("mx: P1", "mx: 3", "survey.columns.mx is 3, which may be a column or a constant.")]
    [InlineData("mx: P1", "mx: {column: 9}", "survey.columns.mx takes column 9, but d.txt has 7.")]
    [InlineData("mx: P1,", "", "survey.columns does not say where 'mx' comes from.")]
    [InlineData("mx: P1", "mx: P1, real: P1", "survey.columns.real is no column of dc data.")]
    [InlineData("mx: P1", "mx: P1, voltage: P1", "survey.columns has voltage and value. Keep one of these")]
    [InlineData("mx: P1", "mx: P*", "the survey has 1 of 'value' (R (mohm)), but 2 of 'mx'.")]
    [InlineData("mx: P1", "mx: P1, az: 0", "survey.columns has a z for some electrodes, but no 'bz'.")]
    [InlineData("unit: mohm", "unit: ohm.m", "value is in 'ohm.m', which is no unit of it. Give one that converts to ohm.")]
    [InlineData("C1, unit: ft", "C1, unit: furlong", "ax is in 'furlong', which is no unit that fv knows.")]
    [InlineData("-999", "[-999, 10, 20]", "d.txt line 2: there is a dummy or no valid value for 'mx' (P1 is '10'), and no other row")]
    public void A_mistake_in_a_mapping_is_named(string old, string replacement, string expected) =>
        Assert.Contains(expected, Error(LineKeys.Replace(old, replacement), Line));

    [Theory]
    [InlineData("dummy: -999,", "", "line 4: -999 looks like a dummy")]
    [InlineData("scale: -1, unit: mohm", "scale: 0.001", "R (mohm) is converted from mohm, and multiplied by its 'scale' as well.")]
    [InlineData("std: {column: Dev, unit: \"%\"}", "relative_error: Dev", "most relative errors are 50 % or more")]
    public void What_may_be_meant_otherwise_is_warned_of(string old, string replacement, string expected) =>
        Assert.Contains(Load(LineKeys.Replace(old, replacement), Line).Warnings, warning => warning.Contains(expected));

    [Fact, Slow]
    public void A_damaged_table_or_mapping_is_read_or_refused()
    {
        Mutations.Check(Encoding.UTF8.GetBytes(Line), bytes => Load(LineKeys, bytes));
        Mutations.Check(Encoding.UTF8.GetBytes(LineKeys), bytes => Load(Encoding.UTF8.GetString(bytes), Line));
    }
}
