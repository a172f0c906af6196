using System.Collections.Immutable;
using System.Numerics;
using Orleans.Fv.Meshes;

namespace Orleans.Fv.Physics;

/// <summary>
/// The condition Electric × e + Magnetic × b = Value at one end of a <see cref="Maxwell1D"/> problem, with the μ of its last cell.
/// </summary>
public readonly record struct EndCondition(Complex Electric, Complex Magnetic, Complex Value)
{
    /// <summary>A given e.</summary>
    public static EndCondition OnE(Complex value) => new(1, 0, value);

    /// <summary>A given b.</summary>
    public static EndCondition OnB(Complex value) => new(0, 1, value);
}

/// <summary>
/// Maxwell's equations along z for e = Ex and b = By, with the time factor exp(+iωt): e′ + iωb = m and −(b/μ)′ − σe = j.
/// The finite volumes are of second order, with e on the nodes and b in the cells (Haber 2014, chapter 2).
/// </summary>
public sealed class Maxwell1D
{
    private readonly Axis axis;
    private readonly ImmutableArray<double> conductivity;
    private readonly ImmutableArray<double> permeability;
    private readonly Complex iOmega;

    /// <summary>Poses the problem.</summary>
    /// <param name="axis">The cells, from the bottom up.</param>
    /// <param name="frequency">In Hz.</param>
    /// <param name="conductivity">σ of each cell, in S/m.</param>
    /// <param name="permeability">μ of each cell, in H/m. The default is that of free space.</param>
    /// <exception cref="InputException">A value is missing or not positive.</exception>
    public Maxwell1D(Axis axis, double frequency, ImmutableArray<double> conductivity, ImmutableArray<double> permeability = default)
    {
        permeability = permeability.IsDefault ? [.. conductivity.Select(_ => Solvers.EdgeCoefficients.Mu0)] : permeability;
        if (conductivity.Length != axis.Count || permeability.Length != axis.Count ||
            !conductivity.Concat(permeability).Append(frequency).All(value => value > 0 && double.IsFinite(value)))
        {
            throw new InputException(
                $"Give a frequency, and a conductivity and a permeability for each of the {axis.Count} cells, all above zero.");
        }

        (this.axis, this.conductivity, this.permeability, iOmega) = (axis, conductivity, permeability, new(0, 2 * Math.PI * frequency));
    }

    /// <summary>The exact condition for a lowest cell that goes on downward for ever.</summary>
    public EndCondition HalfSpaceBelow => new(Complex.Sqrt(iOmega * permeability[0] * conductivity[0]), iOmega, 0);

    /// <summary>The same for a highest cell that goes on upward.</summary>
    public EndCondition HalfSpaceAbove => new(-Complex.Sqrt(iOmega * permeability[^1] * conductivity[^1]), iOmega, 0);

    /// <summary>Gives e on the nodes and b in the cells.</summary>
    /// <param name="bottom">The condition at the lowest node.</param>
    /// <param name="top">The condition at the highest.</param>
    /// <param name="electricSource">j as a function of z, if there is one.</param>
    /// <param name="magneticSource">m, likewise.</param>
    public (Complex[] E, Complex[] B) Solve(
        EndCondition bottom, EndCondition top, Func<double, Complex>? electricSource = null, Func<double, Complex>? magneticSource = null)
    {
        var count = axis.Count;
        var (links, shunts) = (new double[count], new Complex[count + 1]);
        Complex[] e = [.. axis.Nodes.Select((z, node) => -iOmega * axis.DualWidths[node] * (electricSource?.Invoke(z) ?? 0))];
        Complex[] m = [.. axis.Centres.Select(z => magneticSource?.Invoke(z) ?? 0)];
        for (var k = 0; k < count; k++)
        {
            var (mass, drive) = (iOmega * conductivity[k] * axis.Widths[k] / 2, m[k] / permeability[k]);
            links[k] = 1 / (permeability[k] * axis.Widths[k]);
            (shunts[k], shunts[k + 1], e[k], e[k + 1]) = (shunts[k] + mass, mass, e[k] - drive, e[k + 1] + drive);
        }

        var (first, end) = (Impose(bottom, 0, 0, 1), count + 1 - Impose(top, count, count - 1, -1));
        if (first < end)
        {
            TridiagonalChain.Solve(links.AsSpan(first, end - first - 1), shunts.AsSpan(first..end), e.AsSpan(first..end));
        }

        e[0] = first > 0 ? bottom.Value / bottom.Electric : e[0];
        e[count] = end <= count ? top.Value / top.Electric : e[count];
        return (e, [.. m.Select((source, k) => (source - ((e[k + 1] - e[k]) / axis.Widths[k])) / iOmega)]);

        // Returns 1 if the end's node is known, and so leaves the system.
        int Impose(EndCondition condition, int node, int cell, int inward)
        {
            if (condition.Magnetic == 0)
            {
                var known = condition.Electric != 0 ? condition.Value / condition.Electric : throw new InputException(
                    "An end condition has neither e nor b in it. Give at least one a factor.");
                shunts[node + inward] += links[cell];
                e[node + inward] += links[cell] * known;
                return 1;
            }

            var flux = inward * iOmega / (permeability[cell] * condition.Magnetic);
            shunts[node] += flux * condition.Electric;
            e[node] += flux * condition.Value;
            return 0;
        }
    }
}
