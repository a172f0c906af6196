using System.Globalization;
using MessagePack;

namespace Orleans.Fv.Cluster;

/// <summary>
/// Writes an object as a map by property name, an array of numbers as its raw bytes, and an array of structs
/// as a map of columns, so that a survey's rows are raw bytes too.
/// </summary>
/// <param name="types">The types that may be written.</param>
/// <param name="leftOut">A type whose values are written as nil.</param>
/// <param name="setApart">Gives the blob that stands for an array of numbers, or null if it is to stay in the record.</param>
internal sealed class ValueWriter(StoredTypes types, Type? leftOut, Func<Array, Blob?>? setApart)
{
    public void Write(ref MessagePackWriter writer, Type type, object? value)
    {
        type = Nullable.GetUnderlyingType(type) ?? type;
        switch (type == leftOut ? null : value)
        {
            case null:
                writer.WriteNil();
                break;
            case string text:
                writer.Write(text);
                break;
            case bool flag:
                writer.Write(flag);
                break;
            case double or float:
                writer.Write(Convert.ToDouble(value, CultureInfo.InvariantCulture));
                break;
            case byte or int or long or Enum:
                writer.Write(Convert.ToInt64(value, CultureInfo.InvariantCulture));
                break;
            case { } array when StoredArrays.ElementOf(type) is { } element:
                WriteArray(ref writer, element, StoredArrays.Unwrap(type, array));
                break;
            case { } instance:
                WriteObject(ref writer, type, instance);
                break;
        }
    }

    private void WriteObject(ref MessagePackWriter writer, Type declared, object value)
    {
        var members = types.ShapeOf(value.GetType()).Members;
        writer.WriteMapHeader(members.Length + (declared.IsAbstract ? 1 : 0));
        if (declared.IsAbstract)
        {
            writer.Write(StoredTypes.KindKey);
            writer.Write(value.GetType().Name);
        }

        foreach (var member in members)
        {
            writer.Write(member.Name);
            Write(ref writer, member.PropertyType, member.GetValue(value));
        }
    }

    private void WriteArray(ref MessagePackWriter writer, Type element, Array? array)
    {
        if (array is null)
        {
            writer.WriteNil();
        }
        else if (Blob.CanHold(element) && setApart?.Invoke(array) is { } blob)
        {
            blob.WriteReference(ref writer);
        }
        else if (StoredArrays.RawSize(element) > 0)
        {
            writer.Write(StoredArrays.RawBytes(array));
        }
        else if (Nullable.GetUnderlyingType(element) is { } underlying)
        {
            var values = array.Cast<object?>().ToArray();
            writer.WriteArrayHeader(2);
            WriteArray(ref writer, typeof(bool), Array.ConvertAll(values, value => value is not null));
            WriteColumn(ref writer, underlying, Array.FindAll(values, value => value is not null), value => value);
        }
        else if (element.IsValueType && StoredArrays.ElementOf(element) is null)
        {
            var members = types.ShapeOf(element).Members;
            var rows = array.Cast<object?>().ToArray();
            writer.WriteMapHeader(members.Length);
            foreach (var member in members)
            {
                writer.Write(member.Name);
                WriteColumn(ref writer, member.PropertyType, rows, member.GetValue);
            }
        }
        else
        {
            writer.WriteArrayHeader(array.Length);
            foreach (var item in array)
            {
                Write(ref writer, element, item);
            }
        }
    }

    private void WriteColumn(ref MessagePackWriter writer, Type type, object?[] rows, Func<object?, object?> cellOf)
    {
        var column = Array.CreateInstance(type, rows.Length);
        for (var row = 0; row < rows.Length; row++)
        {
            column.SetValue(cellOf(rows[row]), row);
        }

        WriteArray(ref writer, type, column);
    }
}
