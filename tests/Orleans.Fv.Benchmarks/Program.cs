using System.CommandLine;
using Orleans.Fv.Benchmarks;

var cases = new Option<DirectoryInfo>("--cases") { Description = "A folder with a folder for each case, in place of the benchmark's own." };
var fv = new Option<FileInfo>("--fv") { Description = "The fv to time, in place of the repository's as installed.", Recursive = true };
var alone = new Option<bool>("--alone") { Description = "Do not time the peers." };
var only = new Argument<string[]>("NAME") { Description = "Only these rows, or these cases." };

var kernels = new Command("kernels", "Time the kernels, and compare them with the machine's limits.");
kernels.SetAction(_ => KernelTable.Print());

var table = new Command("table", "Time whole runs, and the peers that are installed.") { cases, alone, only };
table.SetAction(parsed =>
{
    using var bench = new Workbench(parsed.GetValue(cases));
    new RunTable(bench).Print(parsed.GetValue(only) ?? [], runsPeers: !parsed.GetValue(alone));
});

var growth = new Command("growth", "Time ten times the cells, the sources and the frequencies.");
growth.SetAction(_ =>
{
    using var bench = new Workbench(cases: null);
    GrowthTable.Print(bench);
});

var old = new Option<FileInfo>("--old") { Description = "The fv of an earlier release.", Required = true }.AcceptExistingOnly();
var release = new Command("release", "Compare time and memory with those of an earlier release.") { cases, old, only };
release.SetAction(parsed =>
{
    // Each has its own output folder, since a release refuses the state that a later one stored.
    using var current = new Workbench(parsed.GetValue(cases));
    using var earlier = new Workbench(parsed.GetValue(cases)) { Program = parsed.GetRequiredValue(old).FullName };
    ReleaseTable.Print(current, earlier, parsed.GetValue(only) is [_, ..] names ? names : current.Names);
});

var choice = new Command("choice", "Compare solver.type auto with the best fixed solver.") { cases, only };
choice.SetAction(parsed =>
{
    using var bench = new Workbench(parsed.GetValue(cases));
    ChoiceTable.Print(bench, parsed.GetValue(only) ?? []);
});

var forecast = new Command("forecast", "Compare the time that fv plan forecasts with that of a run.") { cases, only };
forecast.SetAction(parsed =>
{
    using var bench = new Workbench(parsed.GetValue(cases));
    ForecastTable.Print(bench, parsed.GetValue(only) is [_, ..] names ? names : bench.Names);
});

var cluster = new Command("cluster", "Time jobs on one and on two silos. It needs redis-server.") { cases };
cluster.SetAction(parsed =>
{
    using var bench = new Workbench(parsed.GetValue(cases));
    using var silos = new ClusterTable(bench);
    silos.Print();
});

var scaling = ScalingCommand.Create(cases, only);

var omegas = new Option<double[]>("--omega")
{
    Description = "Only this row of tables 3 and 5; it may be repeated.",
    DefaultValueFactory = _ => PotentialTables.AllOmegas,
};
var potentials = new Command("potentials", "Count the iterations of Haber and Ascher's tables 2, 3, 4 and 5.") { only, omegas };
potentials.SetAction(parsed => new PotentialTables(parsed.GetRequiredValue(omegas)).Print(parsed.GetValue(only) ?? []));

var design = new Command("design", "Time a design of 64 electrodes ('large'), and invert one of 30 ('recovery').") { only };
design.SetAction(parsed =>
{
    using var figures = new DesignTable();
    figures.Print(parsed.GetValue(only) ?? []);
});

var line = new Command("line", "Time the 2D inversion of a DC line of 64 electrodes.");
line.SetAction(_ =>
{
    using var figures = new LineTable();
    figures.Print();
});

var side = new Option<int>("--side") { Description = "The cells along each edge of the cube.", DefaultValueFactory = _ => 272 };
var gigabytes = new Option<double>("--gigabytes") { Description = "The memory limit.", DefaultValueFactory = _ => 10 };
var place = new Argument<string>("PLACE");
ResumeTable Resuming(ParseResult parsed) => new(parsed.GetValue(side), parsed.GetValue(gigabytes));
var resume = new Command("resume", "Kill and resume a large L-BFGS inversion: 'embedded', and on 'redis'.") { side, gigabytes, only };
resume.SetAction((parsed, _) => Resuming(parsed).PrintAsync(parsed.GetValue(only) ?? []));
var embedded = new Command(ResumeTable.EmbeddedCommand) { place, side, gigabytes };
embedded.SetAction((parsed, stop) => Resuming(parsed).RunEmbeddedAsync(parsed.GetRequiredValue(place), stop));
var silo = new Command(ResumeTable.SiloCommand) { place, side, gigabytes };
silo.SetAction((parsed, stop) => Resuming(parsed).RunSiloAsync(parsed.GetRequiredValue(place), stop));
embedded.Hidden = silo.Hidden = true;

var exhaustion = new Command("exhaustion", "Check that a unit which exhausts silo after silo fails its job. It needs redis-server.");
exhaustion.SetAction(async (_, stop) =>
{
    using var trial = new ExhaustionTrial();
    return await trial.RunAsync(stop);
});

var factorise = new Command(DirectProblem.Command) { Hidden = true };
factorise.SetAction((_, _) => DirectProblem.SolveAsync());

var root = new RootCommand("The benchmarks of docs/performance.md.")
{
    fv, kernels, table, growth, release, choice, forecast, cluster, scaling, potentials, design, line, resume, exhaustion,
    embedded, silo, factorise,
};
var arguments = root.Parse(args);
if (arguments.Errors.Count == 0 && arguments.GetValue(fv) is { } given)
{
    InstalledTool.Path = given.FullName;
}

return await arguments.InvokeAsync();
