using System.Numerics;
using Orleans.Fv.Meshes;
using Orleans.Fv.Numerics;

namespace Orleans.Fv.Physics;

/// <summary>
/// The galvanic distortion of a station: it measures C Z, where the real matrix C = exp(P) has x north and y east. The parameters are
/// the elements of P. So doubling the field costs as much as halving it, and the cost is the same in any turned frame.
/// </summary>
internal static class Distortion
{
    public const string Kind = "distortion";

    // It is empirical. A smaller one leaves a part of large shifts to the ground, and with a larger one steps overshoot.
    private const double Spread = 0.4;

    // Stations of one name are the same if they are within so many metres in plan, as when they are surveyed again.
    private const double SamePlace = 10;

    private static readonly Matrix2 Identity = new(1, 0, 0, 1);

    /// <summary>The elements of C, by rows.</summary>
    public static string[] Components { get; } = ["cxx", "cxy", "cyx", "cyy"];

    /// <summary>Those of a station, which are equal in all the surveys that have it.</summary>
    public static IEnumerable<Nuisance> NuisancesOf(MtStation station, IEnumerable<MtStation> ofAllSurveys)
    {
        var first = ofAllSurveys.FirstOrDefault(other => other.Name == station.Name && Distance(other.At, station.At) <= SamePlace);
        return NuisancesAt(first ?? station);
    }

    /// <summary>For a station, the first of its four parameters.</summary>
    public static Func<MtStation, int> ParametersIn(ModelSpace space)
    {
        var named = space.Nuisances.Where(one => one.Kind == Kind && one.Component == Components[0]).ToLookup(one => one.Name);
        return station => space.ParameterOf(
            named[station.Name].FirstOrDefault(one => Distance(one.At, station.At) <= SamePlace) ?? named[station.Name].First());
    }

    /// <summary>
    /// The parameters whose mean is the logarithm of the stations' mean gain. Plane waves cannot tell that gain from more resistive
    /// ground, so it is taken to be 1. There are none if another method can tell.
    /// </summary>
    public static int[] CentredParameters(Simulation simulation, ModelSpace space) => simulation.Surveys.All(survey => survey is MtSurvey)
        ? [.. space.Nuisances.Where(one => one is { Kind: Kind, Start: 1 }).Select(space.ParameterOf)]
        : [];

    /// <summary>The element of C that a nuisance stands for.</summary>
    public static double ValueOf(Nuisance nuisance, ModelSpace space, ReadOnlySpan<double> model)
    {
        var element = Array.IndexOf(Components, nuisance.Component);
        return Matrix(model.Slice(space.ParameterOf(nuisance) - element, Components.Length), azimuth: 0)[element / 2, element % 2].Real;
    }

    /// <summary>C in the frame whose x axis has an azimuth.</summary>
    public static Matrix2 Matrix(ReadOnlySpan<double> parameters, double azimuth) => Turned(Exp(Logarithm(parameters)), azimuth);

    /// <summary>Its derivative by one parameter. An imaginary step gives that to the last digit, since nothing is subtracted.</summary>
    public static Matrix2 Slope(ReadOnlySpan<double> parameters, int parameter, double azimuth)
    {
        const double Step = 1e-30;
        var stepped = Exp(Logarithm(parameters) + MtKind.Only(parameter, new(0, Step)));
        return Turned(Spread / Step * MtKind.ImaginaryPart(stepped), azimuth);
    }

    private static IEnumerable<Nuisance> NuisancesAt(MtStation station) => Components.Select(
        (component, element) => new Nuisance(Kind, station.Name, station.At, component, Identity[element / 2, element % 2].Real, Spread));

    private static double Distance(Vector3D one, Vector3D other) => double.Hypot(one.X - other.X, one.Y - other.Y);

    private static Matrix2 Logarithm(ReadOnlySpan<double> parameters) =>
        Spread * new Matrix2(parameters[0], parameters[1], parameters[2], parameters[3]);

    private static Matrix2 Turned(Matrix2 matrix, double azimuth)
    {
        var (sin, cos) = double.SinCosPi(azimuth / 180);
        return new Matrix2(cos, sin, -sin, cos) * matrix * new Matrix2(cos, -sin, sin, cos);
    }

    /// <summary>The series of a small part of the matrix, squared again and again.</summary>
    private static Matrix2 Exp(Matrix2 matrix)
    {
        const int Squarings = 6, Terms = 10;
        var power = Identity;
        for (var term = Terms; term > 0; term--)
        {
            power = Identity + (new Complex(1.0 / (term << Squarings), 0) * matrix * power);
        }

        for (var squaring = 0; squaring < Squarings; squaring++)
        {
            power *= power;
        }

        return power;
    }
}
