using System.Text;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using Json.Schema;

namespace Orleans.Fv.Formats.Tests;

/// <summary>Each yaml block of the manual is a job, or a part of one from its top level down. .ci/docs checks the other blocks.</summary>
public partial class ManualTests
{
    private static readonly string Root = Path.GetFullPath("../../../../..", AppContext.BaseDirectory);

    private static readonly JsonSchema SchemaOfParts = JsonSchema.FromText(
        RequiredKeys().Replace(File.ReadAllText(Path.Combine(Root, "docs", "job.schema.json")), "\"required\": []"));

    [Fact]
    public void Every_job_in_the_manual_is_one_that_the_reader_takes()
    {
        var pages = Directory.GetFiles(Root, "*.md")
            .Concat(Directory.GetFiles(Path.Combine(Root, "docs"), "*.md", SearchOption.AllDirectories));
        var blocks = pages.Order().SelectMany(path => Blocks(Path.GetRelativePath(Root, path), File.ReadAllText(path))).ToArray();

        Assert.NotEmpty(blocks);
        string[] faults = [.. blocks.Select(block => FaultOf(block.Page, block.Line, block.Text)).OfType<string>()];
        Assert.True(faults.Length == 0, string.Join('\n', faults));
    }

    [Theory]
    [InlineData("inversion: {stlye: blocky}", "/inversion/stlye")]
    [InlineData("style: blocky", "/style")]
    [InlineData("inversion: {style: square}", "/inversion/style")]
    [InlineData("model: {layers: [", "line")]
    [InlineData("model: {layers: [{resistivity: 9}]}\nsurvey: {method: dc, electrodes: [[0, 0, 0]], array: wenner}", "line 5")]
    public void A_wrong_block_is_named_by_its_page_and_line(string yaml, string expected)
    {
        var (page, line, text) = Assert.Single(Blocks("page.md", $"# Title\n\n```yaml\n{yaml}\n```\n"));
        var fault = FaultOf(page, line, text);

        Assert.StartsWith("page.md:3: ", fault);
        Assert.Contains(expected, fault);
    }

    /// <summary>A block after the comment 'not run' is something else than a job, such as a manifest.</summary>
    private static IEnumerable<(string Page, int Line, string Text)> Blocks(string page, string markdown) =>
        from match in YamlBlock().Matches(markdown)
        where !match.Groups["other"].Success
        select (page, 1 + markdown.AsSpan(0, match.Index).Count('\n'), match.Groups["text"].Value);

    private static string? FaultOf(string page, int line, string text)
    {
        // The empty lines make the reader's line numbers the page's.
        var bytes = Encoding.UTF8.GetBytes(new string('\n', line) + text);
        try
        {
            var job = SchemaTests.ToJson(YamlTree.Read(new("job.yaml", bytes, [])));
            if (!SchemaOfParts.Evaluate(job).IsValid)
            {
                var details = SchemaOfParts.Evaluate(job, new() { OutputFormat = OutputFormat.Hierarchical });
                var place = Refused(details).MaxBy(one => one.Length);
                return $"{page}:{line}: The schema refuses '{place}'. Show the keys from the job's top level down.";
            }

            if (job is JsonObject keys && keys.ContainsKey("model") && keys.ContainsKey("survey"))
            {
                using var folder = new JobFolder();
                Directory.CreateDirectory(folder["empty"]);
                folder.With("empty/job.yaml", bytes);
                JobFile.Load(folder["empty/job.yaml"]);
            }

            return null;
        }
        catch (InputException error)
        {
            // The reader gets no further than the first file that is the user's own.
            var lacksFile = error.Message.Contains("does not exist (looked for") || error.Message.Contains("which has no file like");
            return lacksFile ? null : $"{page}:{line}: {error.Message}";
        }
    }

    private static IEnumerable<string> Refused(EvaluationResults results) =>
        results.IsValid ? [] : (results.Details ?? []).SelectMany(Refused).Append(results.InstanceLocation.ToString());

    [GeneratedRegex(@"^(?<other> *<!-- not run: .*\n\s*)? *```yaml *\r?\n(?<text>(?s:.*?))^ *```", RegexOptions.Multiline)]
    private static partial Regex YamlBlock();

    [GeneratedRegex(@"""required"":\s*\[[^\]]*\]")]
    private static partial Regex RequiredKeys();
}
