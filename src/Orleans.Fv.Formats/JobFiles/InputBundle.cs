namespace Orleans.Fv.Formats;

/// <summary>A job file with everything that it names, from which the job can be read again on another machine.</summary>
/// <param name="Kind">What was done with it.</param>
/// <param name="Files">The job file first. The names are keys, and are never used as paths.</param>
internal sealed record InputBundle(JobKind Kind, InputFile[] Files);

/// <summary>A file's content under the name that the job gives it.</summary>
internal sealed record InputFile(string Name, byte[] Bytes);
