using System.Text;

namespace Ganglion.Testing;

/// <summary>Writes small Axon files. Each input's value is its stored integer times 10 / 32768 / gain, plus its offset.</summary>
/// <param name="Version">1 or 2.</param>
/// <param name="Interval">Microseconds between the samples of one input.</param>
/// <param name="Inputs">The channels.</param>
internal sealed record AbfWriter(int Version, float Interval, params AbfWriter.Input[] Inputs)
{
    private const int Block = 512, DataBlock = 14, SweepBlock = 13;

    /// <summary>Equal sweeps that start this many microseconds apart; by default the file is gap-free.</summary>
    public (int Count, int Period) Sweeps { get; init; } = (1, 0);

    /// <summary>Stores the values themselves, as 32-bit floating point.</summary>
    public bool Floats { get; init; }

    private int Samples => Inputs.Sum(input => input.Values.Length);

    private short Mode => (short)(Sweeps.Count > 1 ? 5 : 3);

    public string Write(string path)
    {
        using var file = new BinaryWriter(File.Create(path));
        void Put(int at, params object[] values)
        {
            file.Seek(at, SeekOrigin.Begin);
            foreach (dynamic value in values) file.Write(value is string text ? Encoding.Latin1.GetBytes(text) : value);
        }

        if (Version == 1) WriteVersion1(Put);
        else WriteVersion2(Put);
        for (int sweep = 0; sweep < Sweeps.Count; sweep++)
        {
            Put(SweepBlock * Block + 8 * sweep, sweep * Sweeps.Period / 10, Samples / Sweeps.Count);
        }
        Put(DataBlock * Block);
        for (int frame = 0; frame < Inputs[0].Values.Length; frame++)
        {
            foreach (var input in Inputs)
            {
                if (Floats) file.Write((float)input.Values[frame]);
                else file.Write(
                    checked((short)Math.Round((input.Values[frame] - input.Offset) * input.Gain * input.Telegraph * 3276.8)));
            }
        }
        return path;
    }

    private delegate void Putter(int at, params object[] values);

    private void WriteVersion1(Putter put)
    {
        put(0, "ABF ", 1.83f, Mode, Samples, (short)0, Sweeps.Count, 20240101);
        put(40, DataBlock);
        put(92, SweepBlock, Sweeps.Count, (short)(Floats ? 1 : 0));
        put(120, (short)Inputs.Length, Interval / Inputs.Length, 0f, 10f);
        put(138, Samples / Sweeps.Count);
        put(244, 10f, 10f, 32768);
        for (int i = 0; i < 16; i++) put(410 + 2 * i, (short)-1);
        foreach (var (order, input) in Inputs.Index())
        {
            // The inputs are sampled in another order than that of their sockets.
            int socket = 9 - 2 * order;
            put(410 + 2 * order, (short)socket);
            put(442 + 10 * socket, input.Name.PadRight(10));
            put(602 + 8 * socket, input.Unit.PadRight(8));
            (int Array, float Value)[] settings =
                [(730, 1), (922, input.Gain), (986, input.Offset), (1050, 1), (4576, input.Telegraph)];
            foreach (var (array, value) in settings) put(array + 4 * socket, value);
            put(4512 + 2 * socket, (short)1);
        }
    }

    private void WriteVersion2(Putter put)
    {
        string names = string.Concat(Inputs.Select(input => $"{input.Name}\0{input.Unit}\0"));
        string texts = "SSCH".PadRight(44, '\0') + "Clampex\0a.pro\0" + names;
        put(0, "ABF2", new byte[] { 0, 0, 6, 2 }, Block, Sweeps.Count, 20240101);
        put(30, (short)(Floats ? 1 : 0));
        put(72, 2);
        put(76, 1, Block, 1L, 2, 128, (long)Inputs.Length);
        put(76 + 16 * 9, 8, texts.Length, 2L + 2 * Inputs.Length, DataBlock, Floats ? 4 : 2, (long)Samples);
        put(76 + 16 * 15, SweepBlock, 8, (long)Sweeps.Count);
        put(Block, Mode, Interval, 0, 1, 10f, 0f, Samples / Sweeps.Count);
        put(Block + 110, 10f, 10f, 32768);
        put(8 * Block, texts);
        foreach (var (i, input) in Inputs.Index())
        {
            int entry = 2 * Block + 128 * i;
            put(entry, (short)i, (short)1, (short)0, input.Telegraph);
            put(entry + 28, 1f, 1f, 0f, input.Gain, input.Offset, 1f);
            put(entry + 74, 3 + 2 * i, 4 + 2 * i);
        }
    }

    internal sealed record Input(
        string Name, string Unit, double[] Values, float Gain = 1, float Offset = 0, float Telegraph = 1);
}
