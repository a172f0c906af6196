using System.Numerics;
using System.Text;
using static Orleans.Fv.Formats.Tests.MtFolder;
using static Orleans.Fv.Physics.MtComponent;

namespace Orleans.Fv.Formats.Tests;

public sealed class StationFileTests : IDisposable
{
    private const string Xml = """
        <?xml version="1.0" encoding="UTF-8"?>
        <EM_TF>
          <Notes>Sand & gravel</Notes>
          <Site>
            <Id>m2</Id>
            <Location><Latitude>47.51</Latitude><Longitude>17.5</Longitude><Elevation units="feet">100</Elevation></Location>
            <Orientation angle_to_geographic_north="0">orthogonal</Orientation>
          </Site>
          <ProcessingInfo><SignConvention>exp(- i\omega t)</SignConvention></ProcessingInfo>
          <SiteLayout><InputChannels><Magnetic name="Hx" orientation="90"/></InputChannels></SiteLayout>
          <Data count="1">
            <Period value="4" units="secs">
              <Z units="[mV/km]/[nT]">
                <value output="Ey" input="Hx">-5 6</value><Value name="Zxy">3 -4</Value>
                <value output="Ex" input="Hx">1 2</value><value output="Ey" input="Hy">7 8</value>
              </Z>
              <Z.VAR><value output="Ex" input="Hy">0.25</value></Z.VAR>
              <T><value output="Hz" input="Hy">0.2 0.1</value></T>
              <T.INVSIGCOV><value output="Hy" input="Hy">4 0</value></T.INVSIGCOV>
              <T.RESIDCOV><value output="Hz" input="Hz">0.01 0</value></T.RESIDCOV>
            </Period>
          </Data>
        </EM_TF>
        """;

    private const string Egbert = """
         TRANSFER FUNCTIONS IN MEASUREMENT COORDINATES
         ********* WITH FULL ERROR COVARIANCE ********
        Robust Remote Reference
        station    :n3
        coordinate   47.520   17.500  declination   15.00
        number of channels   5   number of frequencies   1
         orientations and tilts of each channel
            1    30.00     0.00 n3  Hx
            2   120.00     0.00 n3  Hy
            3     0.00     0.00 n3  Hz
            4    30.00     0.00 n3  Ex
            5   120.00     0.00 n3  Ey

        period :      4.00000    decimation level   1    freq. band from   25 to   30
        number of data point 900 sampling freq. 8 Hz
         Transfer Functions
          0.3 0.1 0.1 0.1
          1 1 8 6
          -4 -2 3 1
         Inverse Coherent Signal Power Matrix
          3 0
          1 0.5 3 0
         Residual Covariance
          0.01 0
          0 0 0.5 0
          0 0 0.25 0.1 0.5 0
        """;

    private const string Floors = "floors: {impedance: 0.001, tipper: 0.001}";

    private readonly JobFolder folder = new();

    public StationFileTests() => Directory.CreateDirectory(folder["sites"]);

    public void Dispose() => folder.Dispose();

    [Fact]
    public void Xml_comes_in_our_units_and_sign_and_in_the_axes_that_it_names()
    {
        var survey = Load("a.xml", Xml).Mt();
        Assert.Equal(("m2", 30.48), (survey.Stations[0].Name, Math.Round(survey.Stations[0].At.Z, 6)));
        AssertNear(FieldUnit * new Complex(3, 4), survey.Find(Zxy, 0.25).Value);
        AssertNear(FieldUnit * 0.5, survey.Find(Zxy, 0.25).Std);
        AssertNear(new(0.2, -0.1), survey.Find(Tzy, 0.25).Value);
        AssertNear(0.2, survey.Find(Tzy, 0.25).Std);

        // With x east and y south, north-east is minus yx.
        AssertNear(FieldUnit * new Complex(5, 6), Load("a.xml", Xml.Replace(">orthogonal", ">sitelayout")).Mt().Find(Zxy, 0.25).Value);
        AssertNear(FieldUnit * new Complex(5, 6), Load("a.xml", Xml.Replace("north=\"0", "north=\"90")).Mt().Find(Zxy, 0.25).Value);
    }

