using System.Text;

namespace Orleans.Fv.Formats;

/// <summary>
/// Splits a record as RFC 4180 does, and also columns aligned by runs of blanks, which CSV libraries do not.
/// A quote inside a field is an ordinary character.
/// </summary>
internal static class FieldSplitter
{
    /// <summary>The separator that stands for any run of white space.</summary>
    public const char Blanks = ' ';

    /// <summary>The trimmed fields, or null if a quote is still open at the end.</summary>
    public static string[]? Split(string record, char separator)
    {
        if (!record.Contains('"'))
        {
            return separator == Blanks
                ? record.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries)
                : record.Split(separator, StringSplitOptions.TrimEntries);
        }

        var (fields, field, quoted, started) = (new List<string>(), new StringBuilder(), false, false);
        var text = record + separator;
        for (var i = 0; i < text.Length; i++)
        {
            if (!quoted && (separator == Blanks ? char.IsWhiteSpace(text[i]) : text[i] == separator))
            {
                if (started || separator != Blanks)
                {
                    fields.Add(field.ToString().Trim());
                }

                field.Clear();
                started = false;
                continue;
            }

            if (text[i] == '"' && quoted && text[i + 1] == '"')
            {
                field.Append(text[++i]);
            }
            else if (text[i] == '"' && (quoted || !started))
            {
                quoted = !quoted;
            }
            else
            {
                field.Append(text[i]);
            }

            started |= !char.IsWhiteSpace(text[i]);
        }

        return quoted ? null : [.. fields];
    }
}
