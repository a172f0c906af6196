using Orleans.Fv.Meshes;

namespace Orleans.Fv.Physics.Tests;

internal static class GridFixtures
{
    /// <summary>A corner in map coordinates, on a plateau.</summary>
    public static readonly Vector3D Origin = new(512_340, 6_123_450, 730);

    /// <summary>Cells of 20 by 20 by 10 m, 400 m across and 150 m deep, with no padding and no air.</summary>
    public static TensorMesh Cells => new(
        Axis.Uniform(Origin.X - 200, Origin.X + 200, 20),
        Axis.Uniform(Origin.Y - 200, Origin.Y + 200, 20),
        Axis.Uniform(Origin.Z - 150, Origin.Z, 15));

    public static EarthModel Layered => DcFixtures.Layers((Origin.Z, 100), (Origin.Z - 30, 10));

    public static EarthModel Block => DcFixtures.Layers((Origin.Z, 100)) with
    {
        Bodies = [new BoxBody(Box.Around([At(-40, -60, -60), At(40, 20, -20)]), Material.FromResistivity(5))],
    };

    public static Vector3D At(double x, double y, double z = 0) => Origin + new Vector3D(x, y, z);

    /// <summary>A model by its values at the centres of some cells.</summary>
    public static EarthModel Gridded(EarthModel earth, Mesh mesh)
    {
        SymmetricTensor[] cells =
            [.. Enumerable.Range(0, mesh.CellCount).Select(cell => earth.MaterialAt(mesh.CellCentre(cell)).Conductivity)];
        return new() { Grid = new(mesh, [.. cells.Select(one => one.Xx)]) { VerticalConductivity = [.. cells.Select(one => one.Zz)] } };
    }

    public static Survey SurveyOf(string method) => method switch
    {
        "dc" => new DcSurvey([.. DcFixtures.Arrays(DcFixtures.Line(At(-75, 3), new(30, 0, 0), 6)).Where(datum => datum.N is not null)]),
        "fdem" => FdemFixtures.Survey(
            new ElectricDipole("tx", At(-130, 3), new(1, 0, 0), 1), 300, [At(10, 3), At(90, 3)], FdemComponent.Ex, FdemComponent.Hy),
        "airborne" => new FdemSurvey(
            [.. Enumerable.Range(0, 8).Select(i => new MagneticDipole($"s{i}", At(-90 + (25 * i), 3, 30), new(0, 0, 1), 1))],
            [.. Enumerable.Range(0, 8).Select(i => new FdemDatum(i, 2000, At(-82 + (25 * i), 3, 30), FdemComponent.HzPpm))]),
        "tdem" => new TdemSurvey(
            [new MagneticDipole("tx", At(-70, 3), new(0, 0, 1), 1)], [new(0, 2e-4, At(10, 3), TdemComponent.Dbzdt)]),
        _ => new MtSurvey(
            [new("over", At(10, -17)), new("beside", At(90, 3))],
            [.. from station in Enumerable.Range(0, 2)
                from component in new[] { MtComponent.Zxy, MtComponent.Zyx }
                select new MtDatum(station, 300, component)]),
    };

    /// <summary>The largest difference of a datum, as a part of that datum.</summary>
    public static double Difference(Survey survey, double[] expected, double[] actual) =>
        expected.Chunk(survey.ValuesPerRow).Zip(actual.Chunk(survey.ValuesPerRow), (one, other) =>
            Math.Sqrt(one.Zip(other, (a, b) => (a - b) * (a - b)).Sum() / one.Sum(value => value * value))).Max();
}
