using System.Text;
using Orleans.Fv.Meshes;
using Orleans.Fv.Physics;

namespace Orleans.Fv.Formats.Tests;

public sealed class Mare2DemTests
{
    private const string Survey = """
        Format: EMData_2.2
        UTM of x,y origin (UTM zone, N, E, 2D strike): 31 N 6000000 400000 90
        Phase Convention: lag
        Reciprocity Used: no
        # CSEM Frequencies: 1
        0.5
        # Transmitters: 3
        ! X Y Z Azimuth Dip Length Type Name
        10 100 950 90 0 0 edipole tow
        0 300 950 90 0 200 edipole
        0 500 950 0 90 0 bdipole
        # CSEM Receivers: 3
        20 4000 1000 0 0 0 0 level
        0 5000 1010 30 0 10 0 tilted
        0 6000 1020 0 0 0 50 long
        # MT Frequencies: 1
        0.1
        # MT Receivers: 2
        5 700 30 0 0 0 0 0 north
        0 900 30 0 0 4 0 1 south

        """;

    [Fact]
    public void The_line_runs_along_x_with_z_up_and_a_lag_is_conjugated()
    {
        var job = Load("fdem", "3 1 1 1 3e-12 1e-13", "4 1 1 1 4e-12 2e-13", "15 1 1 1 5e-15 1e-16", "16 1 1 1 6e-15 1e-16");
        var source = Assert.IsType<ElectricDipole>(Assert.Single(Fdem(job).Sources));

        Assert.Equal(new ElectricDipole("tow", new(100, 10, -950), new(1, 0, 0), 1), source);
        Assert.Equal([FdemComponent.Ex, FdemComponent.Bz], Fdem(job).Data.Select(datum => datum.Component));
        Assert.Equal((0.5, new Vector3D(4000, 20, -1000)), (Fdem(job).Data[0].Frequency, Fdem(job).Data[0].At));
        job.AssertColumn("real", 3e-12, -5e-15);
        job.AssertColumn("imag", -4e-12, 6e-15);
        job.AssertColumn("std", 2e-13, 1e-16);
        job.AssertColumn("map_east", 400_020, 400_020);
        job.AssertColumn("map_north", 5_996_000, 5_996_000);
    }

    [Fact]
    public void With_a_coordinate_system_the_line_lies_on_the_map()
    {
        var text = With("3 1 1 1 3e-12 1e-13", "4 1 1 1 4e-12 1e-13");
        var job = EmJob.Load("fdem", text, jobKeys: "crs: EPSG:32631");

        Assert.Equal(new ElectricDipole("tow", new(400_010, 5_999_900, -950), new(0, -1, 0), 1), Fdem(job).Sources[0]);
        Assert.Equal((FdemComponent.Ey, new Vector3D(400_020, 5_996_000, -1000)), (Fdem(job).Data[0].Component, Fdem(job).Data[0].At));
        job.AssertColumn("real", -3e-12);
        Assert.Contains("zone 31", Assert.Throws<InputException>(() => EmJob.Load("fdem", text, jobKeys: "crs: EPSG:32632")).Message);
    }

    [Theory]
    [InlineData("lag", "23 1 1 1 1e-12 1e-13", -1, 1e-13)]
    [InlineData("lead", "28 1 1 1 -12 0.04342945", 1, 1e-13)]
    [InlineData("lead", "23 1 1 1 1e-12 1e-15", 1, 1e-12 * Math.PI / 90)]
    public void An_amplitude_and_a_phase_make_one_value(string convention, string amplitude, int sign, double std)
    {
        var job = EmJob.Load("fdem", With("24 1 1 1 30 2", amplitude).Changed("lag", convention));
        job.AssertColumn("real", 0.8660254e-12);
        job.AssertColumn("imag", sign * 0.5e-12);
        job.AssertColumn("std", std);
    }

    [Fact]
    public void Finite_dipoles_are_wires_and_turned_receivers_have_a_direction()
    {
        var job = Load("fdem", "3 1 2 3 2e-12 1e-13", "4 1 2 3 1e-12 1e-13", "3 1 2 2 7e-12 1e-13", "4 1 2 2 1e-12 1e-13");
        var wire = Assert.IsType<Wire>(Assert.Single(Fdem(job).Sources));

        Assert.Equal<Vector3D>([new(200, 0, -950), new(400, 0, -950)], wire.Path);
        Assert.Equal(1.0 / 200, wire.Current);
        Assert.Equal<Vector3D>([new(5975, 0, -1020), new(6025, 0, -1020)], Assert.Single(Fdem(job).Wires).Path);
        Assert.Equal((FdemComponent.E, 120, 10), (Fdem(job).Data[1].Component, Fdem(job).Data[1].Azimuth, Fdem(job).Data[1].Dip));
        job.AssertColumn("real", 1e-10, 7e-12);
    }

