using System.CommandLine;
using Orleans.Fv.Jobs;
using Orleans.Fv.Meshes;

namespace Orleans.Fv.Cli;

/// <summary>The command 'open' of fv serve: a job's forward operator, which answers requests until the client closes.</summary>
internal sealed class OpenCommand(ForwardOperator forward, InversionJob job, ProgramFrontEnd client)
{
    private readonly FittedValues fitted = new(job.Simulation);

    private int DataCount => fitted.Surveys[^1].End.Value;

    public static Command Create(Requests requests, ProgramFrontEnd client)
    {
        var command = new Command("open") { JobOptions.Job, JobOptions.Threads, JobOptions.Memory };
        command.Hidden = true;
        command.WithCluster().SetAction(async (parsed, cancellation) =>
        {
            using var interruption = new Interruption();
            var file = Load(parsed.GetRequiredValue(JobOptions.Job), client);
            Task ServeAsync(ForwardOperator forward) =>
                new OpenCommand(forward, file.Inversion, client).ServeAsync(requests, interruption.Token);

            if (ClusterOptions.Read(parsed) is { } connection)
            {
                JobOptions.WarnOfUnusedLimits(parsed);
                await using var cluster = await JobCluster.ConnectAsync(connection, cancellation);
                await ServeAsync(cluster.Open(file));
                return;
            }

            // An operator stores nothing, so the folder is never made.
            await using var runner = await JobRunner.StartEmbeddedAsync(JobOptions.Embedded(parsed, RunCommand.StateFolder), cancellation);
            await ServeAsync(runner.Open(file));
        });
        return command;
    }

    private static JobFile Load(string path, ProgramFrontEnd client)
    {
        var file = client.Load(path, kind: null);
        file = file.Kind is JobKind.Inversion or JobKind.Forward ? file : client.Load(path, JobKind.Forward);
        Warnings.Print(file);
        return file;
    }

    private async Task ServeAsync(Requests requests, CancellationToken stop)
    {
        await using (forward)
        {
            Warnings.Print(forward.Warnings);
            client.Send(Description());
            while (await requests.NextAsync(stop) is { } request)
            {
                using var either = CancellationTokenSource.CreateLinkedTokenSource(stop, request.Cancellation);
                try
                {
                    client.Send(request.Message.Type == "cancel"
                        ? new(new() { ["type"] = "cancelled" })
                        : new Message(new() { ["type"] = "answer" }).With("values", await AnswerAsync(request.Message, either.Token)));
                }
                catch (Exception error) when (error is InputException or ComputationException or OperationCanceledException)
                {
                    client.Fail(error);
                }
            }
        }
    }

    private Message Description()
    {
        var (mesh, cells) = (forward.Mesh, forward.FreeCells);
        var message = new Message(new() { ["type"] = "opened", ["data_count"] = DataCount })
            .With("start", forward.Start.AsSpan())
            .With("cells", [.. cells.Select(cell => (double)cell)])
            .With("centres", [.. cells.Select(mesh.CellCentre).SelectMany(at => new[] { at.X, at.Y, at.Z })])
            .With("volumes", [.. cells.Select(mesh.CellVolume)]);
        if (forward.Observed is var (values, errors))
        {
            message.With("observed", fitted.Of([.. values])).With("std", fitted.Of([.. errors]));
        }

        return mesh is TensorMesh { Axes: [var x, var y, var z] }
            ? message.With("x", [.. x.Nodes]).With("y", [.. y.Nodes]).With("z", [.. z.Nodes])
            : message;
    }

    private async Task<double[]> AnswerAsync(Message request, CancellationToken cancellation) => request.Type switch
    {
        "predict" => fitted.Of(await forward.PredictAsync(request.Vector("model"), cancellation)),
        "multiply" => fitted.Of(await forward.MultiplyAsync(request.Vector("model"), request.Vector("vector"), cancellation)),
        "multiply-transposed" => await forward.MultiplyTransposedAsync(
            request.Vector("model"),
            request.Vector("vector") is var weights && weights.Length == DataCount
                ? fitted.ToData(weights)
                : throw new InputException($"The vector of weights has {weights.Length} values. Give {DataCount}, one for each datum."),
            cancellation),
        var other => throw new InputException($"An operator has no request '{other}'. Ask for predict, multiply or multiply-transposed."),
    };
}
