namespace Orleans.Fv.Cluster;

/// <summary>Keeps each record as a file. It locks the folder from its first use until it is disposed or its process ends.</summary>
internal sealed class FolderJobStore(string folder) : IJobStore, IDisposable
{
    private const string Extension = FolderRecords.Extension;

    private readonly Lock gate = new();
    private FileStream? lockFile;
    private bool disposed;

    public Task<string[]> ListAsync(string job) => Directory.Exists(Path.Combine(folder, job))
        ? Use(job, FolderRecords.NamesIn)
        : Task.FromResult<string[]>([]);

    public Task<byte[]> ReadAsync(string job, string name) => Use(job, place => File.ReadAllBytes(Path.Combine(place, name + Extension)));

    public Task WriteAsync(string job, string name, byte[] bytes) => Use(job, place =>
    {
        var partial = Path.Combine(place, name + ".partial");
        using (var file = new FileStream(partial, FileMode.Create, FileAccess.Write, FileShare.None, bufferSize: 0))
        {
            file.Write(bytes);
            file.Flush(flushToDisk: true);
        }

        File.Move(partial, Path.Combine(place, name + Extension), overwrite: true);
    });

    public Task DeleteAsync(string job, string name) => Use(job, place => File.Delete(Path.Combine(place, name + Extension)));

    public Task ResetAsync(string job) => Use(job, place => Array.ForEach(Directory.GetFiles(place), File.Delete));

    public void Dispose()
    {
        lock (gate)
        {
            disposed = true;
            lockFile?.Dispose();
        }
    }

    private Task<bool> Use(string job, Action<string> action) => Use(job, place =>
    {
        action(place);
        return true;
    });

    // Flushing blocks, and a small thread pool that lost a thread to it would hold up the grains.
    private Task<T> Use<T>(string job, Func<string, T> action) => Task.Factory.StartNew(
        () =>
        {
            try
            {
                lock (gate)
                {
                    ObjectDisposedException.ThrowIf(disposed, this);
                    lockFile ??= TakeLock();
                    return action(Directory.CreateDirectory(Path.Combine(folder, job)).FullName);
                }
            }
            catch (Exception error) when (error is IOException or UnauthorizedAccessException)
            {
                throw new InputException(
                    $"{folder}: the job's state cannot be kept there. {error.Message} Choose a writable output folder with free space.",
                    error);
            }
        },
        CancellationToken.None,
        TaskCreationOptions.LongRunning | TaskCreationOptions.RunContinuationsAsynchronously,
        TaskScheduler.Default);

    private FileStream TakeLock()
    {
        var path = Path.Combine(Directory.CreateDirectory(folder).FullName, "lock");
        try
        {
            return new(path, FileMode.OpenOrCreate, FileAccess.ReadWrite, FileShare.None);
        }
        catch (IOException error) when (IsSharingViolation(error))
        {
            throw new InputException(
                $"{folder}: another run is using this folder. Wait for it to end, or choose another output folder.", error);
        }
    }

    // EWOULDBLOCK on Linux and on macOS, and ERROR_SHARING_VIOLATION on Windows.
    private static bool IsSharingViolation(IOException error) => error.HResult is 11 or 35 or unchecked((int)0x80070020);
}
