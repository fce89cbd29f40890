using Ganglion.Jobs;

namespace Ganglion.Tests.Jobs;

public sealed class DiskTests
{
    [Fact]
    public void A_write_that_fails_leaves_the_old_file_and_no_other()
    {
        using var scratch = new Scratch();
        string path = scratch.Write("table.csv", "old");

        var error = Assert.Throws<IOException>(() => WholeFile.Write(path, stream =>
        {
            stream.Write("new"u8);
            throw new IOException("No space left on device : '/somewhere/else'");
        }));

        Assert.Equal($"Cannot write '{path}': No space left on device.", error.Message);
        Assert.Equal("old", File.ReadAllText(Directory.GetFiles(scratch.Path).Single()));
    }

    [Fact]
    public void A_file_that_another_program_holds_is_waited_for_and_then_named()
    {
        int attempts = 0;
        void Rename(int heldFor) => Disk.Patiently(() =>
        {
            if (++attempts <= heldFor) throw new IOException("Sharing violation", unchecked((int)0x80070020));
        }, "results.csv", pause: _ => { });

        Rename(heldFor: 3);

        Assert.Equal(4, attempts);
        Assert.StartsWith("'results.csv' is open in another program", Assert.Throws<IOException>(() => Rename(100)).Message);
    }
}
