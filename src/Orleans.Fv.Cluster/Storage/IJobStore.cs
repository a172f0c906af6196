namespace Orleans.Fv.Cluster;

/// <summary>Named records for each job. Only the job's coordinator writes them.</summary>
internal interface IJobStore : IJobRecords
{
    /// <summary>Stores a record whole or not at all.</summary>
    Task WriteAsync(string job, string name, byte[] bytes);

    Task DeleteAsync(string job, string name);

    /// <summary>Takes the job's place for a fresh start, and removes what it held.</summary>
    Task ResetAsync(string job);
}
