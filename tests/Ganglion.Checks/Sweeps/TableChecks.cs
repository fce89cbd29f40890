namespace Ganglion.Checks.Sweeps;

public sealed class TableChecks
{
    private const string ReadWithPandas = """
        import sys, pandas
        table = pandas.read_csv(sys.argv[1])
        assert list(table.columns[:3]) == ["note", "p", "status"]
        assert list(table["note"]) == ['a "quoted", text', "µ", "x"]
        assert list(table["status"]) == ["ok", "ok", "failed"]
        assert table["y.period"].dtype == "float64" and table["y.period"].isna().all()
        assert abs(table["y.final"][0] - 1 / 3) < 1e-5 and "blows up" in table["message"][2]
        assert pandas.read_csv(sys.argv[2], index_col="column")["count"]["y.final"] == 2
        """;

    [Fact]
    public void Pandas_opens_the_tables()
    {
        using var scratch = new Scratch();
        using var run = Command.Succeed("sweep --duration 2 --final y --no-figures",
            scratch.Write("m.toml", "equations = \"y' = p*y^2; p = 1; y(0) = 1\""),
            "--table", scratch.Write("t.csv", "p,note\n-1,\"a \"\"quoted\"\", text\"\n0,µ\n1,x\n"));
        Programs.Succeed(Programs.Python,
            ["-c", ReadWithPandas, Path.Combine(run.Folder, "results.csv"), Path.Combine(run.Folder, "statistics.csv")]);
    }

    [Fact]
    public void Apache_Arrow_reads_from_the_Parquet_file_what_the_CSV_holds()
    {
        using var scratch = new Scratch();
        using var run = Command.Succeed(
            "sweep --vary p=-1:0.6:30000 --duration 2 --final y --parquet --no-figures --step-limit 100",
            scratch.Write("m.toml", "equations = \"y' = p*y^2; p = 1; y(0) = 1\""));
        string[][] csv = [.. File.ReadLines(Path.Combine(run.Folder, "results.csv")).Select(line => line.Split(','))];
        using var file = new ParquetSharp.ParquetFileReader(Path.Combine(run.Folder, "results.parquet"));

        Assert.True(file.FileMetaData.NumRowGroups > 1);
        Assert.Equal(csv[0],
            Enumerable.Range(0, file.FileMetaData.NumColumns).Select(column => file.FileMetaData.Schema.Column(column).Name));
        foreach (int column in Enumerable.Range(0, csv[0].Length - 1))
        {
            Assert.Equal(csv.Skip(1).Select(row => row[column]),
                Enumerable.Range(0, file.FileMetaData.NumRowGroups).SelectMany(group => Cells(file, group, column)));
        }
    }

    private static IEnumerable<string> Cells(ParquetSharp.ParquetFileReader file, int group, int column)
    {
        using var rows = file.RowGroup(group);
        using var reader = rows.Column(column).LogicalReader();
        int count = (int)rows.MetaData.NumRows;
        return reader is ParquetSharp.LogicalColumnReader<string> words
            ? words.ReadAll(count).Select(word => word ?? "")
            : ((ParquetSharp.LogicalColumnReader<double?>)reader).ReadAll(count).Select(number => $"{number}");
    }
}
