namespace Orleans.Fv.Cli.Tests;

[Quick]
public class HelpTests
{
    [Fact]
    public async Task Every_command_has_an_example_and_the_version_is_the_assemblys()
    {
        using var space = new Workspace();
        var help = (await space.RunAsync("--help")).Output;

        Assert.All(
            ["forward", "invert", "design", "study", "plan", "init", "convert", "schema", "silo", "jobs", "status", "results", "cancel",
                "remove"],
            (string command) => Assert.Contains($"Example: fv {command}", help));
        Assert.Equal(typeof(ByteSize).Assembly.GetName().Version!.ToString(3), (await space.RunAsync("--version")).Output.Trim());
    }
}
