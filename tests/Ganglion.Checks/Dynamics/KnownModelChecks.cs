using Ganglion.Dynamics;
using Ganglion.Rhythms;

namespace Ganglion.Checks.Dynamics;

public class KnownModelChecks
{
    private const int EachFamily = 18;

    [Fact]
    public void No_verdict_is_wrong_and_few_are_undecided_at_any_scale_of_time_and_voltage()
    {
        var source = new KnownModels(new Random(16));
        var cases = source.Families.SelectMany(family => Enumerable.Range(0, EachFamily).Select(_ =>
        {
            var (known, time, voltage) = (family.Draw(), source.Decades(-3, 3), source.Decades(-3, 3));
            return (family.Name, Known: known, Time: time, Voltage: voltage, Level: voltage * Math.Round(source.Between(-3, 1)));
        })).ToList();

        var results = cases.AsParallel().AsOrdered().Select(each =>
        {
            var found = Simulation.Measure(each.Known.Scaled(each.Time, each.Voltage, each.Level));
            var (verdict, cell) = (found.Attractor, found.Rhythm["a"]);
            bool isRight = verdict.Kind == each.Known.Kind
                && !(Math.Abs(verdict.Period / each.Time / each.Known.Period - 1 ?? 0) > 1e-3)
                && (verdict.Kind != AttractorKind.Rest || cell.Regime == Regime.Silent);
            return (verdict.Kind, IsRight: isRight, Account: $"{each.Name} ({each.Time}, {each.Voltage}, {each.Level}; "
                + $"{string.Join("; ", each.Known.Equations)}): {verdict.Kind} {verdict.Period / each.Time}, {cell.Regime}, "
                + $"for {each.Known.Kind} {each.Known.Period}. {verdict.Evidence}");
        }).ToList();

        var undecided = results.FindAll(result => result.Kind == AttractorKind.Undecided);
        var wrong = results.FindAll(result => !result.IsRight && result.Kind != AttractorKind.Undecided);
        Tally.Print($"Generated models: {wrong.Count} wrong and {undecided.Count} undecided of {results.Count}.");
        Assert.True(
            results.Count >= 300 && wrong.Count == 0 && undecided.Count <= results.Count / 20,
            string.Join('\n', wrong.Concat(undecided).Select(result => result.Account)));
    }
}
