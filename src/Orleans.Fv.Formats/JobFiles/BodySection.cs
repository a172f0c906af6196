using Orleans.Fv.Physics;

namespace Orleans.Fv.Formats;

/// <summary>One of the job file's 'bodies'.</summary>
internal static class BodySection
{
    private static readonly string[] Shapes = ["box", "sphere", "cylinder", "slab", "layer"];

    public static Body Read(JobNode body, InputFiles files)
    {
        body.WithKeys([.. Shapes, .. MaterialSection.Keys]);
        if (Array.FindAll(Shapes, key => body[key] is not null) is not [var kind])
        {
            throw body.Error(
                $"needs one shape: {string.Join(", ", Shapes)}. Give one such as 'box: {{x: [-50, 50], y: [-50, 50], z: [-80, -30]}}'.");
        }

        var (shape, material) = (body[kind]!, MaterialSection.Read(body));
        switch (kind)
        {
            case "sphere":
                shape.WithKeys("centre", "radius");
                return new SphereBody(shape.Required("centre", "[0, 0, -50]").Point(), shape.Required("radius", "20").Positive(), material);
            case "cylinder":
                var at = shape.WithKeys("at", "radius", "z").Required("at", "[0, 0]").Items(2, "two numbers: [x, y]");
                return new CylinderBody(at[0].Number(), at[1].Number(), shape.Required("radius", "0.1").Positive(),
                    ModelSection.ReadRange(shape["z"]), material);
            case "slab":
                var (dip, azimuth) = MaterialSection.ReadDip(shape.WithKeys("centre", "width", "length", "thickness", "dip", "azimuth"));
                double Size(string key) => shape.Required(key, "100").Positive();
                return new SlabBody(shape.Required("centre", "[0, 0, -80]").Point(), new(Size("width"), Size("length"), Size("thickness")),
                    dip, azimuth, material);
            case "layer":
                Surface? Side(string key) => shape.WithKeys("top", "bottom")[key] is { } side ? SurfaceFile.Read(side, files) : null;
                return new LayerBody(Side("top"), Side("bottom"), material);
            default:
                return new BoxBody(ModelSection.ReadBox(shape), material);
        }
    }
}
