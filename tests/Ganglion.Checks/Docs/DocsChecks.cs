using Ganglion.Cli;

namespace Ganglion.Checks.Docs;

/// <summary>These checks change the working directory, so no other runs beside them.</summary>
[CollectionDefinition(nameof(DocsChecks), DisableParallelization = true)]
[Collection(nameof(DocsChecks))]
public sealed class DocsChecks
{
    public static TheoryData<string> Pages => [.. Page.All.Select(page => page.Name)];

    public static TheoryData<string> Verbs => [.. VerbList.All.Select(verb => verb.Name)];

    [Theory]
    [MemberData(nameof(Pages))]
    public void The_commands_and_samples_of_a_page_run_in_order(string page)
    {
        using var reader = new Reader();
        foreach (var block in new Page(page).Blocks)
        {
            if (block.Language == "csharp") CSharpSamples.Run(block);
            else reader.Follow(block);
        }
    }

    [Theory]
    [MemberData(nameof(Verbs))]
    public void The_examples_of_the_help_run_in_order(string verb)
    {
        using var reader = new Reader();
        var examples = Application.Find(verb).Examples.ToList();

        Assert.NotEmpty(examples);
        examples.ForEach(reader.Type);
    }

    [Fact]
    public void Every_relative_link_leads_to_a_file_and_a_heading()
    {
        var links = Page.All.SelectMany(page => page.RelativeLinks.Select(link => (Page: page.Name, Link: link))).ToList();

        Assert.NotEmpty(links);
        Assert.All(links, each => Assert.True(Resolves(new Page(each.Page), each.Link), "It leads nowhere."));
    }

    [Fact]
    public void Every_option_is_documented()
    {
        string docs = string.Concat(Page.All.Select(page => File.ReadAllText(page.FullPath)));
        var options = VerbList.All.SelectMany(verb => verb.Symbols).OfType<System.CommandLine.Option>();

        Assert.All(options.Where(option => !option.Hidden), option => Assert.Matches($@"{option.Name}(?![\w-])", docs));
    }

    private static bool Resolves(Page page, string link)
    {
        string[] parts = link.Split('#');
        var target = parts[0] == "" ? page : new Page(Path.Combine(Path.GetDirectoryName(page.Name), parts[0]));
        return Path.Exists(target.FullPath) && (parts.Length == 1 || target.Anchors.Contains(parts[1]));
    }
}
