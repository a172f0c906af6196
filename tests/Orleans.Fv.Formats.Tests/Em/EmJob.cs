using System.Text;

namespace Orleans.Fv.Formats.Tests;

/// <summary>A job whose one survey reads one file, both held in memory.</summary>
internal static class EmJob
{
    public static JobFile Load(string method, string data, string keys = "", string jobKeys = "") =>
        Load(method, Encoding.UTF8.GetBytes(data), keys, jobKeys);

    public static JobFile Load(string method, byte[] data, string keys = "", string jobKeys = "")
    {
        var job = $"model: {{layers: [{{top: 0, resistivity: 9}}]}}\nsurvey: {{method: {method}, data: a.txt, {keys}}}\n{jobKeys}";
        return JobFile.Load(new InputBundle(JobKind.Forward, [new("job.yaml", Encoding.UTF8.GetBytes(job)), new("a.txt", data)]));
    }

    public static string Changed(this string text, string old, string replacement)
    {
        Assert.Contains(old, text);
        return text.Replace(old, replacement);
    }

    public static void AssertColumn(this JobFile job, string column, params double[] expected) => Assert.Equal(
        expected, job.Tables[0].Table.Rows.Select(row => row.Number(column)), (a, b) => Math.Abs(a - b) <= 1e-6 * Math.Abs(a));

    public static void AssertWarns(this JobFile job, string part) => Assert.Contains(job.Warnings, warning => warning.Contains(part));

    public static int[] DroppedLines(this JobFile job) => [.. job.Tables[0].Table.Dropped.Select(one => one.Place.Line).Order()];
}
