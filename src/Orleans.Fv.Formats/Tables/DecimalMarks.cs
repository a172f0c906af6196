namespace Orleans.Fv.Formats;

/// <summary>Settles whether a table's numbers have decimal points or decimal commas, and refuses to guess.</summary>
internal static class DecimalMarks
{
    /// <param name="table">Its decimal commas become points.</param>
    /// <param name="columns">The columns that hold numbers.</param>
    /// <param name="likelyMark">The mark that goes with the table's separator. The other one may group thousands.</param>
    public static void Normalise(Table table, string[] columns, char likelyMark)
    {
        int[] positions = [.. columns.Where(table.Has).Select(table.Position)];
        (Place Place, string Text, char Mark)? first = null;
        var settled = false;
        foreach (var row in table.Rows)
        {
            foreach (var position in positions)
            {
                var text = row.Fields[position];
                var at = text.AsSpan().IndexOfAny('.', ',');
                var pointed = text.Replace(',', '.');
                if (at < 0 || !Numbers.TryParse(pointed, out _))
                {
                    continue;
                }

                first ??= (row.Place, text, text[at]);
                if (first.Value.Mark != text[at])
                {
                    throw row.Place.Error(
                        $"'{text}' has another decimal mark than '{first.Value.Text}' on line {first.Value.Place.Line}. " +
                        "Use one mark throughout, and no thousands separators.");
                }

                settled = settled || text[at] == likelyMark || !MayGroupThousands(pointed);
                row.Fields[position] = pointed;
            }
        }

        if (first is { } doubtful && !settled)
        {
            throw doubtful.Place.Error(
                $"in '{doubtful.Text}' the '{doubtful.Mark}' may mark decimals or thousands. " +
                "Save the table with commas between fields, decimal points and no thousands separators.");
        }
    }

    private static bool MayGroupThousands(string number) =>
        number.TrimStart('-', '+').Split('.') is [{ Length: >= 1 and <= 3 } whole, { Length: 3 } part]
        && whole[0] != '0' && part.All(char.IsAsciiDigit);
}
