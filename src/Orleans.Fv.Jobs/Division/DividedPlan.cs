using Orleans.Fv.Numerics;
using Orleans.Fv.Physics;

namespace Orleans.Fv.Jobs;

/// <summary>A plan's units as the pieces that suit a cluster. They fill the plan's vector, and slots after it for the joints.</summary>
internal sealed class DividedPlan
{
    // The loops of a piece keep about so many threads busy, unless its mesh is small.
    private const int ThreadsOfAPiece = 4, CellsForThreads = 100_000;

    // With so many units for each silo, dividing gains too little to be worth weighing.
    private const int PlentyForAWorker = 12;

    private readonly (int[] Data, Division Division)[] jointed;

    /// <param name="whole">The plan that a single silo would run.</param>
    /// <param name="silos">How many there are.</param>
    /// <param name="threads">The threads of each.</param>
    public DividedPlan(JobPlan whole, int silos, int threads)
    {
        var (units, next) = (whole.Units, whole.DataCount);
        var workers = silos * (units.Max(unit => unit.Mesh.CellCount) < CellsForThreads ? threads : Math.Max(1, threads / ThreadsOfAPiece));
        int[] counts = silos == 1 || units.Length >= PlentyForAWorker * workers || whole.Design is not null
            ? [.. units.Select(_ => 1)]
            : PieceCounts.For(WorkOf(whole), workers);
        Divisions = new Division[units.Length];
        foreach (var (index, unit) in units.Index())
        {
            Divisions[index] = counts[index] > 1 ? unit.Divide(counts[index], firstSlot: next) : new([unit]);
            next += Divisions[index].Slots.Length;
        }

        jointed = [.. units.Zip(Divisions, (unit, division) => (unit.DataIndices, division)).Where(one => one.division.Joint is not null)];
        WorkUnit[] pieces = [.. Divisions.SelectMany(division => division.Pieces)];
        (Whole, Pieces) = (whole, pieces.Length == units.Length ? whole : whole.InPieces(pieces, next));
    }

    public JobPlan Whole { get; }

    /// <summary>The plan that is run; the whole itself if nothing is divided.</summary>
    public JobPlan Pieces { get; }

    /// <summary>That of each unit of the whole.</summary>
    public Division[] Divisions { get; }

    public bool HasJoints => jointed.Length > 0;

    /// <summary>The values of a unit of the whole, once its pieces have filled their places in a vector.</summary>
    public double[] ValuesOf(int unit, double[] filled) => Divisions[unit] is { Joint: { } joint, Slots: var slots }
        ? joint.Combine(At(slots, filled))
        : At(Whole.Units[unit].DataIndices, filled);

    /// <summary>The whole's vector.</summary>
    public double[] Join(double[] filled) => Joined(filled, (division, own) => division.Joint!.Combine(own));

    /// <summary>The derivative of <see cref="Join"/> at a vector, and its transpose.</summary>
    public (Func<double[], double[]> Multiply, Func<double[], double[]> MultiplyTransposed) Differentiate(double[] filled)
    {
        var terms = jointed.ToDictionary(one => one.Division, one => one.Division.Joint!.Differentiate(At(one.Division.Slots, filled)));
        return (Multiply, MultiplyTransposed);

        double[] Multiply(double[] change) =>
            Joined(change, (division, own) => Array.ConvertAll(terms[division], row => row.Sum(term => term.Weight * own[term.Index])));

        double[] MultiplyTransposed(double[] weights)
        {
            double[] onPieces = [.. weights, .. new double[Pieces.DataCount - weights.Length]];
            foreach (var (data, division) in jointed)
            {
                foreach (var (datum, row) in data.Zip(terms[division]))
                {
                    Array.ForEach(row, term => onPieces[division.Slots[term.Index]] += term.Weight * weights[datum]);
                }
            }

            return onPieces;
        }
    }

    private static double[] At(int[] places, double[] vector) => Array.ConvertAll(places, place => vector[place]);

    private static Work[] WorkOf(JobPlan plan)
    {
        var works = new Work[plan.Units.Length];
        Workers.For(works.Length, unit => works[unit] = plan.Units[unit].Work);
        return works;
    }

    private double[] Joined(double[] filled, Func<Division, double[], double[]> join)
    {
        var vector = HasJoints ? filled[..Whole.DataCount] : filled;
        foreach (var (data, division) in jointed)
        {
            foreach (var (place, value) in data.Zip(join(division, At(division.Slots, filled))))
            {
                vector[place] = value;
            }
        }

        return vector;
    }
}
