namespace Orleans.Fv.Cluster;

/// <summary>Named records for each job, to be read. A job that is running may remove one between the two calls.</summary>
internal interface IJobRecords
{
    Task<string[]> ListAsync(string job);

    Task<byte[]> ReadAsync(string job, string name);
}