    [Fact]
    public void A_Z_file_is_turned_by_azimuth_and_declination_with_its_covariances()
    {
        // At 45°, north is (x − y) / √2 and east is (x + y) / √2.
        var survey = Load("a.zrr", Egbert).Mt();
        Assert.Equal("n3", survey.Stations[0].Name);
        AssertNear(FieldUnit * new Complex(1 + 8 + 4 - 3, 1 + 6 + 2 - 1) / 2, survey.Find(Zxy, 0.25).Value);
        AssertNear(FieldUnit * Math.Sqrt((0.5 - 0.25) * (3 + 1)), survey.Find(Zxy, 0.25).Std);
        AssertNear(0.2 / Math.Sqrt(2), survey.Find(Tzx, 0.25).Value);
        AssertNear(Math.Sqrt(0.01 * (3 - 1)), survey.Find(Tzx, 0.25).Std);
    }

    [Fact]
    public void A_folder_mixes_formats_and_a_bad_file_costs_only_its_station()
    {
        folder.With("sites/a.edi", [0, 0, 0, 1]).With("sites/b.edi", EdiMeaningTests.Station).With("sites/c.xml", Xml)
            .With("sites/d.zmm", Egbert).With("sites/e.xml", Xml[..300])
            .With("sites/twin.xml", Xml.Replace("m2", "k1").Replace(".51", ".5"))
            .With("sites/f.edi", EdiMeaningTests.Station.Replace("k1 LAT=47.5 LONG=17.5", "lost LAT=0 LONG=0"))
            .With("sites/g.edi", EdiMeaningTests.Station.Replace("k1 LAT=47.5", "south LAT=-47.5"));
        var file = folder.WithMt($"data: sites, {Floors}").Load();

        Assert.Equal(["k1", "m2", "n3"], file.Mt().Stations.Select(station => station.Name));
        Assert.Equal(1112, file.Mt().Stations[2].At.Y, 1.0);
        Assert.Equal(
            ["sites", "sites", "sites/a.edi", "sites/e.xml", "sites/twin.xml"],
            file.Tables[0].Table.Dropped.Select(one => one.Place.File).Order(StringComparer.Ordinal));
        Assert.Equal<Physics.MtDatum>(file.Mt().Data, JobFile.Load(file.Bundle()).Mt().Data);
    }

    [Fact]
    public void Written_EDI_files_read_back_the_same()
    {
        folder.With("sites/a.edi", EdiTests.Impedances.Replace("LAT=-34:58:30  LONG=138:42:00", "LAT=47.49 LONG=-0.5"))
            .With("sites/b.xml", Xml).With("sites/c.zss", Egbert);
        var written = new Conversion(folder["sites"], folder["again"]) { Format = "edi" }.Run();
        Assert.Equal(["Mt_Lofty_1.edi", "m2.edi", "n3.edi"], written.Select(Path.GetFileName));

        var (first, again) = (folder.WithMt($"data: sites, {Floors}").Load().Mt(), folder.WithMt($"data: again, {Floors}").Load().Mt());
        Assert.Equal<Physics.MtStation>(first.Stations, again.Stations, (a, b) => a.Name == b.Name && (a.At - b.At).Length() < 2e-3);
        Assert.Equal<Physics.MtDatum>(first.Data, again.Data);
        Assert.Equal(first.Observed!.Values, again.Observed!.Values, (a, b) => Math.Abs(a - b) < 1e-9);
        Assert.Equal(first.Observed.StandardDeviations, again.Observed.StandardDeviations, (a, b) => Math.Abs(a - b) < 1e-9);
    }

