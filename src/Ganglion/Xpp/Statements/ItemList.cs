namespace Ganglion.Xpp;

/// <summary>An item of a list such as <c>a=1, b=2 c</c>.</summary>
/// <param name="Name">The name.</param>
/// <param name="Value">What follows its equals sign; null if it has none.</param>
/// <param name="InComment">Whether it stands after a '#', which XPPAUT does not take for a comment here.</param>
internal readonly record struct Item(Piece Name, Piece? Value, bool InComment)
{
    /// <summary>
    /// Whether only tabs part it from the item before, which to XPPAUT 6 makes it the tail of that item's value.
    /// </summary>
    public bool FollowsTab =>
        Name.Line.Text.AsSpan(0, Name.Offset) is [.., '\t'] before && before.TrimEnd('\t') is [.., >= '.' and <= '9'];
}

/// <summary>Splits the lists of par, number, init, wiener and set lines. As in XPPAUT 8, spaces may stand beside '='.</summary>
internal static class ItemList
{
    public static IEnumerable<Item> Of(Piece list)
    {
        string text = list.Text;
        bool inComment = false;
        for (int at = Skip(0, IsSeparator); at < text.Length; at = Skip(at, IsSeparator))
        {
            if (text[at] == '#')
            {
                inComment = true;
                at++;
                continue;
            }
            var name = Take(at, Skip(at + 1, c => c != '=' && !IsSeparator(c)));
            at = Skip(at + name.Text.Length, char.IsWhiteSpace);
            Piece? value = null;
            if (at < text.Length && text[at] == '=')
            {
                int start = Skip(at + 1, char.IsWhiteSpace);
                at = Skip(start, c => !IsSeparator(c));
                value = Take(start, at);
            }
            yield return new Item(name, value, inComment);
        }

        Piece Take(int start, int end) => new(list.Line, list.Offset + start, text[start..end]);

        int Skip(int at, Func<char, bool> test)
        {
            while (at < text.Length && test(text[at])) at++;
            return at;
        }
    }

    private static bool IsSeparator(char c) => c == ',' || char.IsWhiteSpace(c);
}
