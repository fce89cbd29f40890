namespace Ganglion.Compilation;

/// <summary>
/// Orders a method's instructions so that independent chains run side by side. The JIT keeps the order it is given, and the
/// processor looks too little ahead to overlap one exponential with the next few on its own.
/// </summary>
internal static class Scheduler
{
    // Latencies are in issue slots. Longer ones would interleave more chains than there are registers for.
    private const int Latency = 6;
    private const int DivisionLatency = 24;

    /// <summary>Always issues the earliest instruction whose operands would be ready by now.</summary>
    public static Instruction[] Interleave(Instruction[] method)
    {
        var position = new Dictionary<Instruction, int>();
        var users = new List<int>[method.Length];
        var missing = new int[method.Length];
        var readyAt = new int[method.Length];
        var candidates = new List<int>();
        for (int i = 0; i < method.Length; i++)
        {
            position[method[i]] = i;
            users[i] = [];
            foreach (var operand in method[i].Operands)
            {
                if (!position.TryGetValue(operand, out int source)) continue;
                users[source].Add(i);
                missing[i]++;
            }
            if (missing[i] == 0) candidates.Add(i);
        }

        var order = new List<Instruction>(method.Length);
        for (int now = 0; order.Count < method.Length; now++)
        {
            int at = candidates.FindIndex(i => readyAt[i] <= now);
            if (at < 0) continue;
            int next = candidates[at];
            candidates.RemoveAt(at);
            order.Add(method[next]);
            foreach (int user in users[next])
            {
                readyAt[user] = Math.Max(readyAt[user], now + LatencyOf(method[next].Code));
                if (--missing[user] == 0) candidates.Insert(~candidates.BinarySearch(user), user);
            }
        }
        return [.. order];
    }

    private static int LatencyOf(Code code) => code switch
    {
        Code.Divide or Code.Sqrt => DivisionLatency,
        Code.LimitExponent or Code.Negate => 0,
        _ => Latency,
    };
}
