using System.Collections.Immutable;

namespace Orleans.Fv.Formats;

/// <summary>Reads surveys that need be in no job, as a job would read them.</summary>
internal static class LoneSurveys
{
    /// <inheritdoc cref="SurveyFile.Read"/>
    public static (ImmutableArray<SurveyTable> Tables, IEnumerable<string> Warnings) Read(string path, string? method)
    {
        var isYaml = Path.GetExtension(path).ToLowerInvariant() is ".yaml" or ".yml";
        var described = isYaml ? path : DescriptionOf(path);
        var read = described is null ? ReadData(path, method) : ReadDescribed(described);
        return method is null || read.Tables.All(table => table.Format.Method.Equals(method, StringComparison.OrdinalIgnoreCase))
            ? read
            : throw new InputException($"{described}: it has a survey whose method is not {method}. Change it there, or name no method.");
    }

    private static string? DescriptionOf(string table)
    {
        var path = DataConversion.Beside(table, DataConversion.SurveyEnding);
        return File.Exists(path) && Root(new(path))["survey"] is { IsMap: true } survey &&
            survey["data"]?.Value.Text == Path.GetFileName(table) ? path : null;
    }

    private static JobNode Root(InputFiles files) => new(YamlTree.Read(files.OpenJob()), "");

    private static (ImmutableArray<SurveyTable> Tables, IEnumerable<string> Warnings) ReadDescribed(string path)
    {
        var files = new InputFiles(path);
        var root = Root(files);
        if (root["model"] is not null)
        {
            var job = JobFile.Load(path);
            return (SurveyList.WithPhases(job.Surveys), job.Warnings);
        }

        files.Projection = root.WithKeys("survey", "crs")["crs"] is { } crs ? CoordinateSystems.Read(crs) : null;
        return Checked(root.Required("survey", "{method: dc, data: survey.csv}").SomeItems(), files);
    }

    private static (ImmutableArray<SurveyTable> Tables, IEnumerable<string> Warnings) ReadData(string path, string? method)
    {
        var file = Conversion.OpenUnlessMany(path, new(""));
        var usual = method ?? DataConversion.RequiredMethodOf(file);
        if (usual is "fdem" or "tdem" && file is not null && DataFormats.Of(file) is null)
        {
            throw file.Error(
                "a table does not describe its sources. Read a YAML file that does, such as " +
                $"'survey: {{method: {usual}, data: {Path.GetFileName(path)}, sources: sources.csv}}', or the job.");
        }

        var read = Checked([JobNode.Of(new(path, 0), ("method", usual), ("data", path))], new(""));

        // The results of an ip survey have the header of dc.
        return method is null && usual == "dc" && read.Tables[0].Holds(IpFormat.ApparentChargeability) ? ReadData(path, "ip") : read;
    }

    private static (ImmutableArray<SurveyTable> Tables, IEnumerable<string> Warnings) Checked(JobNode[] surveys, InputFiles files)
    {
        var tables = SurveyList.WithPhases(SurveyList.Read(surveys, files, surface: null));
        foreach (var table in tables)
        {
            TableCheck.OfValues(table, files.Warnings);
        }

        return (tables, files.Warnings);
    }
}
