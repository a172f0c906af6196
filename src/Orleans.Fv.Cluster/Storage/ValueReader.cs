using System.Buffers;
using System.Globalization;
using MessagePack;

namespace Orleans.Fv.Cluster;

/// <summary>Reads what a <see cref="ValueWriter"/> of any release wrote. The declared types lead; unknown keys are passed over.</summary>
/// <param name="types">The types that may be read.</param>
/// <param name="blobs">The arrays that were stored apart, by the place of their reference.</param>
/// <param name="skippedKey">The name of a list that is passed over.</param>
internal sealed class ValueReader(StoredTypes types, Dictionary<long, Array> blobs, string? skippedKey)
{
    public object? Read(ref MessagePackReader reader, Type type)
    {
        if (reader.TryReadNil())
        {
            return null;
        }

        type = Nullable.GetUnderlyingType(type) ?? type;
        return Type.GetTypeCode(type) switch
        {
            _ when type.IsEnum => Enum.ToObject(type, reader.ReadInt64()),
            TypeCode.String => reader.ReadString(),
            TypeCode.Boolean => reader.ReadBoolean(),
            TypeCode.Double or TypeCode.Single => Convert.ChangeType(reader.ReadDouble(), type, CultureInfo.InvariantCulture),
            TypeCode.Byte or TypeCode.Int32 or TypeCode.Int64 => Convert.ChangeType(reader.ReadInt64(), type, CultureInfo.InvariantCulture),
            _ when StoredArrays.ElementOf(type) is { } element => StoredArrays.Wrap(type, ReadArray(ref reader, element)),
            _ => ReadObject(ref reader, type),
        };
    }

    private object ReadObject(ref MessagePackReader reader, Type type)
    {
        var count = reader.ReadMapHeader();
        if (type.IsAbstract)
        {
            var kind = count-- > 0 && reader.ReadString() == StoredTypes.KindKey ? reader.ReadString() : null;
            type = types.KindsOf(type).GetValueOrDefault(kind ?? "")
                ?? throw new InvalidDataException($"\"{kind}\" is no kind of {type.Name} that this release knows");
        }

        var shape = types.ShapeOf(type);
        return shape.Create(ReadMembers(ref reader, shape, count, asColumns: false));
    }

    private object?[] ReadMembers(ref MessagePackReader reader, RecordShape shape, int count, bool asColumns)
    {
        var values = new object?[shape.Members.Length];
        Array.Fill(values, RecordShape.Absent);
        for (var i = 0; i < count; i++)
        {
            var name = reader.ReadString();
            var member = Array.FindIndex(shape.Members, member => member.Name == name);
            if (member < 0 || name == skippedKey)
            {
                reader.Skip();
                continue;
            }

            var type = shape.Members[member].PropertyType;
            values[member] = asColumns ? ReadArray(ref reader, type) : Read(ref reader, type);
        }

        return values;
    }

    private Array ReadArray(ref MessagePackReader reader, Type element)
    {
        if (blobs.TryGetValue(reader.Consumed, out var blob) && blob.GetType().GetElementType() == element)
        {
            reader.Skip();
            return blob;
        }

        if (StoredArrays.RawSize(element) is > 0 and var size)
        {
            var bytes = reader.ReadBytes() ?? default;
            Require(bytes.Length % size == 0);
            var numbers = Array.CreateInstance(element, bytes.Length / size);
            bytes.CopyTo(StoredArrays.RawBytes(numbers));
            return numbers;
        }

        if (Nullable.GetUnderlyingType(element) is not null)
        {
            return ReadOptionals(ref reader, element);
        }

        if (element.IsValueType && StoredArrays.ElementOf(element) is null)
        {
            return ReadRows(ref reader, element);
        }

        var items = Array.CreateInstance(element, reader.ReadArrayHeader());
        for (var i = 0; i < items.Length; i++)
        {
            items.SetValue(Read(ref reader, element), i);
        }

        return items;
    }

    private Array ReadOptionals(ref MessagePackReader reader, Type element)
    {
        Require(reader.ReadArrayHeader() == 2);
        var present = (bool[])ReadArray(ref reader, typeof(bool));
        var values = ReadArray(ref reader, Nullable.GetUnderlyingType(element)!);
        Require(values.Length == present.Count(isPresent => isPresent));
        var items = Array.CreateInstance(element, present.Length);
        for (int i = 0, next = 0; i < items.Length; i++)
        {
            items.SetValue(present[i] ? values.GetValue(next++) : null, i);
        }

        return items;
    }

    private Array ReadRows(ref MessagePackReader reader, Type element)
    {
        var shape = types.ShapeOf(element);
        var columns = ReadMembers(ref reader, shape, reader.ReadMapHeader(), asColumns: true);
        var rows = Array.CreateInstance(element, columns.OfType<Array>().FirstOrDefault()?.Length ?? 0);
        Require(columns.OfType<Array>().All(column => column.Length == rows.Length));
        var cells = new object?[columns.Length];
        for (var row = 0; row < rows.Length; row++)
        {
            for (var i = 0; i < cells.Length; i++)
            {
                cells[i] = columns[i] is Array column ? column.GetValue(row) : RecordShape.Absent;
            }

            rows.SetValue(shape.Create(cells), row);
        }

        return rows;
    }

    private static void Require(bool lengthsAgree)
    {
        if (!lengthsAgree)
        {
            throw new InvalidDataException("an array has the wrong length");
        }
    }
}
