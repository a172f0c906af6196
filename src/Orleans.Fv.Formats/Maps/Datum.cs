namespace Orleans.Fv.Formats;

/// <summary>A geodetic datum that agrees with WGS 84 to about two metres, so that latitudes and longitudes need no shift.</summary>
/// <param name="Name">The short name.</param>
/// <param name="FullName">The name in well-known text.</param>
/// <param name="Epsg">The code of its latitudes and longitudes.</param>
internal sealed record Datum(string Name, string FullName, int Epsg)
{
    public static readonly Datum Wgs84 = new("WGS 84", "WGS_1984", 4326);

    public string Wkt =>
        $"GEOGCS[\"{Name}\",DATUM[\"{FullName}\",SPHEROID[{Ellipsoid}]],PRIMEM[\"Greenwich\",0],UNIT[\"degree\",0.0174532925199433]," +
        $"AUTHORITY[\"EPSG\",\"{Epsg}\"]]";

    private string Ellipsoid => this == Wgs84 ? "\"WGS 84\",6378137,298.257223563" : "\"GRS 1980\",6378137,298.257222101";
}
