using System.Numerics;
using Orleans.Fv.Meshes;
using Orleans.Fv.Numerics;

namespace Orleans.Fv.Physics;

/// <summary>
/// How the conductivity of a mesh's cells depends on the frequency. Along each axis it is that at rest times a Cole-Cole factor for each
/// <see cref="RelaxationStage"/>, which is fitted to real paintings. That is exact for a cell of one material, and for a chargeable one
/// in series or in parallel with others that are not. Any other cell is exact at rest and at the first instant.
/// </summary>
internal sealed class CellDispersion
{
    // A weaker dispersion is the rounding of the paintings, and so is a part of the way that is nearer to its ends.
    private const double Rounding = 1e-12;

    private const double LeastExponent = 0.01;
    private const int CellsInAChunk = 1 << 14;

    private readonly TensorValues atRest;
    private readonly Stage[] stages;

    // For each axis the first that has the same values, so that isotropic ground keeps one array.
    private readonly int[] twins = [0, 1, 2];
    private readonly bool hasCouplings;

    /// <param name="earth">A chargeable model.</param>
    /// <param name="atRest">Its conductivity on the cells.</param>
    /// <param name="paint">Gives that of any model, and pays no heed to its chargeability.</param>
    public CellDispersion(EarthModel earth, TensorValues atRest, Func<EarthModel, TensorValues> paint)
    {
        var before = this.atRest = atRest;
        stages = Array.ConvertAll(RelaxationStage.Of(earth), stage => new Stage(stage, before, before = paint(stage.Relaxed), paint));
        hasCouplings = atRest.Couplings is not null || stages.Any(stage => stage.CouplingRises is not null);
        twins = Array.ConvertAll(twins, axis => Array.Find(twins, other => atRest.Diagonal[other] == atRest.Diagonal[axis] &&
            stages.All(stage => stage.Kinds.TrueForAll(kind => kind[other] == kind[axis]))));
    }

    /// <summary>Whether two cells relax so differently that, at some frequency, the ratio of their factors departs from 1 by so much.</summary>
    public bool Differ(int one, int other, double ratio) => twins.Any(axis => Math.Log(ratio) < stages.Sum(
        stage => stage.Kinds[stage.KindOfCell[one]][axis].DistanceTo(stage.Kinds[stage.KindOfCell[other]][axis])));

    /// <summary>σ(ω), with the logarithm of each cell's strength raised by a step if there are any.</summary>
    public ComplexTensors At(double frequency, ReadOnlyMemory<double> steps) => Evaluate(frequency, steps, isSlope: false);

    /// <summary>Its derivative by the step.</summary>
    public ComplexTensors SlopeAt(double frequency, ReadOnlyMemory<double> steps) => Evaluate(frequency, steps, isSlope: true);

    private static (int, int) AxesOf(int coupling) => (coupling / 2, Math.Min(coupling + 1, 2));

    private TensorValues Allocate()
    {
        double[] New() => new double[atRest.Count];
        double[][] axes = [.. twins.Select((twin, axis) => twin == axis ? New() : [])];
        return new(new(axes[0], axes[twins[1]], axes[twins[2]]), hasCouplings ? new(New(), New(), New()) : null);
    }

    private ComplexTensors Evaluate(double frequency, ReadOnlyMemory<double> steps, bool isSlope)
    {
        var (real, imaginary) = (Allocate(), Allocate());
        var relaxations = Array.ConvertAll(stages, stage => stage.At(frequency));
        var factors = Array.ConvertAll(relaxations, own => Array.ConvertAll(own, one => one.Factor));
        Workers.ForChunks(atRest.Count, CellsInAChunk, (first, count) =>
        {
            Span<Complex> ratios = stackalloc Complex[3], slopes = stackalloc Complex[3];
            for (var cell = first; cell < first + count; cell++)
            {
                for (var axis = 0; axis < 3; axis++)
                {
                    if (twins[axis] != axis)
                    {
                        (ratios[axis], slopes[axis]) = (ratios[twins[axis]], slopes[twins[axis]]);
                        continue;
                    }

                    var (start, stepped, slope) = (Complex.One, Complex.One, Complex.Zero);
                    for (var stage = 0; stage < stages.Length; stage++)
                    {
                        var place = (3 * stages[stage].KindOfCell[cell]) + axis;
                        if (relaxations[stage][place] is { Strength: > 0 } own)
                        {
                            own = steps.IsEmpty ? own : own.Stepped(steps.Span[cell]);
                            start *= factors[stage][place];
                            stepped *= steps.IsEmpty ? factors[stage][place] : own.Factor;
                            slope += isSlope ? own.LogSlope : 0;
                        }
                    }

                    (ratios[axis], slopes[axis]) = (hasCouplings && !steps.IsEmpty ? stepped / start : 1, isSlope ? slope : 1);
                    (real.Diagonal[axis][cell], imaginary.Diagonal[axis][cell]) = Parts(atRest.Diagonal[axis][cell] * stepped * slopes[axis]);
                }

                // A step scales the rows and columns of the tensor, as one of the conductivity does.
                for (var coupling = 0; hasCouplings && coupling < 3; coupling++)
                {
                    var (i, j) = AxesOf(coupling);
                    var scale = Complex.Sqrt(ratios[i]) * Complex.Sqrt(ratios[j]) * (slopes[i] + slopes[j]) / 2;
                    (real.Couplings![coupling][cell], imaginary.Couplings![coupling][cell]) = Parts(scale * Coupling(cell, coupling, factors));
                }
            }
        });
        return new(real, imaginary);

        static (double, double) Parts(Complex value) => (value.Real, value.Imaginary);
    }

