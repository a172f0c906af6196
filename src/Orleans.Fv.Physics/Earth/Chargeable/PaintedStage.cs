using System.Numerics;
using Orleans.Fv.Meshes;

namespace Orleans.Fv.Physics;

/// <summary>The Cole-Cole factors that a <see cref="RelaxationStage"/> gives a mesh's cells. Like cells are of one kind.</summary>
internal sealed class PaintedStage
{
    // A weaker dispersion is the rounding of the paintings, and so is a part of the way that is nearer to its ends.
    private const double Rounding = 1e-12;

    // These keep the fit to a mixture of unlike materials finite.
    private const double LeastExponent = 0.01, MostLogTime = 500, LeastBow = 1e-4;

    private readonly List<Kind> kinds = [];
    private readonly int[] kindOfCell;

    // What the stage adds to xy, xz and yz is Rise × h + Bow × h (1 − h) at the part h of its way. Null if there are none.
    private readonly (double Rise, double Bow)[][]? couplings;

    /// <param name="stage">The stage.</param>
    /// <param name="before">The conductivity before it.</param>
    /// <param name="midway">That of each of its <see cref="RelaxationStage.Midway"/> models.</param>
    /// <param name="after">That of its <see cref="RelaxationStage.Relaxed"/> model.</param>
    public PaintedStage(RelaxationStage stage, TensorValues before, TensorValues[] midway, TensorValues after)
    {
        double[][] paintings = [.. midway.Append(before).Append(after)
            .SelectMany(one => (double[][])[one.Diagonal.X, one.Diagonal.Y, one.Diagonal.Z]).Distinct()];
        var known = new Dictionary<Kind, int>();
        int KindOf(int cell)
        {
            var kind = new Kind(Fit(0, cell), Fit(1, cell), Fit(2, cell));
            if (known.TryAdd(kind, kinds.Count))
            {
                kinds.Add(kind);
            }

            return known[kind];
        }

        kindOfCell = new int[before.Count];
        for (var cell = 0; cell < kindOfCell.Length; cell++)
        {
            kindOfCell[cell] = cell > 0 && Repeats(paintings, cell) ? kindOfCell[cell - 1] : KindOf(cell);
        }

        couplings = (before.Couplings ?? after.Couplings) is null ? null :
            [.. Enumerable.Range(0, 3).Select(one => Enumerable.Range(0, before.Count).Select(cell => FitCoupling(one, cell)).ToArray())];

        // At a real iω, Pelton's resistivity has gone the part z/(1 + z) of its way, where z = (iωτ)^c.
        ColeCole Fit(int axis, int cell)
        {
            double Fall(TensorValues to) => 1 - (before.Diagonal[axis][cell] / to.Diagonal[axis][cell]);
            double LogArgument(int sample) =>
                Math.Clamp(Fall(midway[sample]) / Fall(after), Rounding, 1 - Rounding) is var part ? Math.Log(part / (1 - part)) : 0;
            if (!(Fall(after) > Rounding))
            {
                return default;
            }

            var exponent = stage.Midway is [var (low, _), var (high, _)]
                ? Math.Clamp((LogArgument(1) - LogArgument(0)) / Math.Log(high / low), LeastExponent, 1)
                : stage.Exponent;
            var logTime = Math.Clamp(LogArgument(0) / exponent, -MostLogTime, MostLogTime);
            return new(Fall(after), Math.Exp(logTime) / stage.Midway[0].Rate, exponent);
        }

        (double, double) FitCoupling(int coupling, int cell)
        {
            var (i, j) = AxesOf(coupling);
            double Own(TensorValues to) => (to.Couplings?[coupling][cell] ?? 0) - (before.Couplings?[coupling][cell] ?? 0);
            double OfAxes(TensorValues to) =>
                to.Diagonal[i][cell] - before.Diagonal[i][cell] + to.Diagonal[j][cell] - before.Diagonal[j][cell];
            var part = OfAxes(midway[0]) / OfAxes(after);
            return (Own(after), part * (1 - part) is > LeastBow and var bow ? (Own(midway[0]) - (part * Own(after))) / bow : 0);
        }
    }

    public bool HasCouplings => couplings is not null;

    public ColeCole this[int cell, int axis] => kinds[kindOfCell[cell]][axis];

    /// <summary>Those of xy (0), xz (1) or yz (2).</summary>
    public static (int, int) AxesOf(int coupling) => (coupling / 2, Math.Min(coupling + 1, 2));

    public bool IsAlikeAlong(int axis, int other) => kinds.TrueForAll(kind => kind[other] == kind[axis]);

    /// <summary>All its factors at a frequency, for <see cref="PlaceOf"/> to choose from.</summary>
    public Relaxation[] At(double frequency)
    {
        var all = new Relaxation[3 * kinds.Count];
        for (var place = 0; place < all.Length; place++)
        {
            var (kind, axis) = (kinds[place / 3], place % 3);
            all[place] = axis > 0 && kind[axis] == kind[axis - 1] ? all[place - 1] : kind[axis].At(frequency);
        }

        return all;
    }

    public int PlaceOf(int cell, int axis) => (3 * kindOfCell[cell]) + axis;

    /// <summary>What it has added to a coupling when the sum along that coupling's two axes has gone a part of its way.</summary>
    public Complex AddedCoupling(int cell, int coupling, Complex part) =>
        couplings?[coupling][cell] is var (rise, bow) ? part * (rise + (bow * (1 - part))) : 0;

    private static bool Repeats(double[][] paintings, int cell)
    {
        foreach (var values in paintings)
        {
            if (values[cell] != values[cell - 1])
            {
                return false;
            }
        }

        return true;
    }

    private readonly record struct Kind(ColeCole X, ColeCole Y, ColeCole Z)
    {
        public ColeCole this[int axis] => axis switch { 0 => X, 1 => Y, _ => Z };
    }
}
