using System.Text;
using Orleans.Fv.Meshes;
using Orleans.Fv.Physics;

namespace Orleans.Fv.Formats.Tests;

public sealed class SoundingTests
{
    internal const string SingleLoop = """
        //SOUNDINGS: 1
        //DUMMY: -999
        //END
        /ARRAY: SINGLE LOOP TEM
        /SOUNDING_NAME: Dune
        /LOCATION: 100, 200, 7
        /VOLTAGE_UNITS: mV
        /LOOP_SIZE: 20, 30
        /LOOP_TURNS: 2
        /CURRENT: 4
        /RAMP_TIME: 2e-5
        /FREQUENCY: 25
        /TIME_DELAY: 1e-6
        /END
        INDEX, TIME, VOLTAGE, ST_DEV, MASK
        1, 1e-5, 900, 0, 1
        2, 2e-5, 900, 0, 1
        3, 1e-4, 80, 4, 1
        4, 2e-4, 30, 2, 0
        5, 4e-4, -999, 2, 1
        6, 1e-3, 2, 0.4, 1
        /END
        """;

    private const string TwoMoments = """
        //USF: Universal Sounding Format
        //END
        /ARRAY: FIXED LOOP TEM
        /LOOP_SIZE: 40, 40
        /COIL_LOCATION: 3, -5
        /VOLTAGE_UNITS: V/AM2
        /SWEEP_NUMBER: 1
        /CHANNEL: 1
        /FREQUENCY: 240
        /RAMP_TIME: 3e-6
        /TX_TURNONTIME: -1e-3
        /RAMP_TIME_ON: 1e-4
        /LOW_PASS: 450000, 1, 150000, 2
        /END
        TIME, VOLTAGE, ERROR_BAR, QUALITY, TIMEOPEN, TIMECLOSE
        2e-5, 4e-5, 3, 1, 1.8e-5, 2.3e-5
        /END
        /SWEEP_NUMBER: 2
        /SWEEP_IS_NOISE: 1
        /END
        TIME, VOLTAGE
        2e-5, 1e-9
        /END
        /SWEEP_NUMBER: 3
        /END
        TIME, VOLTAGE, ERROR_BAR, QUALITY, TIMEOPEN, TIMECLOSE
        2e-5, 6e-5, 3, 1, 1.8e-5, 2.3e-5
        /END
        /SWEEP_NUMBER: 4
        /CHANNEL: 2
        /FREQUENCY: 30
        /FIELD_SHIFT_FACTOR: 1.1
        /TX_RAMP: -8e-3, 0, -7e-3, 1, 0, 1, 6e-6, 0
        /END
        TIME, VOLTAGE, ERROR_BAR
        5e-4, 2e-8, 10
        /END
        """;

    // The resistivities are those that the late-time formula gives for these loops.
    private const string TemFast = """
        TEM-FAST 48 HPC/S2  Date:	Mon Mar 02 10:00:00 2020
        Place:	Meadow
        #Set	 A1
        Time-Range	 5	Stacks	 5	 deff= 3 us 	 I=3.7 A	 FILTR=50 Hz	 AMPLIFER=OFF
        T-LOOP (m)	 25.000	 R-LOOP (m)	 25.000	TURN=	    2
        Comments:	 x=5 from the fence
        Location:x=	    +10.000	 y=	    -20.000	 z=	   +3.00
        Channel	Time	E/I[V/A]	Err[V/A]	Res[Ohm-m]
         1	  4.06	0.000e+000	0.000e+000	 99999.99
         2	100.00	9.817e-004	1.000e-005	    40.00
         3	400.00	3.068e-005	2.000e-006	    40.00
        """;

