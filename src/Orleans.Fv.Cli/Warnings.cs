using Orleans.Fv.Physics;

namespace Orleans.Fv.Cli;

internal static class Warnings
{
    /// <summary>What reading a job has found out, before anything is planned or solved.</summary>
    public static void Print(JobFile file)
    {
        Print(file.Warnings);
        foreach (var table in file.Tables.Where(table => table.ErrorFit is not null))
        {
            Console.Error.WriteLine($"{table.Table.Header.File}: {table.ErrorFit!.Sentences}");
        }
    }

    public static void Print(IEnumerable<string> warnings)
    {
        foreach (var warning in LikeWarnings.Counted(warnings))
        {
            FrontEnd.Current.Warn(warning);
        }
    }
}
