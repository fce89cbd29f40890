using Ganglion.Input;
using Tomlyn;
using Tomlyn.Parsing;
using Tomlyn.Syntax;

namespace Ganglion.Circuits;

/// <summary>Reads TOML into nodes that keep their places.</summary>
internal sealed class TomlReader
{
    private const int NestingLimit = 32;

    private readonly SourceText source;

    /// <summary>The tables that a dotted key has made, which a header may not name again.</summary>
    private readonly HashSet<TomlNode> dotted = [];

    private TomlReader(SourceText source) => this.source = source;

    /// <summary>The root table. A mistake in the syntax is an <see cref="InputException"/> with its place.</summary>
    public static TomlNode Read(string text, string file)
    {
        text = TextFile.WithPlainLineEnds(text);
        try
        {
            return new TomlReader(new(file, text)).Read();
        }
        catch (InputException) when (TextFile.WithPlainSigns(text) != text)
        {
            // Only a second try, because curly quotes are at home inside a string.
            return new TomlReader(new(file, TextFile.WithPlainSigns(text))).Read();
        }
    }

    private TomlNode Read()
    {
        var document = Parse();
        var root = new TomlNode(TomlKind.Table, "", At(0));
        foreach (var pair in document.KeyValues) Add(root, pair);
        foreach (var section in document.Tables)
        {
            var table = Open(root, section);
            var place = At(section.Name!.Span.Offset);
            if (table.Style != TableStyle.Implied || dotted.Contains(table)) throw Repeated(table.Key, place);
            (table.Place, table.Style) = (place, TableStyle.Header);
            foreach (var pair in section.Items) Add(table, pair);
        }
        return root;
    }

    private DocumentSyntax Parse()
    {
        DocumentSyntax document;
        try
        {
            // Tomlyn's validator takes two keys for one if their hashes agree, so the rules on repeated keys are applied here.
            var options = new TomlSerializerOptions { MaxDepth = NestingLimit };
            document = SyntaxParser.Parse(source.Text, options, source.File, validate: false);
        }
        catch (TomlException error)
        {
            throw At(error.Span?.Offset ?? 0).Error($"This is not valid TOML: {error.Message}");
        }
        var first = document.Diagnostics.Where(d => d.Kind == DiagnosticMessageKind.Error).MinBy(d => (uint)d.Span.Offset);
        if (first is null) return document;
        var place = At(first.Span.Offset < 0 ? source.Text.Length : first.Span.Offset);
        string message = first.Message.Split('\n')[0].TrimEnd('.', ' ');
        throw place.Error($"This is not valid TOML: {message[..Math.Min(message.Length, 200)]}.{Advice(place.Location)}");
    }

    /// <summary>The mistakes of someone who writes mathematics in TOML.</summary>
    private static string Advice(SourceLocation at)
    {
        string line = at.LineText.Split('#')[0];
        if (line.StartsWith("```", StringComparison.Ordinal)) return " Remove the Markdown fence around the circuit.";
        int sign = line.LastIndexOf('=', Math.Min(at.Column, line.Length) - 1);
        if (line.Split('=')[0] is var key && (key.Contains('\'') || key.Contains('/') || key.Contains('(')))
        {
            return " Equations go inside equations = \"\"\" ... \"\"\".";
        }
        string value = sign < 0 ? "" : line[(sign + 1)..].Split(',', '}')[0].Trim();
        if (value.Length == 0 || value[0] is '"' or '\'' or '[' or '{' or '.' && !char.IsDigit(value[^1])) return "";
        if (value.TrimStart('-', '+').StartsWith('.') || value.EndsWith('.'))
        {
            return " A number needs a digit on each side of its point.";
        }
        return value.Any(c => "*/^(".Contains(c) || (char.IsLetter(c) && c != 'e')) && !value.Contains('"')
            ? $" A name, an expression or a number with a unit goes in quotes: \"{value}\"."
            : "";
    }

    private Place At(int offset) => new(source, offset);

