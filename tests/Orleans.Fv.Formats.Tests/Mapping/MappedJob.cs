using System.Text;

namespace Orleans.Fv.Formats.Tests;

/// <summary>A job over a half-space whose one survey reads a file.</summary>
internal static class MappedJob
{
    public const string OneSource = "sources: [{name: tx, type: magnetic-dipole, at: [0, 0, 1], direction: z}]";

    public static JobFile Load(string keys, string data, params InputFile[] others) => Load(keys, Encoding.UTF8.GetBytes(data), others);

    public static JobFile Load(string keys, byte[] data, params InputFile[] others)
    {
        var job = $"model: {{layers: [{{top: 0, resistivity: 10}}]}}\nsurvey: {{data: d.txt, {keys.ReplaceLineEndings(" ")}}}";
        return JobFile.Load(
            new InputBundle(JobKind.Forward, [new("job.yaml", Encoding.UTF8.GetBytes(job)), new("d.txt", data), .. others]));
    }

    public static string Error(string keys, string data) => Assert.Throws<InputException>(() => Load(keys, data)).Message;

    /// <summary>Some columns of each row, with numbers to seven digits.</summary>
    public static string[] Rows(this JobFile job, string columns) => job.Tables[0].Table.Rows(columns);

    public static string[] Rows(this Table table, string columns) => [.. table.Rows.Select(row => string.Join(
        ',',
        columns.Split(',').Select(column => Numbers.TryParse(row[column], out var number) ? Numbers.Format(number, 7) : row[column])))];
}
