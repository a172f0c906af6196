using System.Threading.Channels;

namespace Orleans.Fv.Cli;

/// <summary>A message from the client, with the token that a later 'cancel' or the end of the input cancels.</summary>
internal sealed record Request(Message Message, CancellationToken Cancellation);

/// <summary>Reads the client's messages on a thread of its own, so that they are heard while a command works.</summary>
internal sealed class Requests
{
    // Planning does not heed a token everywhere, and a cluster may not answer. Every stored record is whole or absent.
    private static readonly TimeSpan LongestStop = TimeSpan.FromSeconds(10);

    private readonly Channel<Request> queue = Channel.CreateUnbounded<Request>();

    public Requests(Stream input) => new Thread(() => Listen(input)) { IsBackground = true, Name = "requests" }.Start();

    /// <returns>Null once the client has closed.</returns>
    /// <exception cref="InputException">It has sent something that is no message.</exception>
    public async Task<Request?> NextAsync(CancellationToken cancellation) =>
        await queue.Reader.WaitToReadAsync(cancellation) ? await queue.Reader.ReadAsync(cancellation) : null;

    private void Listen(Stream input)
    {
        var latest = new CancellationTokenSource();
        try
        {
            while (Message.Read(input) is { Type: not "close" } message)
            {
                if (message.Type == "cancel")
                {
                    _ = latest.CancelAsync();
                }

                latest = new();
                queue.Writer.TryWrite(new(message, latest.Token));
            }

            queue.Writer.Complete();
        }
        catch (Exception error) when (error is InputException or IOException)
        {
            queue.Writer.Complete(error);
        }

        _ = latest.CancelAsync();
        Thread.Sleep(LongestStop);
        Environment.Exit((int)ExitCode.Interrupted);
    }
}