    [Theory, InlineData("no", 2e-15, -1e-15), InlineData("yes", -Math.PI * 1e-15, -2 * Math.PI * 1e-15)]
    public void Swapped_magnetic_data_become_the_electric_field_of_a_coil(string swapped, double real, double imag)
    {
        var job = EmJob.Load("fdem", With("3 1 3 1 2e-15 1e-16", "4 1 3 1 1e-15 1e-16").Changed("Used: no", $"Used: {swapped}"));

        Assert.Equal(new MagneticDipole("tx3", new(500, 0, -950), new(0, 0, -1), 1), Fdem(job).Sources[0]);
        job.AssertColumn("real", real);
        job.AssertColumn("imag", imag);
    }

    [Fact]
    public void A_half_space_has_its_impedances_in_the_first_and_the_third_quadrant()
    {
        var job = Load(
            "mt", "123 1 0 1 2 0.04342945", "104 1 0 1 45 1", "105 1 1 1 100 10", "106 1 1 1 45 1",
            "133 1 0 2 0.1 0.02", "134 1 0 2 -0.2 0.02",
            "113 1 2 1 1 1", "114 1 2 1 1 1", "3 1 1 1 1 1");
        var part = Math.Sqrt(100 * 2 * Math.PI * 0.1 * 4e-7 * Math.PI / 2);

        Assert.Equal(["zxy", "zyx", "tzy"], job.Tables[0].Table.Rows.Select(row => row["component"]));
        job.AssertColumn("real", part, -part, 0.1);
        job.AssertColumn("imag", part, -part, -0.2);
        job.AssertColumn("std", 0.05 * Math.Sqrt(2) * part, 0.05 * Math.Sqrt(2) * part, 0.02);
        job.AssertColumn("east", 700, 700, 900);
        job.AssertColumn("elevation", -30, -30, -30);
        Assert.Equal([28], job.DroppedLines());
        Array.ForEach(["tilted by Alpha or Beta", "SolveStatic", "1 rows of CSEM data"], job.AssertWarns);
    }

    [Fact]
    public void Lone_amplitudes_and_ellipses_cost_only_their_rows() => Assert.Equal(
        [22, 23, 26], Load("fdem", "21 1 1 1 1 1", "41 1 1 1 1 1", "3 1 1 1 1 1", "4 1 1 1 1 1", "5 1 1 1 NaN 1").DroppedLines());

    [Theory]
    [InlineData("# Data: 2", "# Data: 3", "line 21: 3 rows are announced, but 2 follow")]
    [InlineData("lag", "late", "line 3: the phase convention is 'late'")]
    [InlineData("4 1 1 1", "4 1 1 9", "line 23: the receiver's number is '9'")]
    [InlineData("2.2", "2.1", "line 9: the transmitter's type is '0'")]
    [InlineData("2.2", "1.1", "line 1: the format is 'EMData_1.1'")]
    public void A_fault_is_named_with_its_line(string old, string replacement, string expected) => Assert.Contains(
        expected,
        Assert.Throws<InputException>(() => EmJob.Load("fdem", With("3 1 1 1 1 1", "4 1 1 1 1 1").Changed(old, replacement))).Message);

    [Theory, Slow, InlineData("fdem"), InlineData("mt")]
    public void A_changed_file_gives_a_result_or_an_input_error(string method) => Mutations.Check(
        Encoding.UTF8.GetBytes(With("28 1 2 3 -12 0.1", "24 1 2 3 9 2", "11 1 3 2 1 1", "12 1 3 2 1 1", "123 1 0 1 2 1", "104 1 0 1 45 1")),
        bytes => EmJob.Load(method, bytes));

    private static string With(params string[] rows) => $"{Survey}# Data: {rows.Length}\n{string.Join('\n', rows)}\n";

    private static JobFile Load(string method, params string[] rows) => EmJob.Load(method, With(rows));

    private static FdemSurvey Fdem(JobFile job) => (FdemSurvey)job.Tables[0].Survey;
}
