namespace Orleans.Fv.Formats.Tests;

public class ReciprocalTests
{
    internal static string Job(string keys) =>
        $"model: {{layers: [{{top: 0, resistivity: 100}}]}}\nsurvey: {{method: dc, data: pairs.csv, {keys}}}";

    /// <summary>Dipole-dipole arrays and their reciprocals with M and N swapped, which differ by floor + relative × |R|.</summary>
    internal static string Pairs(int count, double floor, double relative) => string.Join('\n', Enumerable.Range(0, count).SelectMany(i =>
    {
        var (a, n) = (i / 6, 1 + (i % 6));
        var size = 100 / (2 * Math.PI * n * (n + 1) * (n + 2));
        var half = (floor + (relative * size)) / (a % 2 == 0 ? 2 : -2);
        var (b, m) = (a + 1, a + 1 + n);
        return new[] { SmallSurvey.DcRow([b, a, m, m + 1], size + half), SmallSurvey.DcRow([m, m + 1, a, b], half - size) };
    }).Prepend(SmallSurvey.DcHeader));

    [Fact]
    public void Pairs_are_averaged_and_their_differences_give_the_errors()
    {
        var file = new SmallSurvey("method: dc, errors: reciprocal", Pairs(60, 0.002, 0.03)).Load();
        var (fit, observed) = (file.Tables[0].ErrorFit!, file.Job.Simulation.Surveys[0].Observed!);
        Assert.Equal(0.002, fit.Fitted.Floor, 1e-9);
        Assert.Equal(0.03, fit.Fitted.Relative, 1e-9);
        Assert.Equal(60, observed.Values.Length);
        Assert.Equal(100 / (12 * Math.PI), observed.Values[0], 1e-12);
        Assert.Equal(0.002 + (0.03 * observed.Values[0]), observed.StandardDeviations[0], 1e-9);
        Assert.Equal("60 reciprocal pairs were averaged, and their differences give std = 0.002 V/A + 3 % of |R|.", fit.Sentences);
        Assert.Empty(file.Warnings);
    }

    [Fact]
    public void Pairs_that_disagree_are_dropped_and_single_readings_kept_or_dropped()
    {
        string[] more =
            [SmallSurvey.DcRow([20, 23, 21, 22], 8), SmallSurvey.DcRow([21, 22, 20, 23], 11), SmallSurvey.DcRow([30, 33, 31, 32], 8)];
        var survey = new SmallSurvey("method: dc", string.Join('\n', [Pairs(12, 0, 0.01), .. more]));
        Assert.Contains("1 of 13 reciprocal pairs differ by more than 20 %", survey.Warning());

        var table = survey.With("errors: {reciprocals: true, relative: 0.02}").Load().Tables[0];
        Assert.Equal([26, 27], table.Table.Dropped.Select(one => one.Place.Line));
        Assert.Equal((13, 0.02), (table.Table.Rows.Count, table.Errors!.Relative));
        Assert.Equal(12, survey.With("errors: {reciprocals: true, unpaired: drop}").Values().Length);
        Assert.Equal([9.5, 8], survey.With("errors: {reciprocals: true, limit: 0.4}").Values()[^2..]);
    }

    [Fact]
    public void The_results_hold_the_fitted_errors()
    {
        using var folder = new JobFolder().With("pairs.csv", Pairs(60, 0.002, 0.03)).With("job.yaml", Job("errors: reciprocal"));
        folder.Load(JobKind.Forward).WriteResults(new([.. Enumerable.Repeat(1.0, 60)], new("tensor", 8), [], [], 1), folder["out"]);
        Assert.All(File.ReadAllLines(folder["out/reciprocals.csv"])[1..], line => Assert.EndsWith(",0.002,0.03", line));
        var report = new ReportContent(folder["out/report.html"]).Text;
        Assert.Contains("std = 0.002 V/A + 3 % of |R|", report);
        Assert.DoesNotContain("could not be drawn", report);
    }

    [Fact]
    public void Reciprocals_that_give_no_errors_are_refused()
    {
        Assert.Contains("a.csv has 0 pairs", SmallSurvey.Dc().With("errors: reciprocal").Error());
        Assert.Contains("they agree exactly", new SmallSurvey("method: dc, errors: reciprocal", Pairs(6, 0, 0)).Error());
        Assert.Contains("Give a fraction", new SmallSurvey("method: dc, errors: {reciprocals: true, limit: 5}", Pairs(6, 0, 0)).Error());
    }
}
