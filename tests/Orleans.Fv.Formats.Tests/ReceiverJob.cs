namespace Orleans.Fv.Formats.Tests;

/// <summary>A job with a loop, a dipole and two receiver wires, and results that are made up for it.</summary>
internal static class ReceiverJob
{
    public const string Text = """
        model: {layers: [{top: 0, resistivity: 40}]}
        survey:
          method: fdem
          sources:
            - {name: loop, type: wire, path: [[0, 0, 0], [30, 0, 0], [0, 20, 0], [0, 0, 0]], current: 3, turns: 4}
            - {name: coil, type: magnetic-dipole, at: [5, 6, 7], direction: z}
          wires:
            - {name: r1, path: [[200, 0, 0], [400, 10, 0]]}
            - {name: r2, path: [[50, 0, 0], [60, 0, 0], [60, 9, 0], [50, 0, 0]], turns: 25}
          data: rows.csv
        """;

    public const string Mixed = """
        source,frequency,x,y,z,component,azimuth,dip,receiver
        loop,2,90,-40,-3,e,37.5,-4,node 7
        loop,2,90,-40,-3,bz,,,
        coil,2,,,,voltage,,,r2
        coil,2,,,,voltage,,,loop
        loop,8,,,,voltage,,,loop
        """;

    public static JobFolder WithRows(this JobFolder folder, string rows, string job = Text) =>
        folder.With("job.yaml", job).With("rows.csv", rows);

    public static string ForwardError(this JobFolder folder) =>
        Assert.Throws<InputException>(() => folder.Load(JobKind.Forward)).Message.Replace(folder[""] + Path.DirectorySeparatorChar, "");

    /// <summary>Writes the results of a forward run or a study whose values are 1, 2, 3 and so on.</summary>
    public static JobFile WriteCountedResults(this JobFolder folder, JobKind kind = JobKind.Forward)
    {
        var file = folder.Load(kind);
        var count = file.Job.Simulation.Surveys.Sum(survey => survey.ValueCount) * (2 * file.Study?.Values.Length ?? 1);
        file.WriteResults(new([.. Enumerable.Range(1, count).Select(value => (double)value)], new("tensor", 8), [], [], 1), folder["out"]);
        return file;
    }

    public static T Only<T>(this JobFile file)
        where T : Physics.Survey => (T)Assert.Single(file.Job.Simulation.Surveys);
}
