namespace Orleans.Fv.Physics;

/// <summary>
/// Thousands of soundings would each send a whole vector of the model space, which takes far longer than their solves. So many small
/// batches are gathered into a few tiles, each of which is one unit.
/// </summary>
internal static class SoundingTiles
{
    private const int MostUnits = 16;
    private const int FewestTiles = 4;
    private const int MostInATile = 256;
    private const int MostSourcesOfASounding = 2;

    public static IEnumerable<Batch[]> Of(Batch[] all, PlanningContext context)
    {
        var isTiled = all.Length > MostUnits && context.GivenMesh is null &&
            all.All(batch => !batch.IsStatic && batch.Arrangement.Sources.Length <= MostSourcesOfASounding);
        return all.Chunk(isTiled ? Math.Min(MostInATile, (all.Length + FewestTiles - 1) / FewestTiles) : 1);
    }

    public static string SourceNames(Batch[] tile) => tile.Length == 1
        ? tile[0].Arrangement.SourceNames
        : $"{tile[0].Arrangement.Sources[0].Name} and {tile.Sum(batch => batch.Arrangement.Sources.Length) - 1} more";
}
