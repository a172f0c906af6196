namespace Orleans.Fv.Formats;

/// <summary>Which of a file's columns becomes which of ours, for each channel. A column that has our name needs no rule.</summary>
internal sealed class ColumnPlan
{
    private readonly OrderedDictionary<string, MappedColumn[]> columns = [];
    private readonly ForeignTable file;
    private readonly JobNode node;

    /// <param name="file">The file.</param>
    /// <param name="rules">What the job says.</param>
    /// <param name="targets">What it may say.</param>
    /// <param name="node">The part of the job to blame for what is missing.</param>
    public ColumnPlan(ForeignTable file, ColumnRule[] rules, MappingTargets targets, JobNode node)
    {
        (this.file, this.node) = (file, node);
        foreach (var same in rules.GroupBy(rule => rule.Target))
        {
            columns[same.Key] = [.. same.SelectMany(rule => rule.Bind(file))];
        }

        CheckConstants(rules, targets);
        foreach (var ways in targets.Needed)
        {
            Choose(ways, isNeeded: !(ways[0][0] is "x" or "z" && (Has("receiver") || Own("receiver") is not null)));
        }

        Choose(targets.Measured, isNeeded: false);
        Array.ForEach([.. targets.Optional.Except(MappingTargets.Errors)], AddOwn);
        Choose([.. MappingTargets.Errors.Select(error => new[] { error })], isNeeded: false);
        Essential.ExceptWith(MappingTargets.Errors);
    }

    public IEnumerable<string> Targets => columns.Keys;

    public IEnumerable<MappedColumn> All => columns.Values.SelectMany(channels => channels);

    /// <summary>The columns without which a row is no datum.</summary>
    public HashSet<string> Essential { get; } = [];

    /// <summary>Where the errors go. That of an apparent resistivity with a phase has a name of its own.</summary>
    public string StdColumn => Has("apparent_resistivity") && Has("phase") ? "apparent_resistivity_std" : SurveyFormat.StdColumn;

    public MappedColumn? this[string target, int channel] =>
        columns.TryGetValue(target, out var channels) ? channels[channels.Length > 1 ? channel : 0] : null;

    public bool Has(string target) => columns.ContainsKey(target);

    /// <summary>Adds a column with one constant, or one for each channel, unless it is there.</summary>
    public void Supply(string target, params IEnumerable<string> values) =>
        columns.TryAdd(target, [.. values.Select(value => MappedColumn.Constant(target, value, node, file))]);

    /// <summary>The number of data in each row of the file. A measured value cannot serve several.</summary>
    public int CountChannels(MappingTargets targets)
    {
        var (longest, count) = columns.Select(column => (column.Key, column.Value.Length)).MaxBy(column => column.Length);
        foreach (var (target, channels) in columns.Where(column => column.Value.Length != count))
        {
            if (channels.Length > 1 || targets.IsMeasured(target))
            {
                var names = string.Join(", ", channels.Select(one => one.Name).Distinct().Take(4)) + (channels.Length > 4 ? ", ..." : "");
                throw channels[0].Rule.Node.Place.Error(
                    $"the survey has {channels.Length} of '{target}' ({names}), but {count} of '{longest}'. " +
                    "Give one of each for every channel, in the same order.");
            }
        }

        return count;
    }

    /// <summary>A bare number is a constant, which is easily taken for the number of a column.</summary>
    private void CheckConstants(ColumnRule[] rules, MappingTargets targets)
    {
        var byNumber = !rules.Any(rule => rule.Names.Any()) && !file.Names.Intersect(targets.All, StringComparer.OrdinalIgnoreCase).Any();
        foreach (var rule in rules.Where(rule => rule is { IsBare: true, Constant: not null }))
        {
            var text = rule.Constant!.Text;
            var mayBeColumn = int.TryParse(text, provider: null, out var number) && number >= 1 && number <= file.Names.Length;
            var isMeasured = rule.Target is "a" or "m" or "ax" or "mx" || targets.IsMeasured(rule.Target);
            if (mayBeColumn && (byNumber || isMeasured))
            {
                throw rule.Node.Error(
                    $"is {text}, which may be a column or a constant. Write '{{column: {text}}}' or '{{value: {text}}}'.");
            }
        }
    }

    /// <summary>The way that the job has begun, or else the first that the file has under our names.</summary>
    private void Choose(string[][] ways, bool isNeeded)
    {
        bool IsThere(string target) => Has(target) || Own(target) is not null;
        var way = ways.MaxBy(way => (way.All(Has), way.Count(Has), way.All(IsThere), way.Count(IsThere)))!;
        if (!isNeeded && !way.Any(Has) && !way.All(IsThere))
        {
            return;
        }

        if (Array.Find(way, target => !IsThere(target)) is { } absent)
        {
            var others = string.Concat(ways.Where(other => other != way).Select(other => $", or give {string.Join(" and ", other)}"));
            var names = string.Join(", ", file.Table.Columns.Take(40).Select(Spelling.Printable));
            throw node.Error(
                $"does not say where '{absent}' comes from. Give it a column or a constant under 'columns'{others}. " +
                $"{file.Table.Header.File} has {names}.");
        }

        Array.ForEach(way, AddOwn);
        Essential.UnionWith(way);
    }

    /// <summary>The file's column of that name, if no rule has taken it.</summary>
    private int? Own(string target) =>
        ForeignTable.Matches(file.Names, target) is [var position] && !All.Any(column => column.Position == position) ? position : null;

    private void AddOwn(string target)
    {
        if (!Has(target) && Own(target) is { } position)
        {
            columns[target] = [new(new(target, node), file, position)];
        }
    }
}
