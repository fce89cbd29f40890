using Ganglion.Input;
using Ganglion.Recordings;
using Ganglion.Tests.Input;

namespace Ganglion.Tests.Recordings;

/// <summary>
/// Each channel is written as its name and then its spikes, its bursts, or the start, step and samples of its sweeps.
/// </summary>
public sealed class LayoutTests : IDisposable
{
    private const string Spikes = "PD 0.1 0.2 1.15 1.3; LP 0.5 0.65 1.5";
    private const string Bursts = "PD 1-1.5 3-3.6; LP 2-2.5 4-4.4";
    private readonly UserFiles files = new();

    public void Dispose() => files.Dispose();

    [Theory]
    [InlineData("PD,LP\n0.1,0.5\n0.2,0.65\n1.15,1.5\n1.3,", Spikes)]
    [InlineData("PD spike times;LP spike times\n1,3;0,5\n0,2;1,5\n1,15;0,65\n0,1", Spikes)]
    [InlineData("time,neuron\n0.1,PD\n0.2,PD\n0.5,LP\n0.65,LP\n1.3,PD\n1.15,PD\n1.5,LP", Spikes)]
    [InlineData("cell,t (us),amplitude\nPD,1e5,3\nPD,2e5,4\nPD,1.15e6,2\nPD,1.3e6,3\nLP,5e5,9\nLP,6.5e5,8\nLP,1.5e6,9", Spikes)]
    [InlineData("time,cell\n,PD\n0.1,pd\n0.2,PD\n0.5,LP\n0.65,LP.\n1.15,PD\n1.3,PD\n1.5,LP", Spikes)]
    [InlineData("PD 0.1\nPD 0.2\nLP 0.5\nLP 0.65\nPD 1.15\nPD 1.3\nLP 1.5", Spikes)]
    [InlineData("PD\t0.1\t0.2\t1.15\t1.3\nLP\t0.5\t0.65\t1.5", Spikes)]
    [InlineData("PD\tLP\t0.1\t0.5\t0.2\t0.65\t1.15\t1.5\t1.3\t \t", Spikes)]
    [InlineData("1 0.1\n1 0.2\n2 0.5\n2 0.65\n1 1.15\n1 1.3\n2 1.5", "unit1 0.1 0.2 1.15 1.3; unit2 0.5 0.65 1.5")]
    [InlineData("time,unit\n0.1,7\n0.2,7\n0.5,3\n1.15,7", "unit7 0.1 0.2 1.15; unit3 0.5")]
    [InlineData(",spike time\n0,0.1\n1,0.2\n2,1.15", "a 0.1 0.2 1.15")]
    [InlineData("0.1\n0.2\n0.3\n0.4", "a 0.1 0.2 0.3 0.4")]
    [InlineData("Start (s),End (s),Type\n3,3.6,PD\n2,2.5,LP\n1,1.5,PD\n4,4.4,LP", Bursts)]
    [InlineData("cell,burst,onset,duration\nPD,1,1,0.5\nPD,2,3,0.6\nLP,1,2,0.5\nLP,2,4,0.4", Bursts)]
    [InlineData("1\t1.5\tPD\n2\t2.5\tLP\n3\t3.6\tPD\n4\t4.4\tLP", Bursts)]
    [InlineData("cycle,PD_on,PD_off,LPStart,LPEnd,LP on phase\n1,1,1.5,2,2.5,0.5\n2,3,3.6,4,4.4,0.5", Bursts)]
    [InlineData("PD,,LP,\nstart,end,start,end\n1,1.5,2,2.5\n3,3.6,4,4.4", Bursts)]
    [InlineData("date,channel,start 1,end 1,start 2,end 2,start 3,end 3\n2024-05-01,PD,1,1.5,3,3.6\n2024-05-01,LP,2,2.5,4,4.4,,",
        Bursts)]
    [InlineData("1 1.5\n3 3.6\n5 5.2", "a 1-1.5 3-3.6 5-5.2")]
    [InlineData("Time (ms),PD (mV),LP (mV)\n0,-60,-50\n2,-20,-55\n4,-61,-10", "PD 0+2:-60,-20,-61; LP 0+2:-50,-55,-10")]
    [InlineData("Vm,time\n-61,4\n-60,0\n-20,2\n-62,6", "Vm 0+2:-60,-20,-61,-62")]
    [InlineData("0 -60\n1 -20\n2 NaN\n3 -40\n4 -60", "a 0+1:-60,-20,-30,-40,-60")]
    [InlineData("time,cell,Vm\n0,PD,-60\n0,LP,-50\n1,PD,-20\n1,LP,-55\n2,PD,-61\n2,LP,-10",
        "PD 0+1:-60,-20,-61; LP 0+1:-50,-55,-10")]
    public void Each_layout_is_recognised(string text, string expected) =>
        Assert.Equal(expected, Read(files.Text("a.csv", text)));

    [Fact]
    public void A_workbook_reads_as_its_text_does() =>
        Assert.Equal(
            Bursts, Read(files.Workbook("a.xlsx", ("Sheet1", "Crab 12\n\nPD on,PD off,LP on,LP off\n1,1.5,2,2.5\n3,3.6,4,4.4"))));

