using System.Runtime.InteropServices;
using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;

namespace Orleans.Fv.Cli;

/// <summary>What travels either way under 'fv serve': a line of JSON, and then the bytes of the attachments that it lists.</summary>
internal sealed class Message(JsonObject fields)
{
    private const string AttachmentsKey = "attachments";

    public string Type => Field<string>("type");

    public OrderedDictionary<string, byte[]> Attachments { get; } = [];

    /// <summary>JSON has no NaN and no infinity.</summary>
    public static JsonNode? Finite(double? value) => value is { } number && double.IsFinite(number) ? number : null;

    public static JsonArray List<T>(IEnumerable<T> items, Func<T, JsonNode?> describe) => new([.. items.Select(describe)]);

    /// <returns>Null once the stream has ended, even within a message.</returns>
    /// <exception cref="InputException">It is no message.</exception>
    public static Message? Read(Stream stream)
    {
        var line = new List<byte>();
        for (int next; (next = stream.ReadByte()) != '\n'; line.Add((byte)next))
        {
            if (next < 0)
            {
                return null;
            }
        }

        try
        {
            var fields = JsonNode.Parse(CollectionsMarshal.AsSpan(line))?.AsObject() ?? [];
            var message = new Message(fields);
            foreach (var listed in fields[AttachmentsKey]?.AsArray() ?? [])
            {
                var attachment = new Message(listed?.AsObject() ?? []);
                var bytes = new byte[attachment.Field<int>("bytes")];
                stream.ReadExactly(bytes);
                message.Attachments.Add(attachment.Field<string>("name"), bytes);
            }

            return message;
        }
        catch (EndOfStreamException)
        {
            return null;
        }
        catch (Exception error) when (error is JsonException or InvalidOperationException or ArgumentException or OverflowException)
        {
            throw new InputException($"fv serve cannot read a request: {error.Message} Send one JSON object on each line.", error);
        }
    }

    public void Write(Stream stream)
    {
        if (Attachments.Count > 0)
        {
            fields[AttachmentsKey] = List(Attachments, one => new JsonObject { ["name"] = one.Key, ["bytes"] = one.Value.Length });
        }

        stream.Write(Encoding.UTF8.GetBytes(fields.ToJsonString() + "\n"));
        foreach (var bytes in Attachments.Values)
        {
            stream.Write(bytes);
        }

        stream.Flush();
    }

    public T Field<T>(string key) => As<T>(fields[key], key);

    public string[] Texts(string key) =>
        fields[key] is JsonArray items ? [.. items.Select(item => As<string>(item, key))] : throw Lacks(key);

    public double[] Vector(string name) => Attachments.TryGetValue(name, out var bytes) && bytes.Length % sizeof(double) == 0
        ? MemoryMarshal.Cast<byte, double>(bytes).ToArray()
        : throw Lacks(name);

    public Message With(string name, ReadOnlySpan<double> vector)
    {
        Attachments.Add(name, MemoryMarshal.AsBytes(vector).ToArray());
        return this;
    }

    private static T As<T>(JsonNode? node, string key) =>
        node is JsonValue value && value.TryGetValue<T>(out var typed) ? typed : throw Lacks(key);

    private static InputException Lacks(string key) =>
        new($"A request to fv serve has no '{key}', or one of the wrong kind. See docs/protocol.md.");
}
