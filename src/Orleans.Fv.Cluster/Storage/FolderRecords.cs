namespace Orleans.Fv.Cluster;

/// <summary>Reads the files of a <see cref="FolderJobStore"/> without its lock, so that a run there is not disturbed.</summary>
internal sealed class FolderRecords(string folder) : IJobRecords
{
    public const string Extension = ".msgpack";

    public static string[] NamesIn(string place) =>
        Array.ConvertAll(Directory.GetFiles(place, "*" + Extension), file => Path.GetFileNameWithoutExtension(file));

    public Task<string[]> ListAsync(string job) =>
        Task.FromResult(Path.Combine(folder, job) is var place && Directory.Exists(place) ? NamesIn(place) : []);

    public async Task<byte[]> ReadAsync(string job, string name)
    {
        try
        {
            using var file = new FileStream(
                Path.Combine(folder, job, name + Extension), FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete);
            var bytes = new byte[file.Length];
            await file.ReadExactlyAsync(bytes).ConfigureAwait(false);
            return bytes;
        }
        catch (FileNotFoundException error)
        {
            throw new InvalidDataException("it is missing", error);
        }
    }
}
