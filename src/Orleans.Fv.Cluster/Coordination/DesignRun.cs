using System.Runtime.InteropServices;
using Orleans.Fv.Formats;
using Orleans.Fv.Inversion;
using Orleans.Fv.Numerics;

namespace Orleans.Fv.Cluster;

/// <summary>
/// Gathers a design's sensitivities as a forward run, with its checkpoints, and then asks the scoring units for each choice.
/// </summary>
internal sealed class DesignRun(RunContext context, WorkerPool pool)
{
    private readonly int[] scorers = [.. Enumerable.Range(0, context.Fleet.Plan.Units.Length).Skip(context.Fleet.Plan.SolveCount)];
    private int questions;

    public async Task<JobResult> RunAsync(CancellationToken cancellation)
    {
        var design = ((ScoringUnit)context.Fleet.Plan.Units[^1]).Design;
        var table = ImmutableCollectionsMarshal.AsArray((await new ForwardRun(context).RunAsync(cancellation)).Data)!;
        var shared = context.Fleet.Arrays.Publish(ArrayRole.Model, "sensitivities", table);
        SurveyChoice Among(Candidates candidates) => new(Scenario.In(table, candidates, design.Blocks.Count), design.Job.Budget, pool);

        var choice = Among(design.Survey.Candidates);
        var (chosen, curve) = await choice.ChooseAsync((some, share) => AskAsync(shared, some, share, cancellation), cancellation);
        if (chosen.Length == 0)
        {
            throw new InputException(
                $"No candidate senses design.region ({design.Job.Region}) above its noise. Move the region, or lower the errors.");
        }

        context.Board.Show("comparing with other surveys", 0, 1);
        var others = await pool.RunAsync(
            () => design.Survey.Usual(chosen.Length).Select(usual => Among(usual.Candidates).Curve(usual.Name, usual.Order))
                .Concat(choice.Random(chosen.Length)).ToArray(),
            cancellation);
        var limit = $"The design ended at its limit of {SurveyChoice.MostData} data. Give each datum a cost, or lower the budget.";
        return context.Result([], chosen.Length < SurveyChoice.MostData ? [] : [limit]) with
        {
            Design = new(design.Survey.Choose(chosen), [.. chosen], design.Survey.Candidates.Count, [curve, .. others]),
        };
    }

    private async Task<Offer> AskAsync(ArrayHandle table, int[] chosen, double share, CancellationToken cancellation)
    {
        var question = context.Fleet.Arrays.Publish(ArrayRole.Direction, $"{++questions}", ScoringUnit.Question(chosen, share));
        var answers = new List<double>();
        await context.Fleet.RunAsync(
            new($"choosing datum {chosen.Length + 1}", new(table, question), (_, answer) =>
                answers.AddRange(answer.Values!.Values))
            { Total = scorers.Length },
            scorers,
            cancellation);
        return ScoringUnit.Best(answers);
    }
}
