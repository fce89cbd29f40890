using Ganglion.Input;
using Ganglion.Models;

namespace Ganglion.Rhythms;

/// <summary>Changes how a model's bursts are recognised.</summary>
public static class BurstRules
{
    /// <summary>
    /// Overrides the rule of one cell, or of all. What the new rule leaves open stays as the model has it, except that a burst
    /// threshold replaces the model's gap, and a gap replaces the model's burst threshold.
    /// </summary>
    public static Model WithRule(this Model model, BurstRule rule, string? cell = null)
    {
        ArgumentNullException.ThrowIfNull(model);
        ArgumentNullException.ThrowIfNull(rule);
        Check(rule);
        string? name = cell is null ? null : model.FindCell(cell).Name;
        return model with
        {
            Cells = [.. model.Cells.Select(c => name is null || c.Name == name ? c with { Rule = rule.Over(c.Rule) } : c)],
        };
    }

    internal static void Check(BurstRule rule)
    {
        if (rule.BurstGap is { } gap && !(gap > 0 && double.IsFinite(gap)))
        {
            throw new InputException("The burst gap must be a positive time.");
        }
        if (rule.MinSpikes < 1) throw new InputException("A burst needs at least one spike.");
        if (!double.IsFinite(rule.BurstThreshold ?? 0) || !double.IsFinite(rule.SpikeThreshold ?? 0))
        {
            throw new InputException("A threshold must be a finite number.");
        }
    }

    private static BurstRule Over(this BurstRule rule, BurstRule fallback)
    {
        bool toLevel = rule.BurstThreshold is not null && fallback.BurstThreshold is null;
        return new BurstRule
        {
            BurstThreshold = rule.BurstThreshold ?? (rule.BurstGap is null ? fallback.BurstThreshold : null),
            SpikeThreshold = rule.SpikeThreshold ?? fallback.SpikeThreshold,
            BurstGap = rule.BurstGap ?? (toLevel ? null : fallback.BurstGap),
            MinSpikes = rule.MinSpikes ?? (toLevel ? null : fallback.MinSpikes),
        };
    }
}
