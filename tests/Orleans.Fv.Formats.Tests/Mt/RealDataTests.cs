namespace Orleans.Fv.Formats.Tests;

/// <summary>Phase tensors, apparent resistivities and phases as data.</summary>
public class RealDataTests
{
    private const string Header = "station,east,north,elevation,frequency,component,real,imag,std\n";

    // X = [[1, 4], [−2, 1]] / 100 and Y = X Φ, with Φ = [[2, 0.5], [0, 1]].
    private const string Tensor = Header + """
        a,0,0,0,1,zxx,0.01,0.02,0.001
        a,0,0,0,1,zxy,0.04,0.045,0.001
        a,0,0,0,1,zyx,-0.02,-0.04,0.001
        a,0,0,0,1,zyy,0.01,0,0.001
        a,0,0,0,1,tzx,0.1,0.2,0.03
        """;

    [Fact]
    public void A_phase_tensor_is_derived_with_its_errors_and_the_tipper_stays()
    {
        var (rows, _) = Read("a.csv", Tensor, "derive: phase-tensor");
        Assert.Equal(["ptxx", "ptxy", "ptyx", "ptyy", "tzx"], rows.Keys);
        AssertNear([2, 0.5, 0, 1, 0.1], rows.Values.Select(row => row.Value));

        // The first row of X⁻¹ is (1, −4) / 0.09, and the first column of Φ is (2, 0).
        Assert.Equal(0.001 * Math.Sqrt(17 * (1 + 4)) / 0.09, rows["ptxx"].Std, 1e-9);
    }

    [Fact]
    public void Resistivities_and_phases_are_derived_after_the_edits_and_take_their_floors()
    {
        var (rows, _) = Read(
            "a.csv", Tensor, "derive: resistivity-phase, edit: [{scale: {component: zxy}, by: 2}], floors: {impedance: 0.05, phase: 0.1}");
        var resistivity = 4 * ((0.04 * 0.04) + (0.045 * 0.045)) / (8e-7 * Math.PI * Math.PI);
        Assert.Equal(["rhoxy", "phsxy", "rhoyx", "phsyx", "tzx"], rows.Keys);
        AssertNear([resistivity, 0.1 * resistivity], [rows["rhoxy"].Value, rows["rhoxy"].Std]);
        AssertNear(
            [double.RadiansToDegrees(Math.Atan(2)) - 180, double.RadiansToDegrees(0.001 / Math.Sqrt(0.002))],
            [rows["phsyx"].Value, rows["phsyx"].Std]);
        Assert.Equal(
            ["phsxy", "rhoyx", "phsyx"], Read("a.csv", Tensor, "derive: resistivity-phase, select: {components: [phsxy, zyx]}").Rows.Keys);
    }

    [Fact]
    public void A_part_of_a_tensor_gives_no_phase_tensor()
    {
        var (rows, warnings) = Read("a.csv", Tensor.Replace("a,0,0,0,1,zxx", "a,0,0,0,2,zxx"), "derive: phase-tensor");
        Assert.Equal(["tzx"], rows.Keys);
        Assert.Contains("2 entries were left out because a phase tensor needs all four impedances", warnings);
    }

    [Fact]
    public void A_table_needs_no_imaginary_parts_and_a_relative_error_is_that_of_the_resistivity()
    {
        var table = Header.Replace(",imag,std", "") + "a,0,0,0,1,rhoyx,80\na,0,0,0,1,phsyx,50\na,0,0,0,1,ptxy,0";
        var (rows, warnings) = Read("a.csv", table, "errors: {relative: 0.1}");
        AssertNear([80, -130, 0], rows.Values.Select(row => row.Value));
        AssertNear([8, double.RadiansToDegrees(0.05), 0.1], rows.Values.Select(row => row.Std));
        Assert.Contains("folded into the first quadrant", warnings);
        Assert.DoesNotContain("exactly zero", warnings);
    }

    [Fact]
    public void Resampling_follows_the_logarithm_of_a_resistivity_and_a_phase_across_its_cut()
    {
        var table = Header + "a,0,0,0,1,rhoyx,10,,1\na,0,0,0,4,rhoyx,40,,1\na,0,0,0,1,phsyx,-170,,1\na,0,0,0,4,phsyx,178,,1";
        AssertNear([20, -176], Read("a.csv", table, "select: {frequencies: [2]}").Rows.Values.Select(row => row.Value));
    }

