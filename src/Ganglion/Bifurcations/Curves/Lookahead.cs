namespace Ganglion.Bifurcations;

/// <summary>
/// Lets threads follow starts ahead of their turn, each as if no branch were known. A result is adopted in its turn only if
/// it is just what would have been computed then, so the threads' timing decides how much work is saved, and nothing else.
/// </summary>
/// <param name="areSame">Whether two signatures are those of one solution.</param>
internal sealed class Lookahead(Func<double[], double[], bool> areSame)
{
    private readonly List<Turn> turns = [];

    /// <summary>The next turn.</summary>
    public Turn Add()
    {
        lock (turns)
        {
            turns.Add(new Turn(this));
            return turns[^1];
        }
    }

    private bool AreSame(double[] a, double[] b) => areSame(a, b);

    /// <summary>What one start has met on its way.</summary>
    internal sealed class Turn(Lookahead all)
    {
        private int solutions;

        /// <summary>The signatures of its solutions on marks.</summary>
        public List<double[]> Marks { get; } = [];

        /// <summary>Its bifurcations, even those that it dropped later.</summary>
        public List<SpecialPoint> Bifurcations { get; } = [];

        /// <summary>Whether an earlier turn has been on the same branch, so that this one's work is of no use.</summary>
        public bool IsGivenUp { get; private set; }

        /// <summary>Records a solution on a mark, and tells whether to give up.</summary>
        public bool Meets(double[] signature)
        {
            lock (all.turns)
            {
                Marks.Add(signature);
                var sharing = all.turns.Where(turn => !turn.IsGivenUp && turn.Marks.Exists(each => all.AreSame(each, signature)));
                foreach (var later in sharing.Skip(1).ToList()) later.IsGivenUp = true;
                return IsGivenUp;
            }
        }

        /// <summary>The solutions of all the turns, given those of this one.</summary>
        public int Total(int own)
        {
            lock (all.turns)
            {
                solutions = own;
                return all.turns.Sum(turn => turn.solutions);
            }
        }
    }
}