    [Fact]
    public void A_single_loop_gives_volts_per_ampere_along_its_own_wire()
    {
        var job = EmJob.Load("tdem", SingleLoop);
        var survey = Survey(job);
        var loop = Assert.IsType<Wire>(Assert.Single(survey.Sources));

        Assert.Equal<Vector3D>([new(90, 185, 0), new(110, 185, 0), new(110, 215, 0), new(90, 215, 0), new(90, 185, 0)], loop.Path);
        Assert.Equal(("Dune", 1.0, 2, 2), (loop.Name, loop.Current, loop.Turns, Assert.Single(survey.Wires).Turns));
        Assert.All(survey.Data, datum => Assert.Equal(TdemComponent.Voltage, datum.Component));
        Assert.Equal<WaveformPoint>([new(-0.01002, 0), new(-0.01002, 1), new(-2e-5, 1), new(0, 0)], survey.Waveform);
        Assert.Equal((0.04, true, true), (survey.Period, survey.IsBipolar, survey.IsRelativeToGround));
        job.AssertColumn("time", 1.01e-4, 1.001e-3);
        job.AssertColumn("value", 0.02, 5e-4);
        job.AssertColumn("std", 1e-3, 1e-4);
        Assert.Equal([16, 17, 19, 20], job.DroppedLines());
    }

    [Theory]
    [InlineData("SINGLE", "V/AMP", "", 80)]
    [InlineData("COINCIDENT", "uV/Am2", "", 80e-6 * 1200)]
    [InlineData("SINGLE", "\u00B5V/A", "/COIL_SIZE: 600", 160e-6)]
    [InlineData("CENTRAL", "nV/m^2", "", -20e-9)]
    [InlineData("CENTRAL", "V", "/COIL_SIZE: 50", -0.4)]
    public void Each_unit_is_brought_to_one_ampere(string array, string unit, string more, double expected)
    {
        var job = EmJob.Load("tdem", SingleLoop.Changed("SINGLE", array).Changed("mV", $"{unit}\n{more}"));
        job.AssertColumn("value", expected, expected / 40);
    }

    [Fact]
    public void Repeated_sweeps_are_stacked_without_those_of_noise()
    {
        var job = EmJob.Load("tdem", TwoMoments, "pulse: 1");
        var datum = Assert.Single(Survey(job).Data);

        Assert.Equal((TdemComponent.Dbzdt, new Vector3D(3, -5, 0), 1.8e-5), (datum.Component, datum.At, datum.Time));
        Assert.Equal(5e-6, datum.Duration, 1e-15);
        Assert.Equal<WaveformPoint>([new(-1e-3, 0), new(-9e-4, 1), new(0, 1), new(3e-6, 0)], Survey(job).Waveform);
        Assert.Equal<LowPassFilter>([new(450000), new(150000, 2)], Survey(job).Filters);
        job.AssertColumn("value", -5e-5);
        job.AssertColumn("std", 1e-5);
        Assert.Equal([21], job.DroppedLines());
    }

    [Fact]
    public void Each_waveform_is_a_survey_of_its_own()
    {
        var job = EmJob.Load("tdem", TwoMoments, "pulse: 2");

        Assert.Equal<WaveformPoint>([new(-8e-3, 0), new(-7e-3, 1), new(0, 1), new(6e-6, 0)], Survey(job).Waveform);
        job.AssertColumn("value", -2.2e-8);
        job.AssertColumn("std", 2.2e-9);
        Assert.Contains("'pulse: 1', 'pulse: 2'", Assert.Throws<InputException>(() => EmJob.Load("tdem", TwoMoments)).Message);
    }

    [Fact]
    public void Each_sounding_has_its_own_loop_and_unit_of_length()
    {
        var second = SingleLoop[SingleLoop.IndexOf("/ARRAY", StringComparison.Ordinal)..]
            .Changed("/CURRENT", "/LENGTH_UNITS: FT\n/CURRENT");
        var job = EmJob.Load("tdem", $"{SingleLoop}\n{second}");

        Assert.Equal(["Dune-1", "Dune-2"], Survey(job).Sources.Select(source => source.Name));
        Assert.Equal(new(27.432, 56.388, 0), ((Wire)Survey(job).Sources[1]).Path[0]);
        job.AssertWarns("SOUNDINGS is 1, but it holds 2");
    }

    [Fact]
    public void Longitudes_and_latitudes_are_projected()
    {
        var job = EmJob.Load("tdem", SingleLoop.Changed("//END", "//EPSG: 4326").Changed("100, 200", "9, 0"), jobKeys: "crs: EPSG:32632");
        Assert.InRange((((Wire)Survey(job).Sources[0]).Path[0] - new Vector3D(499_990, -15, 0)).Length(), 0, 1e-3);
    }

