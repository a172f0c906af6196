using System.Diagnostics;
using System.Numerics;
using Orleans.Fv.Meshes;
using Orleans.Fv.Numerics;
using Orleans.Fv.Solvers;

namespace Orleans.Fv.Physics;

/// <summary>One frequency of a magnetotelluric line. A mode that no datum has a share of is not solved.</summary>
internal sealed class MtSectionUnit(string name, MtSection section, MtRow[] rows, int[] dataIndices) : WorkUnit
{
    // For each unknown: the seconds of a factorisation and of a field, and the bytes of the elements and the matrix.
    private const double FactorSeconds = 1.5e-6, FieldSeconds = 1e-7;
    private const int BytesOfAnUnknown = 1500;

    private readonly ModeShares[] shares = Array.ConvertAll(rows, row => ModeShares.Of(row, section.Azimuth));

    public override string Name => name;

    public override Mesh Mesh => section.Grid.Mesh;

    public override int[] DataIndices => dataIndices;

    public override int SourceCount => 2;

    public override int ReceiverCount => IsCheck ? 0 : SitesOf(share => share.Electric).Length + SitesOf(share => share.Magnetic).Length;

    public override IndexRuns Seen => section.Parameters.Runs;

    private bool IsCheck { get; init; }

    public override WorkUnit At(MeshGrade grade) => new MtSectionUnit(name, section.At(grade), rows, dataIndices) { IsCheck = true };

    public override UnitForecast Forecast(long memoryLimit)
    {
        var analysis = section.Electric.System.Analysis;
        var kept = IsCheck ? 0 : JacobianRows.BytesFor(section.Parameters.Count, dataIndices.Length);
        var working = analysis.PeakBytes(complex: true) + ((long)analysis.Size * (BytesOfAnUnknown + (4 * sizeof(double) * ReceiverCount)));
        var seconds = analysis.Size * ((SourceCount * FactorSeconds) + (ReceiverCount * FieldSeconds));
        return new(SolverType.Direct, SourceCount, working + (3 * kept), seconds) { KeptBytes = kept };
    }

    public override UnitSolution Solve(double[]? model, UnitSolution? previous, long memoryLimit)
    {
        var clock = Stopwatch.StartNew();
        Part?[] modes =
        [
            SolveMode(model, () => section.Electric, share => share.Electric),
            SolveMode(model, () => section.Magnetic, share => share.Magnetic),
        ];
        Part[] parts = [.. modes.OfType<Part>()];
        double[] InData(Func<ModeAnswer, Complex[]> pick)
        {
            var data = new double[dataIndices.Length];
            Array.ForEach(parts, part => part.AddTo(data, pick(part.Answer)));
            return data;
        }

        var transposed = IsCheck ? null : new JacobianRows(section.Parameters.Count, dataIndices.Length);
        for (var parameter = 0; transposed is not null && parameter < section.Parameters.Count; parameter++)
        {
            transposed.SetRow(parameter, InData(answer => answer.Derivatives[parameter]));
        }

        var residual = parts.Select(part => part.Answer.Residual).DefaultIfEmpty().Max();
        var record = new SolveRecord(name, SolverType.Direct, parts.Length + ReceiverCount, 0, residual, clock.Elapsed.TotalSeconds);
        return new SectionSolution(InData(answer => answer.Values), record, section.Parameters) { Transposed = transposed };
    }

    private static ModeSite SiteOf(MtRow row) => new(row.At, row.Reference, row.IsTipper);

    private ModeSite[] SitesOf(Func<ModeShares, double> share) =>
        [.. rows.Where((_, row) => share(shares[row]) != 0).Select(SiteOf).Distinct()];

    private Part? SolveMode(double[]? model, Func<MtMode> mode, Func<ModeShares, double> share) => SitesOf(share) is [_, ..] sites
        ? new(
            mode().Solve(model, rows[0].Datum.Frequency, sites, hasDerivatives: !IsCheck),
            [.. rows.Zip(shares, (row, own) => new Term(Math.Max(0, Array.IndexOf(sites, SiteOf(row))), share(own)))])
        : null;

    /// <summary>A solved mode, with each row's site and its share of that.</summary>
    private sealed record Part(ModeAnswer Answer, Term[] Rows)
    {
        public void AddTo(double[] data, Complex[] ofSites)
        {
            for (var row = 0; row < Rows.Length; row++)
            {
                var value = Rows[row].Weight * ofSites[Rows[row].Index];
                data[2 * row] += value.Real;
                data[(2 * row) + 1] += value.Imaginary;
            }
        }
    }
}
