using System.Collections;

namespace Ganglion.Reports;

/// <summary>
/// A JSON object that keeps its order. A value is null, a number, text, a truth value, an enumeration, other fields,
/// a dictionary, or a sequence of any of these. A number that is not finite is written as null.
/// </summary>
internal sealed class Fields : IEnumerable<KeyValuePair<string, object?>>
{
    private readonly OrderedDictionary<string, object?> values = [];

    public int Count => values.Count;

    public object? this[string key]
    {
        get => values.GetValueOrDefault(key);
        set => values[key] = value;
    }

    /// <summary>An object with a key for each item, such as each cell's name to its measures.</summary>
    public static Fields Of<T>(IEnumerable<T> items, Func<T, string> key, Func<T, object?> value)
    {
        Fields fields = [];
        foreach (var item in items) fields[key(item)] = value(item);
        return fields;
    }

    /// <summary>Sets a key, so that <c>[.. first, .. second]</c> merges two objects.</summary>
    public void Add(KeyValuePair<string, object?> field) => values[field.Key] = field.Value;

    public IEnumerator<KeyValuePair<string, object?>> GetEnumerator() => values.GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();
}
