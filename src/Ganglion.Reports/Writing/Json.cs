using System.Buffers;
using System.Collections;
using System.Text;
using System.Text.Encodings.Web;
using System.Text.Json;

namespace Ganglion.Reports.Writing;

/// <summary>Writes <see cref="Fields"/> as JSON, without reflection, which would cost more than a short job.</summary>
internal static class Json
{
    public static string Text(object? value) => Encoding.UTF8.GetString(Bytes(value, indented: true).Span) + "\n";

    public static ReadOnlyMemory<byte> Bytes(object? value, bool indented = false)
    {
        var buffer = new ArrayBufferWriter<byte>();
        var options = new JsonWriterOptions
        {
            Indented = indented,
            NewLine = "\n",
            Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
        };
        using (var writer = new Utf8JsonWriter(buffer, options)) Write(writer, value);
        return buffer.WrittenMemory;
    }

    private static void Write(Utf8JsonWriter writer, object? value)
    {
        switch (value)
        {
            case null: writer.WriteNullValue(); break;
            case string or Link: writer.WriteStringValue(value.ToString()); break;
            case double number: WriteNumber(writer, number); break;
            case float number: WriteNumber(writer, number); break;
            case int number: writer.WriteNumberValue(number); break;
            case long number: writer.WriteNumberValue(number); break;
            case bool truth: writer.WriteBooleanValue(truth); break;
            case Enum choice: writer.WriteStringValue(Display.Name(choice)); break;
            case JsonElement element: element.WriteTo(writer); break;
            case Fields fields: WriteObject(writer, fields); break;
            case IDictionary map: WriteObject(writer, Fields.Of(map.Keys.Cast<object>(), Display.Value, key => map[key])); break;
            case IEnumerable items: WriteArray(writer, items); break;
            default: throw new ArgumentException($"A summary cannot hold a {value.GetType().Name}.", nameof(value));
        }
    }

    private static void WriteNumber(Utf8JsonWriter writer, double number)
    {
        if (double.IsFinite(number)) writer.WriteNumberValue(number);
        else writer.WriteNullValue();
    }

    private static void WriteObject(Utf8JsonWriter writer, Fields fields)
    {
        writer.WriteStartObject();
        foreach (var (key, value) in fields)
        {
            writer.WritePropertyName(key);
            Write(writer, value);
        }
        writer.WriteEndObject();
    }

    private static void WriteArray(Utf8JsonWriter writer, IEnumerable items)
    {
        writer.WriteStartArray();
        foreach (object? item in items) Write(writer, item);
        writer.WriteEndArray();
    }
}