    [Theory]
    [InlineData("/CURRENT", "/AZIMUTH: 30\n/CURRENT", "not applied: 'AZIMUTH'")]
    [InlineData("/CURRENT", "/Z_DIRECTION: UP\n/CURRENT", "Z_DIRECTION is 'UP'")]
    [InlineData("/CURRENT", "/POINTS: 9\n/CURRENT", "POINTS is 9, but 6 rows")]
    [InlineData("MASK", "FLAG", "the column 'FLAG' is not read")]
    public void What_is_not_applied_is_named(string old, string replacement, string expected) =>
        EmJob.Load("tdem", SingleLoop.Changed(old, replacement)).AssertWarns(expected);

    [Theory]
    [InlineData("SINGLE LOOP TEM", "SCHLUMBERGER", "line 4: ARRAY is 'SCHLUMBERGER'")]
    [InlineData("SINGLE", "CENTRAL", "the sweep has no /COIL_SIZE")]
    [InlineData("mV", "OHM-M", "line 7: VOLTAGE_UNITS is 'OHM-M'")]
    [InlineData("/CURRENT: 4", "/CURRENT: 4,5", "line 10: CURRENT is '4,5'")]
    [InlineData("RAMP_TIME: 2e-5", "RAMP_TIME: 20", "line 11: RAMP_TIME is '20'")]
    public void What_cannot_be_modelled_is_refused(string old, string replacement, string expected) =>
        Assert.Contains(expected, Assert.Throws<InputException>(() => EmJob.Load("tdem", SingleLoop.Changed(old, replacement))).Message);

    [Theory, InlineData("."), InlineData(",")]
    public void TEM_FAST_has_microseconds_and_a_loop_that_receives(string mark)
    {
        var job = EmJob.Load("tdem", TemFast.Changed(".", mark));
        var loop = Assert.IsType<Wire>(Assert.Single(Survey(job).Sources));

        Assert.Equal(("A1", new Vector3D(-2.5, -32.5, 0), 2), (loop.Name, loop.Path[0], loop.Turns));
        Assert.Equal<Vector3D>(loop.Path, Assert.Single(Survey(job).Wires).Path);
        job.AssertColumn("time", 1e-4, 4e-4);
        job.AssertColumn("value", 9.817e-4, 3.068e-5);
        job.AssertColumn("std", 1e-5, 2e-6);
        Assert.Equal([9], job.DroppedLines());
        Assert.DoesNotContain(job.Warnings, warning => warning.Contains("Check T-LOOP"));
    }

    [Fact]
    public void A_smaller_receiver_loop_is_a_wire_and_is_checked_against_the_resistivities()
    {
        var job = EmJob.Load("tdem", $"{TemFast}\n{TemFast.Changed("R-LOOP (m)\t 25", "R-LOOP (m)\t 5").Changed("A1", "A2")}");

        Assert.Equal(new(7.5, -22.5, 0), Survey(job).Wires[Survey(job).Data[^1].Wire].Path[0]);
        job.AssertWarns("Check T-LOOP");
        job.AssertWarns("'A1' and 'A2' are both at");
    }

    [Theory]
    [InlineData("DEFN   ST=RECD,RT=COMM;RT:A4;COMMENTS:A76\n", "ASEG-GDF2")]
    [InlineData("A title\nLINE:100 DATATYPE:TEM CONFIG:IN-LOOP UNITS:(uV/A) &\n", "AMIRA TEM")]
    [InlineData("\\ TEMAVG 7.77: \"L1.FLD\"\n", "Zonge")]
    public void Formats_that_are_not_read_are_named(string text, string title) =>
        Assert.Contains(title, Assert.Throws<InputException>(() => EmJob.Load("tdem", text)).Message);

    [Theory, Slow, InlineData(SingleLoop, ""), InlineData(TwoMoments, "pulse: 2"), InlineData(TemFast, "")]
    public void A_changed_file_gives_a_result_or_an_input_error(string text, string keys) =>
        Mutations.Check(Encoding.UTF8.GetBytes(text), bytes => EmJob.Load("tdem", bytes, keys));

    private static TdemSurvey Survey(JobFile job) => (TdemSurvey)job.Tables[0].Survey;
}