    [Theory]
    [InlineData("+", "", false), InlineData("-", "-", false), InlineData("-", "", true)]
    public void ModEM_blocks_are_read_with_either_sign_and_written_back(string header, string sign, bool warns)
    {
        string Block(string kind, int angle, params string[] lines) =>
            $"> {kind}\n> exp({header}i\\omega t)\n> []\n> {angle}\n> 0 0\n> 1 1\n" +
            string.Concat(lines.Select(line => $"2 A 0 0 5 7 0 {line}\n"));
        var file = Block("Phase_Tensor", 90, $"PTXX {sign}2 0.1", $"PTXY {sign}0.5 0.1", "PTYX 0 0.1", $"PTYY {sign}1 0.1") +
            Block("Off_Diagonal_Rho_Phase", 0, "RHOXY 2e5 1.5e5", $"PHSXY {sign}50 2") +
                Block("Full_Vertical_Components", 0, "TX 0.1 0 0.03");
        var (rows, warnings) = Read("a.dat", file);
        Assert.Equal(["ptxx", "ptxy", "ptyx", "ptyy", "rhoxy", "phsxy", "tzx"], rows.Keys);
        AssertNear([1, 0, -0.5, 2, 2e5, 50, 0.1], rows.Values.Select(row => row.Value));
        AssertNear([0.1, 0.1, 0.1, 0.1, 1.5e5, 2, 0.03], rows.Values.Select(row => row.Std));
        Assert.Equal(warns, warnings.Contains("taken as they are"));

        using var folder = new JobFolder();
        using var written = new StringWriter();
        var table = folder.With("a.dat", file).WithMt("data: a.dat").Load().Tables[0].Table;
        ModemData.Write(written, MtTable.Readings(table, MtTable.PlaceColumns), (0, 0));
        var again = Read("a.dat", written.ToString()).Rows;
        AssertNear(
            rows.Values.SelectMany(row => new[] { row.Value, row.Std }),
            rows.Keys.SelectMany(key => new[] { again[key].Value, again[key].Std }));
    }

    [Fact]
    public void The_misfit_counts_one_value_for_a_real_row_and_wraps_a_phase()
    {
        using var folder = new JobFolder();
        var file = folder.With("a.csv", Header + "a,0,0,0,1,phsyx,178,,2\na,0,0,0,1,tzx,0.1,0.1,0.1").WithMt("data: a.csv").Load();
        var prediction = Prediction.Of(file, [-176, 0, 0, 0])[0];
        Assert.Equal(3, prediction.Misfit(0), 1e-12);
        Assert.Equal(Math.Sqrt(11.0 / 3), MisfitTable.Groups(prediction).First().Rms, 1e-12);
    }

    [Theory]
    [InlineData("a,0,0,0,1,ptxx,1,0.2,0.1", "", "a.csv line 2: ptxx is a real number, but imag is 0.2.")]
    [InlineData("a,0,0,0,1,ptxx,1,,0.1", ", derive: phase-tensor", "needs impedances, but the data have none.")]
    [InlineData("a,0,0,0,1,ptxx,1,,0.1", ", floors: {resistivity: 10}", "Give a fraction below 1")]
    [InlineData("a,0,0,0,1,ptxx,1,,0.1", ", select: {components: zxy}", "leaves no data. Choose among the components ptxx.")]
    public void Mistakes_are_named(string row, string keys, string expected)
    {
        using var folder = new JobFolder();
        Assert.Contains(expected, folder.With("a.csv", Header + row).WithMt($"data: a.csv{keys}").Error());
    }

    private static void AssertNear(IEnumerable<double> expected, IEnumerable<double> actual) =>
        Assert.Equal(expected, actual, (one, other) => Math.Abs(one - other) <= 1e-8 * (1 + Math.Abs(one)));

    private static (OrderedDictionary<string, (double Value, double Std)> Rows, string Warnings) Read(
        string name, string text, string keys = "")
    {
        using var folder = new JobFolder();
        var file = folder.With(name, text).WithMt($"data: {name}, {keys}".TrimEnd(' ', ',')).Load();
        var (survey, observed) = (file.Mt(), file.Mt().Observed!);
        var rows = survey.Data.Select(
            (datum, row) => KeyValuePair.Create(datum.Kind.Name, (observed.Values[2 * row], observed.StandardDeviations[2 * row])));
        return (new(rows), string.Join('\n', file.Warnings));
    }
}
