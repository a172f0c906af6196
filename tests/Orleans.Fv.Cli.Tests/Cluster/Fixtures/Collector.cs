using System.Collections.Concurrent;
using System.Net;
using System.Text;

namespace Orleans.Fv.Cli.Tests;

/// <summary>Receives OTLP over HTTP on loopback, and reads just enough of its protocol buffers.</summary>
internal sealed class Collector : IDisposable
{
    private readonly HttpListener listener = new();

    public Collector()
    {
        listener.Prefixes.Add(Address);
        listener.Start();
        _ = Task.Run(ServeAsync);
    }

    public string Address { get; } = $"http://127.0.0.1:{Child.FreePort()}/";

    public bool RefusesFirstSpans { get; init; }

    public ConcurrentQueue<Span> Refused { get; } = new();

    public ConcurrentQueue<Span> Spans { get; } = new();

    public ConcurrentQueue<string> Metrics { get; } = new();

    public void Dispose() => listener.Close();

    /// <summary>The contents of a message's fields with one number, which are strings, bytes or messages.</summary>
    private static IEnumerable<byte[]> Fields(byte[] message, int number)
    {
        var at = 0;
        long Varint()
        {
            for (long value = 0, shift = 0; ; shift += 7)
            {
                value |= (message[at] & 127L) << (int)shift;
                if (message[at++] < 128)
                {
                    return value;
                }
            }
        }

        while (at < message.Length)
        {
            var tag = Varint();
            var length = (int)((tag & 7) switch { 0 => 0 * Varint(), 1 => 8, 5 => 4, _ => Varint() });
            at += length;
            if (tag >> 3 == number)
            {
                yield return message[(at - length)..at];
            }
        }
    }

    private static string Hex(byte[] message, int number) => Convert.ToHexString(Fields(message, number).FirstOrDefault() ?? []);

    private async Task ServeAsync()
    {
        while (listener.IsListening)
        {
            var context = await listener.GetContextAsync();
            using var body = new MemoryStream();
            await context.Request.InputStream.CopyToAsync(body);
            var areSpans = context.Request.RawUrl == "/v1/traces";
            var isRefused = areSpans && RefusesFirstSpans && Refused.IsEmpty;
            foreach (var resource in Fields(body.ToArray(), 1))
            {
                foreach (var item in Fields(resource, 2).SelectMany(scope => Fields(scope, 2)))
                {
                    if (areSpans)
                    {
                        (isRefused ? Refused : Spans).Enqueue(new(
                            Hex(resource, 1), Hex(item, 1), Hex(item, 2), Hex(item, 4), Encoding.UTF8.GetString(Fields(item, 5).Single())));
                    }
                    else
                    {
                        Metrics.Enqueue(Encoding.UTF8.GetString(Fields(item, 1).Single()));
                    }
                }
            }

            context.Response.StatusCode = (int)(isRefused ? HttpStatusCode.ServiceUnavailable : HttpStatusCode.OK);
            context.Response.Close();
        }
    }

    public sealed record Span(string Sender, string Trace, string Id, string Parent, string Name);
}
