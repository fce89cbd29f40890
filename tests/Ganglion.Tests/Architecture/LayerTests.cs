using System.Reflection;
using System.Reflection.Emit;
using System.Reflection.Metadata;
using System.Reflection.Metadata.Ecma335;
using System.Text.RegularExpressions;
using Ganglion.Models;

namespace Ganglion.Tests.Architecture;

public class LayerTests
{
    private const BindingFlags Declared =
        BindingFlags.DeclaredOnly | BindingFlags.Public | BindingFlags.NonPublic | BindingFlags.Instance | BindingFlags.Static;

    private static readonly Assembly Library = typeof(Model).Assembly;

    private static readonly Dictionary<Type, string> Folders = ReadFolders();

    private static readonly Dictionary<short, OpCode> Codes =
        typeof(OpCodes).GetFields().Select(field => (OpCode)field.GetValue(null)).ToDictionary(code => code.Value);

    [Fact]
    public void Each_folder_uses_only_those_above_it_in_the_manual()
    {
        string page = File.ReadAllText(Path.Combine(AppContext.BaseDirectory, "architecture.md"));
        var order = Regex.Matches(page, @"^\| `(\w+)/` \|", RegexOptions.Multiline).Select(match => match.Groups[1].Value)
            .ToList();
        var types = Library.GetTypes().Where(type => FolderOf(type) is not null).ToList();
        var upward = types.SelectMany(type => Used(type).SelectMany(Parts).Where(used => FolderOf(used) is not null)
            .Where(used => order.IndexOf(FolderOf(used)) > order.IndexOf(FolderOf(type)))
            .Select(used => $"{type} uses {used}"));

        Assert.Equal(order.Order(), types.Select(FolderOf).Distinct().Order());
        Assert.Empty(upward.Distinct());
    }

    [Fact]
    public void The_library_has_no_console_and_no_drawing_and_the_papers_see_only_its_public_side()
    {
        Assert.DoesNotContain(Library.GetReferencedAssemblies(), used =>
            used.Name is "System.Console" or "SkiaSharp");
        Assert.DoesNotContain(
            Library.GetCustomAttributes<System.Runtime.CompilerServices.InternalsVisibleToAttribute>(),
            friend => friend.AssemblyName == "Ganglion.Papers");
    }

    /// <summary>A public type keeps its namespace wherever its file goes, so the debug symbols say where that is.</summary>
    private static Dictionary<Type, string> ReadFolders()
    {
        using var provider = MetadataReaderProvider.FromPortablePdbStream(
            File.OpenRead(Path.ChangeExtension(Library.Location, ".pdb")));
        var symbols = provider.GetMetadataReader();
        string Folder(Type type) => type.GetMembers(Declared).OfType<MethodBase>()
            .Select(method => symbols.GetMethodDebugInformation(MetadataTokens.MethodDefinitionHandle(method.MetadataToken)))
            .Where(method => !method.Document.IsNil)
            .Select(method => symbols.GetString(symbols.GetDocument(method.Document).Name))
            .Select(path => Regex.Match(path, @"src.Ganglion[/\\](?!obj)(\w+)[/\\]").Groups[1].Value)
            .FirstOrDefault(folder => folder != "");
        return Library.GetTypes().Select(type => (type, folder: Folder(type))).Where(each => each.folder is not null)
            .ToDictionary();
    }

    private static string FolderOf(Type type) =>
        Folders.GetValueOrDefault(type.IsConstructedGenericType ? type.GetGenericTypeDefinition() : type);

    private static IEnumerable<Type> Parts(Type type) =>
        type.HasElementType ? Parts(type.GetElementType()) : type.GenericTypeArguments.SelectMany(Parts).Append(type);

    private static IEnumerable<Type> Used(Type type) =>
    [
        type.BaseType ?? typeof(object),
        .. type.GetInterfaces(),
        .. type.GetFields(Declared).Select(field => field.FieldType),
        .. type.GetMethods(Declared).Select(method => method.ReturnType),
        .. type.GetMembers(Declared).OfType<MethodBase>().SelectMany(method =>
            method.GetParameters().Select(parameter => parameter.ParameterType).Concat(UsedInBody(method))),
    ];

    private static IEnumerable<Type> UsedInBody(MethodBase method)
    {
        byte[] il = method.GetMethodBody()?.GetILAsByteArray() ?? [];
        for (int at = 0; at < il.Length;)
        {
            var code = Codes[il[at] == 0xFE ? (short)(0xFE00 | il[at + 1]) : il[at]];
            at += code.Size;
            if (code.OperandType is OperandType.InlineMethod or OperandType.InlineField or OperandType.InlineType)
            {
                var member = Library.ManifestModule.ResolveMember(
                    BitConverter.ToInt32(il, at), method.DeclaringType.GetGenericArguments(),
                    method.IsGenericMethod ? method.GetGenericArguments() : null);
                yield return member as Type ?? member.DeclaringType;
            }
            at += code.OperandType switch
            {
                OperandType.InlineNone => 0,
                OperandType.ShortInlineBrTarget or OperandType.ShortInlineI or OperandType.ShortInlineVar => 1,
                OperandType.InlineVar => 2,
                OperandType.InlineI8 or OperandType.InlineR => 8,
                OperandType.InlineSwitch => 4 + 4 * BitConverter.ToInt32(il, at),
                _ => 4,
            };
        }
    }
}
