using System.CommandLine;
using Orleans.Fv.Cluster;
using Orleans.Fv.Formats;

namespace Orleans.Fv.Cli;

/// <summary>fv serve, which runs one of the other commands for a program. docs/protocol.md has the messages.</summary>
internal static class ServeCommand
{
    private const int Protocol = 1;

    public static Command Create()
    {
        var command = new Command(
            "serve", "Work for a program, such as the Python package, over the standard streams.\nExample: fv serve <requests >replies");
        command.SetAction(async (_, cancellation) =>
        {
            var client = new ProgramFrontEnd(Console.OpenStandardOutput());
            var requests = new Requests(new BufferedStream(Console.OpenStandardInput()));
            try
            {
                return await requests.NextAsync(cancellation) is { } first ? await RunAsync(first, requests, client) : 0;
            }
            catch (Exception error)
            {
                return (int)client.Fail(error);
            }
        });
        return command;
    }

    private static async Task<int> RunAsync(Request request, Requests later, ProgramFrontEnd client)
    {
        if (request.Message.Field<int>("protocol") is not Protocol and var other)
        {
            client.Send(Refusal(other));
            return (int)ExitCode.BadInput;
        }

        var arguments = request.Message.Type == "start"
            ? request.Message.Texts("arguments")
            : throw new InputException($"The first request to fv serve is '{request.Message.Type}'. Begin with 'start'.");
        if (arguments is not ["plan", ..])
        {
            EmbeddedRun.Preload();
        }

        var printed = new StringWriter { NewLine = "\n" };
        client.Given = [.. request.Message.Attachments.Select(file => new InputFile(file.Key, file.Value))];
        FrontEnd.Current = client;
        Console.SetOut(printed);
        Console.SetError(client.Notes);

        RootCommand root =
            [.. Enum.GetValues<JobKind>().Select(RunCommand.Create), PlanCommand.Create(), OpenCommand.Create(later, client)];
        await Invocation.RunAsync(root, arguments, request.Cancellation);
        client.Send(new(new() { ["type"] = "done", ["text"] = printed.ToString().TrimEnd(), ["facts"] = client.Facts }));
        return 0;
    }

    private static Message Refusal(int protocol)
    {
        var version = typeof(ServeCommand).Assembly.GetName().Version!.ToString(3);
        var remedy = protocol > Protocol
            ? "Install the fv of the client's release."
            : $"Install release {version} of the client, which for Python is the package orleans-fv.";
        return ProgramFrontEnd.Error(
            "installation", $"fv {version} speaks protocol {Protocol}, but its client speaks protocol {protocol}. {remedy}");
    }
}