    [Fact]
    public void Stations_in_metres_keep_their_layout_in_EDI_files()
    {
        folder.With(
            "a.csv", "station,east,north,elevation,frequency,component,real,imag\na,5e5,6e6,1,2,zxy,3,4\nb,508000,5994000,1,2,zxy,3,4");
        new Conversion(folder["a.csv"], folder["again.edi"]).Run();
        var stations = folder.WithMt($"data: again, {Floors}").Load().Mt().Stations;
        Assert.InRange((stations[1].At - stations[0].At - new Meshes.Vector3D(8000, -6000, 0)).Length(), 0, 0.01);
    }

    [Fact]
    public void A_table_may_give_degrees_periods_resistivities_and_folded_phases()
    {
        var survey = Load("a.csv", """
            station;latitude;longitude;elevation;period;component;apparent_resistivity;phase;phase_std
            a;47,5;17,5;0;0,5;zxy;100;45;1,8
            b;47,52;17,5;0;0,5;zyx;100;45;1,8
            b;47,52;17,5;0;0,25;zyx;-1;45;1,8
            """).Mt();
        var halfSpace = Complex.Sqrt(new(0, 2 * Math.PI * 2 * 4e-7 * Math.PI * 100));
        AssertNear(halfSpace, survey.Find(Zxy, 2).Value);
        AssertNear(-halfSpace, survey.Find(Zyx, 2, station: 1).Value);
        AssertNear(halfSpace.Magnitude * Math.PI / 100, survey.Find(Zxy, 2).Std);
        Assert.Equal((2, 1112), (survey.Data.Length, Math.Round(survey.Stations[1].At.Y)));
    }

    [Theory]
    [InlineData("# by hand\n>LATITUDE  = 47.5\n>LONGITUDE = 17.5\nk1\nZXY SI\n1\n4 1 2 0.1 1", "J-file")]
    [InlineData("$Survey.Type=NSAMT\nSkp,Freq,Z.mag\n2,8,50", "Zonge AVG")]
    [InlineData("1 1 8\nStation_Location: N-S\n0\nStation_Location: E-W\n0\nDATA_Period: 4\n1 2 3 4 5 6 7 8", "WSINV3DMT data")]
    [InlineData("FORMAT: OCCAM2MTDATA_1.0\nSITES: 1", "Occam2D MT data")]
    [InlineData("DATATYPE MTZ\n!IGNORE -0\n8\n1", "UBC MT data")]
    public void Formats_that_are_not_read_are_named(string text, string title)
    {
        var expected = $"its format is {title}, which fv does not read.";
        Assert.Contains(expected, folder.With("a.dat", text).WithMt("data: a.dat").Error());
        Assert.Contains(expected, Assert.Throws<InputException>(() => new Conversion(folder["a.dat"], folder["b.csv"]).Run()).Message);
    }

    [Theory]
    [InlineData("<Notes>", 40, "nested more than 32 deep")]
    [InlineData("<Notes>&big;</Notes", 1, "a.xml line 3: the XML is broken")]
    public void Xml_that_is_too_deep_or_broken_is_refused(string part, int count, string expected) => Assert.Contains(
        expected,
        folder.With("a.xml", Xml.Replace("<Notes>", string.Concat(Enumerable.Repeat(part, count)))).WithMt("data: a.xml").Error());

    [Theory, Slow]
    [InlineData("a.xml", Xml)]
    [InlineData("a.zmm", Egbert)]
    public void A_changed_file_gives_a_result_or_an_input_error(string name, string text)
    {
        var job = Encoding.UTF8.GetBytes($"model: {{layers: [{{top: 0, resistivity: 9}}]}}\nsurvey: {{method: mt, data: {name}}}");
        Mutations.Check(
            Encoding.UTF8.GetBytes(text),
            bytes => JobFile.Load(new InputBundle(JobKind.Forward, [new("job.yaml", job), new(name, bytes)])));
    }

    private JobFile Load(string name, string text) => folder.With(name, text).WithMt($"data: {name}, {Floors}").Load();
}
