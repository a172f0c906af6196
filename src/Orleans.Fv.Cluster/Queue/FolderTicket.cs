namespace Orleans.Fv.Cluster;

/// <summary>The id under which an output folder's job went to a cluster.</summary>
internal sealed record Ticket(string JobId);

/// <summary>
/// Ties an output folder to one job on a cluster, by the rules of an embedded run: the same job goes on, on any terms,
/// and another is refused.
/// </summary>
internal sealed class FolderTicket(string stateFolder) : IDisposable
{
    public const string Name = "ticket";
    private const string Place = JobRunner.EmbeddedJobId;

    private readonly FolderJobStore store = new(stateFolder);
    private readonly StateCodec codec = new();

    /// <returns>The job's id.</returns>
    /// <exception cref="InputException">The folder holds another job or is in use, or the job is too large.</exception>
    public async Task<string> SubmitAsync(JobCluster cluster, JobFile file, string name, bool restart, CancellationToken cancellation)
    {
        var (archive, job) = (new JobArchive(store, codec, Place), codec.Encode(file.Job));
        var ticket = await ReadAsync();
        if (!restart)
        {
            await archive.OpenAsync(file.Job);
        }
        else if (ticket is not null && (await cluster.ListAsync(cancellation)).Any(known => known.Id == ticket.JobId))
        {
            await cluster.CancelAsync(ticket.JobId, cancellation);
        }

        await archive.BeginAsync(job, JobTerms.Of(file.Job), files: []);
        await archive.SettleAsync();
        if ((ticket = await ReadAsync()) is null)
        {
            await store.WriteAsync(Place, Name, codec.Encode(ticket = new(JobCluster.NewId())));
        }

        await cluster.SubmitAsync(ticket.JobId, new(name, job, codec.Encode(file.Bundle())), cancellation);
        return ticket.JobId;
    }

    public void Dispose() => store.Dispose();

    private async Task<Ticket?> ReadAsync()
    {
        try
        {
            return (await store.ListAsync(Place)).Contains(Name) ? codec.Decode<Ticket>(await store.ReadAsync(Place, Name)) : null;
        }
        catch (InvalidDataException)
        {
            return null;
        }
    }
}