    [Fact]
    public void Columns_of_an_ATF_file_are_sweeps_of_its_signals()
    {
        string path = files.Text("a.atf", """
            ATF|1.0
            3|5
            "Comment=a, b"
            "SweepStartTimesMS=0.000,2000.000"
            "Signals="|"IN 0"|"IN 1"|"IN 0"|"IN 1"
            "Time (ms)"|"Trace #1 (mV)"|"Trace #1 (pA)"|"Trace #2 (mV)"|"Trace #2 (pA)"
            0|1|2|3|4
            100|5|6|7|8
            """.Replace('|', '\t'));
        Assert.Equal("IN 0 0+0.1:1,5 2+0.1:3,7; IN 1 0+0.1:2,6 2+0.1:4,8", Read(path));
        Assert.Equal(["IN 0"],
            RecordingAnalysis.Run(Recording.Read([path])).Preparations[0].Rhythm.Cells.Select(cell => cell.Name));
    }

    [Fact]
    public void A_Spike2_export_gives_waveforms_at_their_true_rate_and_events_and_levels()
    {
        string path = files.Text("a.txt", """
            "INFORMATION"/"crab.smr"/""//"SUMMARY"/"1"|"Waveform"|"lvn"|" volt"|16000|16000.0|1|0/"2"|"Evt+"|"PD"//
            "CHANNEL"|"1"/"Waveform"/""/"lvn"/" volt"|16000/"START"|0.00000|0.00006/0.5/-0.5/"GAP"|2.00000|0.00006/1/2//
            "CHANNEL"|"2"/"Evt+"/"No comment"/"PD"//0.1/0.2//
            "CHANNEL"|"3"/"Evt+-"/"No comment"/"LP"/"HIGH"//0.3/1/1.5/3/3.6//
            "CHANNEL"|"4"/"WaveMark"/"No comment"/"nw"/" volt"|16000|2//"WaveMark"|0.7|0.00006|1|0|0|0/0.1/0.3//
            "WaveMark"|0.9|0.00006|2|0|0|0/0.2/0.4//
            "CHANNEL"|"31"/"Marker"/"No comment"/"Keyboard"//1.2|"a???"|97|0|0|0
            """.Replace('|', '\t').Replace('/', '\n'));
        Assert.Equal("lvn 0+6.25E-05:0.5,-0.5 2+6.25E-05:1,2; PD 0.1 0.2; LP 1-1.5 3-3.6; nw_1 0.7; nw_2 0.9", Read(path));
    }

    [Fact]
    public void Options_override_what_is_recognised()
    {
        string path = files.Text("a.txt", "100 150\n300 360\n500 520");
        Assert.Equal("a 1-1.5 3-3.6 5-5.2", Read(path, new ReadOptions { Rate = 100 }));
        Assert.Equal("ch1 100 300 500; ch2 150 360 520", Read(path, new ReadOptions { Layout = Layout.Spikes }));
        Assert.Equal("a 100+200:150,360,520", Read(path, new ReadOptions { Layout = Layout.Trace }));
    }

    [Fact]
    public void A_clock_that_restarts_begins_a_sweep_and_uneven_steps_are_resampled()
    {
        string sweep = string.Concat(Enumerable.Range(0, 10).Select(i => $"{i},{i % 2}\n"));
        Assert.Equal("v 0+1:0,1,0,1,0,1,0,1,0,1 10+1:0,1,0,1,0,1,0,1,0,1", Read(files.Text("a.csv", "t,v\n" + sweep + sweep)));
        string uneven = files.Text("b.csv", "t,v\n0,0\n1,1\n2,0\n6,4");
        Assert.Equal("v 0+1:0,1,0,1,2,3,4", Read(uneven));
    }

    [Theory]
    [InlineData("-60.5 -50\n-20 -55.1\n-61 -10\n-58 -52", "--rate")]
    [InlineData("sample,Vm\n0,-60\n1,-20\n2,-61", "--rate")]
    [InlineData("start,end\n1,1.5\n3,2.6", "a.csv:3:3: This burst ends before it starts")]
    [InlineData("start,end\n1,1.5\n,3.6\n5,5.5", "a.csv:3:1: This burst has no start")]
    [InlineData("start,end,cell\n1,1.5,PD\n3,3.6,\n5,5.5,PD", "a.csv:3:7: This row does not say which cell")]
    [InlineData("start (s),end (ms)\n1,1500", "both in s and in ms")]
    [InlineData("start,end,who,what\n1,2,a,x\n3,4,a,y\n5,6,b,x\n7,8,b,y", "--label-column")]
    [InlineData("time,Vm\n0,(60.5)\n1,(20.5)\n2,(61.5)", "a.csv:2:3: '(60.5)' is not a plain number")]
    [InlineData("t,v\n0,\n1,\n2,", "holds no samples")]
    [InlineData("start,end", "no column of numbers")]
    [InlineData("ATF\t1.0\n0\t2\n\"Time (s)\"\t\"Trace #1 (mV)\"\n0\t1\n1", "cut short")]
    public void What_is_ambiguous_or_faulty_is_refused(string text, string cause) =>
        Assert.Contains(cause, Assert.Throws<InputException>(() => Read(files.Text("a.csv", text))).Message);

    private static string Read(string path, ReadOptions options = null) => string.Join("; ",
        Recording.Read([path], options).Preparations.Single()
            .Select(channel => $"{channel.Name} {string.Join(' ', Items(channel))}"));

    private static IEnumerable<string> Items(Channel channel) => channel switch
    {
        SpikeChannel spikes => spikes.Times.Select(time => $"{time:G6}"),
        BurstChannel bursts => bursts.Bursts.Select(burst => $"{burst.Onset:G6}-{burst.Offset:G6}"),
        _ => ((TraceChannel)channel).Sweeps.Select(
            sweep => $"{sweep.Start:G6}+{sweep.Interval:G6}:{string.Join(',', sweep.ToArray())}"),
    };
}
