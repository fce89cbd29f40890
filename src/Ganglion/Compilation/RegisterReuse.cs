namespace Ganglion.Compilation;

/// <summary>
/// Keeps a constant or a row in a spare register between uses that lie close together. Otherwise each use reads it afresh,
/// and reading, not arithmetic, would set a kernel's pace.
/// </summary>
internal static class RegisterReuse
{
    // In instructions.
    private const int LongestGap = 40;

    /// <summary>The same method, with a <see cref="Code.Hold"/> before each run of uses that can share a register.</summary>
    public static Instruction[] Insert(Instruction[] method, int registers)
    {
        var (live, gaps) = Survey(method);
        HashSet<(int Position, Instruction Leaf)> keptFrom = [], keptUntil = [];
        foreach (var (from, to, leaf) in gaps.OrderBy(gap => gap.To - gap.From))
        {
            if (live.AsSpan(from..to).ContainsAnyExceptInRange(0, registers - 1)) continue;
            for (int i = from; i < to; i++) live[i]++;
            keptFrom.Add((from, leaf));
            keptUntil.Add((to, leaf));
        }

        var result = new List<Instruction>();
        var holds = new Dictionary<Instruction, Instruction>();
        foreach (var (i, instruction) in method.Index())
        {
            foreach (var leaf in instruction.Operands.Distinct().Where(leaf => !keptUntil.Contains((i, leaf))))
            {
                if (keptFrom.Contains((i, leaf))) result.Add(holds[leaf] = new(Code.Hold, leaf));
                else holds.Remove(leaf);
            }
            instruction.Become(instruction.Code, Array.ConvertAll(instruction.Operands, x => holds.GetValueOrDefault(x, x)));
            result.Add(instruction);
        }
        return [.. result];
    }

    /// <summary>How many values are in registers after each instruction, and the gaps between the uses of each leaf.</summary>
    private static (int[] Live, List<Gap> Gaps) Survey(Instruction[] method)
    {
        var (live, gaps, lastSeen) = (new int[method.Length], new List<Gap>(), new Dictionary<Instruction, int>());
        for (int now = 0; now < method.Length; now++)
        {
            foreach (var operand in method[now].Operands.Distinct())
            {
                if (lastSeen.TryGetValue(operand, out int before))
                {
                    if (!operand.IsLeaf) for (int i = before; i < now; i++) live[i]++;
                    else if (now - before <= LongestGap) gaps.Add(new(before, now, operand));
                }
                else if (!operand.IsLeaf)
                {
                    continue;
                }
                lastSeen[operand] = now;
            }
            lastSeen[method[now]] = now;
        }
        return (live, gaps);
    }

    private sealed record Gap(int From, int To, Instruction Leaf);
}
