using System.CommandLine;
using Orleans.Fv.Formats;

namespace Orleans.Fv.Cli;

/// <summary>fv convert.</summary>
internal static class ConvertCommand
{
    public static Command Create()
    {
        DataWriter[] writers = [.. DataFormats.All.Select(one => one.Writer).OfType<DataWriter>()];
        var chosen = DataFormats.All.Where(one => one.Writer?.Extension is not null)
            .Select(one => $"{one.Writer!.Extension} ({one.Title})");
        var input = new Argument<string>("IN")
        {
            Description = "A mesh, a model, a table of data, a folder of stations, or a job for its data as it reads and edits them; " +
                $"or data in these formats: {DataFormats.Titles()}.",
        };
        var output = new Argument<string>("OUT")
        {
            Description = $"Data: .csv, {string.Join(", ", chosen)}. " +
                "Models: .vtr or .vtu, .omf, .h5, .ws, .res, .con, .chg, .mod, .msh, .csv.",
        };
        var format = new Option<string>("--to") { Description = "The format of data, where the extension does not tell." };
        format.AcceptOnlyFromAmong([DataConversion.TableName, .. writers.Select(writer => writer.Name)]);
        var mesh =
            new Option<string>("--mesh") { Description = "The mesh of a UBC model. Default: the .msh beside it.", HelpName = "FILE" };
        var array = new Option<string>("--array") { Description = "The array for a format that holds only one.", HelpName = "NAME" };
        var values = new Option<string>("--values") { Description = "What the model's numbers are, if their name does not tell." };
        values.AcceptOnlyFromAmong("resistivity", "conductivity");
        var force = new Option<bool>("--force") { Description = "Overwrite files that exist." };
        var command =
            new Command("convert", "Convert data, a mesh or a model to another format.\nExample: fv convert results/model.vtr model.omf")
        {
            input, output, format, mesh, array, values, force,
        };
        command.SetAction(parsed =>
        {
            var options = new ConversionOptions
            {
                To = parsed.GetValue(format),
                Mesh = parsed.GetValue(mesh),
                Array = parsed.GetValue(array),
                Values = parsed.GetValue(values),
                Force = parsed.GetValue(force),
            };
            var written = FileConverter.Convert(parsed.GetRequiredValue(input), parsed.GetRequiredValue(output), options);
            Warnings.Print(written.Warnings);
            Console.WriteLine($"Wrote {string.Join(", ", written.Paths)}");
        });
        return command;
    }
}