    /// <summary>In each stage it goes as far on its way as its two axes do together.</summary>
    private Complex Coupling(int cell, int coupling, Complex[][] factors)
    {
        var (i, j) = AxesOf(coupling);
        var (one, other) = (atRest.Diagonal[i][cell], atRest.Diagonal[j][cell]);
        (Complex value, Complex oneNow, Complex otherNow) = (atRest.Couplings?[coupling][cell] ?? 0, one, other);
        for (var stage = 0; stage < stages.Length; stage++)
        {
            var kind = stages[stage].KindOfCell[cell];
            var (own, before, beforeNow) = (stages[stage].Kinds[kind], one + other, oneNow + otherNow);
            (one, other) = (one / (1 - own[i].Chargeability), other / (1 - own[j].Chargeability));
            (oneNow, otherNow) = (oneNow * factors[stage][(3 * kind) + i], otherNow * factors[stage][(3 * kind) + j]);
            if (stages[stage].CouplingRises is { } rises && one + other > before)
            {
                value += rises[coupling][cell] * (oneNow + otherNow - beforeNow) / (one + other - before);
            }
        }

        return value;
    }

    private readonly record struct Kind(ColeCole X, ColeCole Y, ColeCole Z)
    {
        public ColeCole this[int axis] => axis switch { 0 => X, 1 => Y, _ => Z };
    }

    /// <summary>The factors of one stage. Neighbouring cells that are alike share theirs.</summary>
    private sealed class Stage
    {
        private readonly RelaxationStage stage;
        private readonly TensorValues[] midway;

        public Stage(RelaxationStage stage, TensorValues before, TensorValues after, Func<EarthModel, TensorValues> paint)
        {
            (this.stage, midway, KindOfCell) = (stage, Array.ConvertAll(stage.Midway, one => paint(one.Earth)), new int[before.Count]);
            double[][] paintings =
                [.. midway.Append(before).Append(after).SelectMany(one => (double[][])[one.Diagonal.X, one.Diagonal.Y, one.Diagonal.Z]).Distinct()];
            var known = new Dictionary<Kind, int>();
            for (var cell = 0; cell < KindOfCell.Length; cell++)
            {
                if (cell > 0 && Repeats(paintings, cell))
                {
                    KindOfCell[cell] = KindOfCell[cell - 1];
                    continue;
                }

                var kind = new Kind(Fit(before, after, 0, cell), Fit(before, after, 1, cell), Fit(before, after, 2, cell));
                if (known.TryAdd(kind, Kinds.Count))
                {
                    Kinds.Add(kind);
                }

                KindOfCell[cell] = known[kind];
            }

            double[] Rise(int coupling) => [.. Enumerable.Range(0, before.Count)
                .Select(cell => (after.Couplings?[coupling][cell] ?? 0) - (before.Couplings?[coupling][cell] ?? 0))];
            CouplingRises = (before.Couplings ?? after.Couplings) is null ? null : new(Rise(0), Rise(1), Rise(2));
            midway = [];
        }

        public List<Kind> Kinds { get; } = [];

        public int[] KindOfCell { get; }

        /// <summary>What the stage adds to xy, xz and yz; null if there are none.</summary>
        public AxisValues? CouplingRises { get; }

        /// <summary>The three axes of each kind in turn.</summary>
        public Relaxation[] At(double frequency) =>
            [.. Kinds.SelectMany(kind => (Relaxation[])[kind.X.At(frequency), kind.Y.At(frequency), kind.Z.At(frequency)])];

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

        /// <summary>At a real iω, Pelton's resistivity has gone the part z/(1 + z) of its way, where z = (iωτ)^c.</summary>
        private ColeCole Fit(TensorValues before, TensorValues after, int axis, int cell)
        {
            var start = before.Diagonal[axis][cell];
            var chargeability = 1 - (start / after.Diagonal[axis][cell]);
            if (!(chargeability > Rounding))
            {
                return default;
            }

            double LogArgument(int sample)
            {
                var part = Math.Clamp((1 - (start / midway[sample].Diagonal[axis][cell])) / chargeability, Rounding, 1 - Rounding);
                return Math.Log(part / (1 - part));
            }

            var exponent = midway.Length == 1 ? stage.Exponent
                : Math.Clamp((LogArgument(1) - LogArgument(0)) / Math.Log(stage.Midway[1].Rate / stage.Midway[0].Rate), LeastExponent, 1);
            const double MostLogTime = 500;
            return new(chargeability, Math.Exp(Math.Clamp(LogArgument(0) / exponent, -MostLogTime, MostLogTime)) / stage.Midway[0].Rate, exponent);
        }
    }
}
