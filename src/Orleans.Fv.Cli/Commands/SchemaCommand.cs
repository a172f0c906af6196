using System.CommandLine;

namespace Orleans.Fv.Cli;

/// <summary>fv schema.</summary>
internal static class SchemaCommand
{
    /// <summary>The name of the embedded docs/job.schema.json.</summary>
    public const string Resource = "job.schema.json";

    public static Command Create()
    {
        var command = new Command("schema", $"Print the JSON Schema of the job file, for editors.\nExample: fv schema > {Resource}");
        command.SetAction(_ =>
        {
            using var schema = typeof(SchemaCommand).Assembly.GetManifestResourceStream(Resource)!;
            using var output = Console.OpenStandardOutput();
            schema.CopyTo(output);
        });
        return command;
    }
}
