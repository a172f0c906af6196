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
    private const int CellsInAChunk = 1 << 14;

    private readonly TensorValues atRest;
    private readonly PaintedStage[] stages;

    // For each axis the first that has the same values, so that isotropic ground keeps one array.
    private readonly int[] twins = [0, 1, 2];
    private readonly bool hasCouplings;

    /// <param name="earth">A chargeable model.</param>
    /// <param name="atRest">Its conductivity on the cells.</param>
    /// <param name="paint">Gives that of any model, and pays no heed to its chargeability.</param>
    public CellDispersion(EarthModel earth, TensorValues atRest, Func<EarthModel, TensorValues> paint)
    {
        var before = this.atRest = atRest;
        stages = Array.ConvertAll(RelaxationStage.Of(earth), stage =>
            new PaintedStage(stage, before, Array.ConvertAll(stage.Midway, one => paint(one.Earth)), before = paint(stage.Relaxed)));
        hasCouplings = atRest.Couplings is not null || stages.Any(stage => stage.HasCouplings);
        twins = Array.ConvertAll(twins, axis => Array.Find(twins, other => atRest.Diagonal[other] == atRest.Diagonal[axis] &&
            stages.All(stage => stage.IsAlikeAlong(axis, other))));
    }

    /// <summary>Whether the factors of two cells differ by more than a ratio at some frequency.</summary>
    public bool Differ(int one, int other, double ratio) =>
        twins.Any(axis => stages.Sum(stage => stage[one, axis].DistanceTo(stage[other, axis])) > Math.Log(ratio));

    /// <summary>σ(ω), with the logarithm of each cell's strength raised by a step if there are any.</summary>
    public ComplexTensors At(double frequency, ReadOnlyMemory<double> steps) => Evaluate(frequency, steps, isSlope: false);

    /// <summary>Its derivative by the step.</summary>
    public ComplexTensors SlopeAt(double frequency, ReadOnlyMemory<double> steps) => Evaluate(frequency, steps, isSlope: true);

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
            Span<AxisFactor> axes = stackalloc AxisFactor[3];
            for (var cell = first; cell < first + count; cell++)
            {
                for (var axis = 0; axis < 3; axis++)
                {
                    axes[axis] = twins[axis] == axis ? Along(cell, axis) : axes[twins[axis]];
                    var value = atRest.Diagonal[axis][cell] * axes[axis].Stepped * axes[axis].Gain;
                    (real.Diagonal[axis][cell], imaginary.Diagonal[axis][cell]) = (value.Real, value.Imaginary);
                }

                // A step scales the rows and columns of the tensor, as one of the conductivity does.
                for (var coupling = 0; hasCouplings && coupling < 3; coupling++)
                {
                    var (i, j) = PaintedStage.AxesOf(coupling);
                    var value = Coupling(cell, coupling, factors) * (axes[i].Gain + axes[j].Gain) / 2;
                    value *= steps.IsEmpty || value == 0 ? 1 : axes[i].Scale * axes[j].Scale;
                    (real.Couplings![coupling][cell], imaginary.Couplings![coupling][cell]) = (value.Real, value.Imaginary);
                }
            }
        });
        return new(real, imaginary);

        AxisFactor Along(int cell, int axis)
        {
            var (start, stepped, slope) = (Complex.One, Complex.One, Complex.Zero);
            for (var stage = 0; stage < stages.Length; stage++)
            {
                var place = stages[stage].PlaceOf(cell, axis);
                if (relaxations[stage][place] is { Strength: > 0 } own)
                {
                    own = steps.IsEmpty ? own : own.Stepped(steps.Span[cell]);
                    start *= factors[stage][place];
                    stepped *= steps.IsEmpty ? factors[stage][place] : own.Factor;
                    slope += isSlope ? own.LogSlope : 0;
                }
            }

            return new(start, stepped, isSlope ? slope : 1);
        }
    }

    private Complex Coupling(int cell, int coupling, Complex[][] factors)
    {
        var (i, j) = PaintedStage.AxesOf(coupling);
        var (one, other) = (atRest.Diagonal[i][cell], atRest.Diagonal[j][cell]);
        (Complex value, Complex oneNow, Complex otherNow) = (atRest.Couplings?[coupling][cell] ?? 0, one, other);
        for (var index = 0; index < stages.Length; index++)
        {
            var (stage, before, beforeNow) = (stages[index], one + other, oneNow + otherNow);
            (one, other) = (one / (1 - stage[cell, i].Chargeability), other / (1 - stage[cell, j].Chargeability));
            (oneNow, otherNow) = (oneNow * factors[index][stage.PlaceOf(cell, i)], otherNow * factors[index][stage.PlaceOf(cell, j)]);
            var rise = one + other - before;
            value += rise > 0 ? stage.AddedCoupling(cell, coupling, (oneNow + otherNow - beforeNow) / rise) : 0;
        }

        return value;
    }

    /// <summary>The product of an axis's factors, without and with the step; and 1, or its logarithm's slope for a derivative.</summary>
    private readonly record struct AxisFactor(Complex Start, Complex Stepped, Complex Gain)
    {
        public Complex Scale => Complex.Sqrt(Stepped / Start);
    }
}
