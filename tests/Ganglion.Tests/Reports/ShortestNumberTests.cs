using Ganglion.Reports.Writing;

namespace Ganglion.Tests.Reports;

public class ShortestNumberTests
{
    [Fact]
    public void Numbers_are_written_as_the_runtime_writes_them()
    {
        var random = new Random(1);
        char[] text = new char[ShortestNumber.Longest];
        for (int i = 0; i < 300_000; i++)
        {
            double size = Math.Pow(10, random.Next(-45, 20)), number = (i % 5) switch
            {
                0 => BitConverter.Int64BitsToDouble(random.NextInt64()),
                1 => random.Next(-1000, 1000) * size,
                2 => Math.ScaleB(random.NextInt64(1L << random.Next(54)), -random.Next(60)),
                3 => Math.BitDecrement(size),
                _ => (random.NextDouble() - 0.5) * size,
            };
            Assert.Equal(number.ToString(), new string(text, 0, ShortestNumber.Write(number, text)));
        }
    }
}
