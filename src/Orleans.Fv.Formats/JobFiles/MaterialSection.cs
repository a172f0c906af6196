using Orleans.Fv.Meshes;
using Orleans.Fv.Physics;

namespace Orleans.Fv.Formats;

/// <summary>The keys of a layer or a body that say what it is made of.</summary>
internal static class MaterialSection
{
    public static readonly string[] Keys =
        ["resistivity", "conductivity", "permeability", "permittivity", "chargeability", "time-constant", "exponent", "fixed"];

    public static Material Read(JobNode node)
    {
        var (key, value) = node.Either("resistivity", "conductivity");
        if (AutoModel.IsAuto(value.Value))
        {
            throw value.Error("is auto, which only a layer of an inversion's model may be. Give a number.");
        }

        var mayBeLossless = key == "conductivity" && node["permittivity"] is not null;
        var tensor = ReadTensor(value, item => mayBeLossless && item.Number() == 0 ? Material.AirConductivity : item.Positive());
        return new(key == "resistivity" ? tensor.Inverse() : tensor)
        {
            Permeability = node["permeability"] is { } mu ? ReadTensor(mu, item => item.Positive()) : Material.Air.Permeability,
            Permittivity = node["permittivity"] is { } epsilon ? ReadTensor(epsilon, item => item.NotNegative()) : default,
            Chargeability = node["chargeability"] is { } chargeability ? ReadChargeability(chargeability) : 0,
            TimeConstant = node["time-constant"]?.Positive(),
            Exponent = node["exponent"]?.Positive(),
            IsFixed = node["fixed"]?.Flag() ?? false,
        };
    }

    public static double ReadChargeability(JobNode node) =>
        ChargeabilityChecks.Fault(node.Number()) is { } fault ? throw node.Error(fault) : node.Number();

    public static (double Dip, double Azimuth) ReadDip(JobNode node) =>
        node.Required("dip", "40") is var dip && dip.Number() is >= 0 and <= 90
        ? (dip.Number(), node.Required("azimuth", "90").Number())
        : throw dip.Error($"is {dip.Text}. Give degrees from 0 to 90; the azimuth says which way it dips.");

    private static SymmetricTensor ReadTensor(JobNode node, Func<JobNode, double> diagonal)
    {
        if (node.IsMap)
        {
            var list = node.WithKeys("values", "dip", "azimuth").Required("values", "[10, 10, 40]");
            var (values, (dip, azimuth)) = (Array.ConvertAll(list.Items(3, "three values: down the dip, along the strike, across"), item =>
                item.Positive()), ReadDip(node));
            return SymmetricTensor.FromPrincipal(new(values[0], values[1], values[2]), dip, azimuth);
        }

        SymmetricTensor tensor = node.Items() switch
        {
            [var all] => SymmetricTensor.Isotropic(diagonal(all)),
            [var x, var y, var z] => new(diagonal(x), diagonal(y), diagonal(z)),
            [var x, var y, var z, var xy, var xz, var yz] =>
                new(diagonal(x), diagonal(y), diagonal(z), xy.Number(), xz.Number(), yz.Number()),
            var items => throw node.Error($"has {items.Length} values. Give one, three (x, y, z) or six (xx, yy, zz, xy, xz, yz)."),
        };
        return tensor.IsDiagonal || tensor.IsPositiveDefinite
            ? tensor
            : throw node.Error(
            "is not positive definite. Check the order xx, yy, zz, xy, xz, yz, or give {values: [...], dip: ..., azimuth: ...}.");
    }
}
