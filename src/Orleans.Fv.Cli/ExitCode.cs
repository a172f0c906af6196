namespace Orleans.Fv.Cli;

/// <summary>How a command ends if it is not done, which is zero.</summary>
internal enum ExitCode
{
    Failed = 1,
    BadInput = 2,
    Interrupted = 130,
}
