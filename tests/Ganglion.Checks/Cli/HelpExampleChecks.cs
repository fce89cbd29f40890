using Ganglion.Cli;

namespace Ganglion.Checks.Cli;

public sealed class HelpExampleChecks
{
    /// <summary>The explorer runs until it is stopped, and has checks of its own.</summary>
    public static TheoryData<string> Verbs => [.. VerbList.All.Select(verb => verb.Name).Where(name => name != "explore")];

    [Theory]
    [MemberData(nameof(Verbs))]
    public void The_examples_of_the_help_run_in_an_empty_folder(string verb)
    {
        using var scratch = new Scratch();
        var examples = VerbList.All.Single(each => each.Name == verb).Examples.ToList();

        Assert.NotEmpty(examples);
        foreach (string example in examples)
        {
            Programs.Succeed("bash", ["-c", $"ganglion() {{ \"$0\" \"$@\"; }}; {example}", Paths.Tool], scratch.Path);
        }
    }
}
