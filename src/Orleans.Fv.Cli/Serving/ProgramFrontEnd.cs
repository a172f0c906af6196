using System.Text;
using System.Text.Json.Nodes;
using Orleans.Fv.Formats;
using Orleans.Fv.Inversion;

namespace Orleans.Fv.Cli;

/// <summary>Tells a program in messages what a person would read on the terminal.</summary>
internal sealed class ProgramFrontEnd(Stream output) : FrontEnd, IProgress<JobProgress>
{
    private readonly Lock gate = new();

    /// <summary>Files that came with the request.</summary>
    public InputFile[] Given { get; set; } = [];

    /// <summary>What the command has concluded.</summary>
    public JsonObject Facts { get; private set; } = [];

    /// <summary>Stands in for standard error, and sends each line as a note.</summary>
    public TextWriter Notes => field ??= new NoteWriter(this);

    public static Message Error(string kind, string text) => new(new() { ["type"] = "error", ["kind"] = kind, ["text"] = text });

    public override JobFile Load(string path, JobKind? kind) => JobFile.Load(path, kind, Given);

    public override void Warn(string warning) => Send(new(new() { ["type"] = "warning", ["text"] = warning }));

    public override Task<JobResult> ShowAsync(Func<IProgress<JobProgress>, Task<JobResult>> run) => run(this);

    public override void Conclude(Func<JsonObject> facts) => Facts = facts();

    public void Report(JobProgress value) => Send(new(new()
    {
        ["type"] = "progress",
        ["text"] = (ProgressLines.WorkOf(value) ?? value.Activity) + ProgressLines.TimeLeft(value),
        ["activity"] = value.Activity,
        ["units_done"] = value.UnitsDone,
        ["unit_count"] = value.UnitCount,
        ["share_done"] = Message.Finite(value.ShareDone),
        ["seconds_left"] = Message.Finite(value.SecondsLeft),
        ["iterations"] = Message.List(value.Iterations, Describe),
    }));

    public ExitCode Fail(Exception error)
    {
        var (code, text) = Invocation.Explain(error);
        var kind = code switch { ExitCode.BadInput => "input", ExitCode.Interrupted => "interrupted", _ => "computation" };
        Send(Error(kind, text));
        return code;
    }

    public void Send(Message message)
    {
        lock (gate)
        {
            message.Write(output);
        }
    }

    private static JsonObject Describe(IterationRecord iteration) => new()
    {
        ["text"] = ProgressLines.Describe(iteration),
        ["number"] = iteration.Number,
        ["rms"] = Message.Finite(iteration.Rms),
        ["is_ip"] = iteration.IsOfPolarisation,
    };

    private sealed class NoteWriter(ProgramFrontEnd client) : TextWriter
    {
        private readonly StringBuilder line = new();

        public override Encoding Encoding => Encoding.UTF8;

        public override void Write(char value)
        {
            if (value != '\n')
            {
                line.Append(value);
                return;
            }

            client.Send(new(new() { ["type"] = "note", ["text"] = line.ToString().TrimEnd() }));
            line.Clear();
        }
    }
}