    private TomlNode Open(TomlNode root, TableSyntaxBase section)
    {
        var (parent, key, place) = Descend(root, section.Name!, Child);
        // A plain header that names a list gets its last table, which has had its own header.
        if (section is not TableArraySyntax) return Child(parent, key, place);
        parent.Entries.TryAdd(key, new(TomlKind.List, key, place));
        if (parent.Entries[key] is not { Kind: TomlKind.List, Style: TableStyle.Implied }) throw Repeated(key, place);
        var item = new TomlNode(TomlKind.Table, key, place);
        parent.Entries[key].Items.Add(item);
        return item;
    }

    private void Add(TomlNode table, KeyValueSyntax pair)
    {
        var (parent, key, place) = Descend(table, pair.Key!, DottedChild);
        if (!parent.Entries.TryAdd(key, Convert(pair.Value!, key, place))) throw Repeated(key, place);
    }

    /// <summary>Follows a dotted key up to its last part.</summary>
    private (TomlNode Parent, string Key, Place Place) Descend(
        TomlNode table, KeySyntax key, Func<TomlNode, string, Place, TomlNode> child)
    {
        BareKeyOrStringValueSyntax[] parts = [key.Key!, .. key.DotKeys.Select(part => part.Key!)];
        var place = At(key.Span.Offset);
        if (parts.Length > NestingLimit) throw place.Error($"A key may have at most {NestingLimit} parts.");
        foreach (var part in parts[..^1]) table = child(table, TextOf(part), place);
        return (table, TextOf(parts[^1]), place);
    }

    private static TomlNode Child(TomlNode parent, string key, Place place)
    {
        parent.Entries.TryAdd(key, new(TomlKind.Table, key, place));
        var child = parent.Entries[key];
        // A value that was written after an equals sign is complete.
        return child.Style == TableStyle.Inline ? throw Repeated(key, place) : child.Items.LastOrDefault() ?? child;
    }

    private TomlNode DottedChild(TomlNode parent, string key, Place place)
    {
        var child = Child(parent, key, place);
        if (child.Style == TableStyle.Header) throw Repeated(key, place);
        dotted.Add(child);
        return child;
    }

    private static InputException Repeated(string key, Place place) =>
        place.Error($"This is not valid TOML: '{key}' is already defined.");

    private static string TextOf(BareKeyOrStringValueSyntax key) =>
        (key is BareKeySyntax bare ? bare.Key?.Text : ((StringValueSyntax)key).Value) ?? "";

    private TomlNode Convert(ValueSyntax syntax, string key, Place keyPlace)
    {
        (TomlKind Kind, object? Value, SyntaxToken? First, SyntaxToken? Last) read = syntax switch
        {
            StringValueSyntax text => (TomlKind.Text, text.Value ?? "", text.Token, text.Token),
            IntegerValueSyntax whole => (TomlKind.Number, whole.Value, whole.Token, whole.Token),
            FloatValueSyntax real => (TomlKind.Number, real.Value, real.Token, real.Token),
            BooleanValueSyntax truth => (TomlKind.Boolean, truth.Value, truth.Token, truth.Token),
            ArraySyntax list => (TomlKind.List, null, list.OpenBracket, list.CloseBracket),
            InlineTableSyntax table => (TomlKind.Table, null, table.OpenBrace, table.CloseBrace),
            _ => (TomlKind.Date, null, null, null),
        };
        int start = (read.First?.Span ?? syntax.Span).Offset;
        int length = read.Last is null ? 0 : read.Last.Span.Offset + (read.Last.Text?.Length ?? 1) - start;
        var node = new TomlNode(read.Kind, key, keyPlace)
        {
            Place = At(start),
            Length = length,
            Value = read.Value,
            Style = TableStyle.Inline,
        };
        if (syntax is ArraySyntax array) node.Items.AddRange(array.Items.Select(item => Convert(item.Value!, key, keyPlace)));
        if (syntax is not InlineTableSyntax inline) return node;
        foreach (var item in inline.Items) Add(node, item.KeyValue!);
        return node;
    }
}
