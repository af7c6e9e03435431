using Grid.Numerics.Panels;
using MathNet.Numerics.Statistics;

namespace Grid.Client.Reading.Yields;

/// <summary>Finds yields that stand still, in all but their last digit, where no market would. It takes the months in turn.</summary>
internal sealed class FrozenQuotes(YieldPanel yields)
{
    private const int FewestMonths = 4;

    /// <summary>In percent. A yield this near zero may rest at its floor.</summary>
    private const double Floor = 0.25;

    /// <summary>A spell that a yield with its earlier moves would show less often than this is no chance.</summary>
    private const double Unlikely = 1e-5;

    /// <summary>In months. A shorter yield may follow a policy rate that is held, so it needs the others as witnesses.</summary>
    private const double Bond = 12;

    private readonly Spell[] _spells = Array.ConvertAll(yields.Maturities, _ => new Spell());

    /// <summary>Takes in the next month.</summary>
    public void Add(int row)
    {
        foreach (var (column, spell) in _spells.Index())
        {
            spell.Add(row, yields[row, column]);
        }
    }

    /// <summary>The row since which a quote of the latest month has stood still, or null if it is not frozen.</summary>
    /// <param name="beside">Its neighbours.</param>
    public int? Since(int row, int column, int[] beside)
    {
        var (spell, maturity) = (_spells[column], yields.Maturities[column]);
        var isPolicyRate = maturity <= 3 && spell.IsStepped;
        if (spell.Months < FewestMonths || isPolicyRate || Math.Abs(yields[row, column]) <= Floor)
        {
            return null;
        }

        bool HasMoved(int other) => Math.Abs(yields[row, other] - yields[spell.Since, other]) > 0.3;
        bool IsFrozenBond(int other) => yields.Maturities[other] >= Bond && !double.IsNaN(yields[row, other]) && _spells[other].IsUnlikely;
        var isLeftBehind = spell.Range == 0 && beside.Length > 1 && beside.All(HasMoved);
        return isLeftBehind || IsFrozenBond(column) || (spell.IsUnlikely && Enumerable.Range(0, _spells.Length).Any(IsFrozenBond))
            ? spell.Since
            : null;
    }

    /// <summary>One maturity's latest run of quotes that lie within two ticks of each other.</summary>
    private sealed class Spell
    {
        private readonly List<double> _moves = [];
        private double _tick = 0.01;
        private double _last = double.NaN;
        private double _low = double.NaN;
        private double _high = double.NaN;

        public int Since { get; private set; }

        public int Months { get; private set; }

        public double Range => _high - _low;

        /// <summary>Whether all its quotes so far are multiples of 0.025, as policy rates are.</summary>
        public bool IsStepped { get; private set; } = true;

        /// <summary>A month's move stays within a width w with a chance of about w/2m, where m is the median move.</summary>
        public bool IsUnlikely =>
            Months >= FewestMonths && Math.Abs(_last) > Floor && Math.Pow((Range + _tick) / (2 * UsualMove), Months - 1) < Unlikely;

        /// <summary>Before the spell: the least of its medians over 6 and 36 months, and a thirtieth of the level.</summary>
        private double UsualMove
        {
            get
            {
                var before = _moves[..^(Months - 1)];
                double Median(int months) => before.Count < 3 ? double.PositiveInfinity : before.TakeLast(months).Median();
                return Math.Min(Math.Max(0.02, Math.Abs(_last) / 30), Math.Min(Median(6), Median(36)));
            }
        }

        public void Add(int row, double yield)
        {
            if (double.IsNaN(yield))
            {
                return;
            }

            bool IsMultipleOf(double step) => Math.Abs(Math.IEEERemainder(yield, step)) < 1e-9;
            _tick = IsMultipleOf(0.01) ? _tick : 0.001;
            IsStepped &= IsMultipleOf(0.025);
            _moves.AddRange(double.IsNaN(_last) ? [] : [Math.Abs(yield - _last)]);
            _last = yield;
            (_low, _high) = (Math.Min(_low, yield), Math.Max(_high, yield));
            if (!(Range <= 2 * _tick + 1e-9))
            {
                (_low, _high) = (yield, yield);
                (Since, Months) = (row, 0);
            }

            Months++;
        }
    }
}
