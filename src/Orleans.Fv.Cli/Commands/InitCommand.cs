using System.CommandLine;

namespace Orleans.Fv.Cli;

/// <summary>fv init. Its starters are the folders of examples/, embedded when the program is built.</summary>
internal static class InitCommand
{
    public static Command Create()
    {
        var starters = typeof(InitCommand).Assembly.GetManifestResourceNames().Except([SchemaCommand.Resource]).Order()
            .ToLookup(name => name.Split('/', '\\')[0]);
        var kinds = string.Join(" or ", starters.Select(starter => starter.Key));
        var kind = new Argument<string>("KIND") { Description = $"A method, or another kind of job: {kinds}." };
        var folder = new Argument<string>("DIR") { Description = "Where to write.", DefaultValueFactory = _ => "." };
        var command =
            new Command("init", "Write a commented job to start from, with small data.\nExample: fv init dc demo") { kind, folder };
        command.SetAction(parsed => Write(
            parsed.GetRequiredValue(kind),
            starters[parsed.GetRequiredValue(kind)].ToArray() is { Length: > 0 } resources
                ? [.. resources, SchemaCommand.Resource]
                : throw new InputException($"there is no starter for '{parsed.GetValue(kind)}'. Choose {kinds}."),
            parsed.GetRequiredValue(folder)));
        return command;
    }

    private static void Write(string kind, string[] resources, string folder)
    {
        string[] paths = [.. resources.Select(resource => Path.Combine(folder, Path.GetFileName(resource)))];
        if ((File.Exists(folder) ? folder : Array.Find(paths, Path.Exists)) is { } taken)
        {
            throw new InputException($"{taken} already exists, and init overwrites nothing. Name a new folder.");
        }

        Directory.CreateDirectory(Path.Combine(".", folder));
        foreach (var (resource, path) in resources.Zip(paths))
        {
            using var source = typeof(InitCommand).Assembly.GetManifestResourceStream(resource)!;
            using var target = File.Create(path);
            source.CopyTo(target);
        }

        Console.WriteLine($"Wrote {string.Join(", ", paths)}");
        Console.WriteLine($"Next: fv {(kind is "design" or "study" ? kind : "invert")} {Path.Combine(folder, "job.yaml")}");
    }
}
