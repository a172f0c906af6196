using Orleans.Fv.Physics;

namespace Orleans.Fv.Cli;

internal static class Warnings
{
    public static void Print(IEnumerable<string> warnings)
    {
        foreach (var warning in LikeWarnings.Counted(warnings))
        {
            Console.Error.WriteLine($"warning: {warning}");
        }
    }
}
