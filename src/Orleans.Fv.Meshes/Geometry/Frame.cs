namespace Orleans.Fv.Meshes;

/// <summary>Three independent vectors.</summary>
internal readonly record struct Frame(Vector3D X, Vector3D Y, Vector3D Z)
{
    public static Frame Axes => new(Vector3D.Unit(0), Vector3D.Unit(1), Vector3D.Unit(2));

    public double Volume => X.Dot(Y.Cross(Z));

    public Vector3D this[int axis] => axis switch { 0 => X, 1 => Y, _ => Z };

    /// <summary>Down the dip, along the strike, and normal to a plane. The azimuth of the dip is in degrees clockwise from north.</summary>
    public static Frame Dipping(double dip, double azimuth)
    {
        var (down, across) = double.SinCosPi(dip / 180);
        var (east, north) = double.SinCosPi(azimuth / 180);
        return new(new(across * east, across * north, -down), new(-north, east, 0), new(down * east, down * north, across));
    }

    /// <summary>The vectors that rebuild any vector from its scalar products with these.</summary>
    public Frame Dual()
    {
        var scale = 1 / Volume;
        return new(scale * Y.Cross(Z), scale * Z.Cross(X), scale * X.Cross(Y));
    }

    public Vector3D Dot(Vector3D vector) => new(X.Dot(vector), Y.Dot(vector), Z.Dot(vector));
}
