using System.Runtime.CompilerServices;
using Grid.Numerics.Curves;
using Grid.Numerics.Simd;
using static Grid.Numerics.Simd.LaneMath;

namespace Grid.Numerics.Filters.Fast;

/// <summary>
/// The unscented transform from the sigma points a ± γ·Lⱼ, with γ² = ρ²(n + κ). Let m±ⱼ be the curve's moves from its value at a,
/// Dⱼ = (m₊ⱼ − m₋ⱼ)/2γ and Cⱼ = (m₊ⱼ + m₋ⱼ)/2γ². Equations 40, 42 and 43 of Djodikromo (2016) then read
/// <code>
/// mean = curve(a) + b, with b = ΣCⱼ;   covariance = DD′ + γ²CC′ + (ζ − ρ²)bb′;   cross covariance = LD′.
/// </code>
/// So Z = [D, G] with Gⱼ = γCⱼ + αb, where 4α² + 2γα = ζ − ρ². The common shock's sigma points move the curve linearly,
/// so they count in n but add nothing here.
/// </summary>
internal sealed unsafe class UnscentedMeasurement<T> : Measurement<T>
    where T : unmanaged, ILanes<T>
{
    private const int States = 4;

    // Point 2j lies at +γLⱼ, point 2j + 1 at −γLⱼ, and the centre comes last.
    private const int Points = 2 * States;
    private readonly MaturityGrid<T> _grid;
    private readonly double _reach;
    private readonly double _biasShare;
    private readonly T* _decayChanges;
    private readonly T* _steps;
    private readonly T* _fading;
    private readonly T* _slope;
    private readonly T* _bias;

    public UnscentedMeasurement(FilterShape shape)
        : base(shape.Maturities.Length)
    {
        var settings = shape.Unscented;
        var spread = settings.Spread(shape.AugmentedStates);
        _reach = Math.Sqrt(spread);
        _biasShare = (Math.Sqrt(spread + States * (settings.Zeta - settings.Rho * settings.Rho)) - _reach) / States;
        _grid = new(shape.Maturities);
        _decayChanges = Memory.Take(Points);
        _steps = Memory.Take(Points * _grid.Gaps);
        _fading = Memory.Take((Points + 1) * shape.Maturities.Length);
        _slope = Memory.Take((Points + 1) * shape.Maturities.Length);
        _bias = Memory.Take(shape.Maturities.Length);
    }

    public override int Columns => 2 * States;

    public override void Linearise(T* mean, T* root, T* expected, T* columns) =>
        Transform(mean, root, expected, columns, keepsPoints: false);

    public override void Relinearise(T* mean, T* root, T* expected, T* columns) =>
        Transform(mean, root, expected, columns, keepsPoints: true);

    /// <param name="keepsPoints">
    /// Whether to keep the loadings at each sigma point. On the way forward they would only crowd the cache.
    /// </param>
    [MethodImpl(Hot)]
    private void Transform(T* mean, T* root, T* expected, T* columns, bool keepsPoints)
    {
        var n = Maturities;
        T* fading = _fading + Points * n,
            slope = _slope + Points * n,
            bends = columns + States * n;
        var deepest = T.Of(DecayBounds.SigmaPointFloor) - mean[3];
        for (var j = 0; j < States; j++)
        {
            var change = T.Of(_reach) * root[12 + j];
            _decayChanges[2 * j] = Max(change, deepest);
            _decayChanges[2 * j + 1] = Max(-change, deepest);
        }

        _grid.Loadings(mean + 3, fading, slope);
        _grid.Steps(_decayChanges, Points, _steps);
        for (var j = 0; j < States; j++)
        {
            MovePair(j, mean, root + j, columns + j * n, bends + j * n, keepsPoints);
        }

        T inverseReach = T.Of(1 / _reach),
            share = T.Of(_biasShare);
        for (nint i = 0; i < n; i++)
        {
            var bend = bends + i;
            var bias = (bend[0] + bend[n] + bend[2 * n] + bend[3 * n]) * inverseReach;
            expected[i] = T.MulAdd(mean[2], slope[i] - fading[i], T.MulAdd(mean[1], slope[i], mean[0])) + bias;
            bend[0] = T.MulAdd(share, bias, bend[0]);
            bend[n] = T.MulAdd(share, bias, bend[n]);
            bend[2 * n] = T.MulAdd(share, bias, bend[2 * n]);
            bend[3 * n] = T.MulAdd(share, bias, bend[3 * n]);
        }
    }

    /// <summary>
    /// Writes Dⱼ and γCⱼ. The weights are near ±10⁶, so a move is never the difference of two curves: it is linear in the factors,
    /// plus what the change d of decay causes through ΔE = E·expm1(−dτ) and ΔS = −(ΔE/τ + S·d)/(λ + d).
    /// </summary>
    [MethodImpl(Hot)]
    private void MovePair(nint j, T* mean, T* direction, T* difference, T* bend, bool keepsPoints)
    {
        var n = Maturities;
        T* fading = _fading + 2 * j * n,
            slope = _slope + 2 * j * n,
            steps = _steps + 2 * j,
            inverseMaturity = _grid.InverseMaturities;
        T* centreFading = _fading + Points * n,
            centreSlope = _slope + Points * n;
        T half = T.Of(0.5 / _reach),
            level = direction[0],
            onSlope = direction[4] + direction[8],
            onFading = -direction[8];
        T changeUp = _decayChanges[2 * j],
            scaleUp = T.Of(-1) / (mean[3] + changeUp),
            runningUp = default;
        T changeDown = _decayChanges[2 * j + 1],
            scaleDown = T.Of(-1) / (mean[3] + changeDown),
            runningDown = default;
        T slopeUp = T.MulAdd(mean[1] + mean[2], half, T.Of(0.5) * onSlope),
            slopeDown = slopeUp - onSlope;
        T fadingUp = T.MulAdd(-mean[2], half, T.Of(0.5) * onFading),
            fadingDown = fadingUp - onFading;
        foreach (var gap in _grid.GapOf)
        {
            T e = *centreFading++,
                s = *centreSlope++,
                perMaturity = *inverseMaturity++;
            runningUp = MaturityGrid<T>.Chain(runningUp, steps[gap * Points]);
            runningDown = MaturityGrid<T>.Chain(runningDown, steps[gap * Points + 1]);
            T eUp = e * runningUp,
                sUp = T.MulAdd(eUp, perMaturity, s * changeUp) * scaleUp;
            T eDown = e * runningDown,
                sDown = T.MulAdd(eDown, perMaturity, s * changeDown) * scaleDown;
            if (keepsPoints)
            {
                fading[n] = e + eDown;
                slope[n] = s + sDown;
                *fading++ = e + eUp;
                *slope++ = s + sUp;
            }

            T up = T.MulAdd(slopeUp, sUp, fadingUp * eUp),
                down = T.MulAdd(slopeDown, sDown, fadingDown * eDown);
            *difference++ = T.MulAdd(onFading, e, T.MulAdd(onSlope, s, level)) + (up - down);
            *bend++ = up + down;
        }
    }

    [MethodImpl(Hot)]
    public override void Reverse(T* mean, T* root, T* expectedAdjoint, T* columnsAdjoint, T* meanAdjoint, T* rootAdjoint)
    {
        var n = Maturities;
        T* bends = columnsAdjoint + States * n,
            bias = _bias,
            maturities = _grid.Maturities;
        T* fading = _fading + Points * n,
            slope = _slope + Points * n;
        T inverseReach = T.Of(1 / _reach),
            share = T.Of(_biasShare);
        CurveAdjoint centre = default;
        for (nint i = 0; i < n; i++)
        {
            var sum = bends[i] + bends[n + i] + bends[2 * n + i] + bends[3 * n + i];
            bias[i] = T.MulAdd(share, sum, expectedAdjoint[i]) * inverseReach;
            centre.Add(expectedAdjoint[i] - T.MulAdd(T.Of(States), bias[i], sum) * inverseReach, fading[i], slope[i], maturities[i]);
        }

        centre.PullBack(mean[1], mean[2], mean[3], T.Of(1), meanAdjoint, default, rootAdjoint);
        for (var j = 0; j < States; j++)
        {
            ReversePair(j, mean, root + j, columnsAdjoint + j * n, bends + j * n, meanAdjoint, rootAdjoint + j);
        }
    }

    [MethodImpl(Hot)]
    private void ReversePair(nint j, T* mean, T* direction, T* differenceAdjoint, T* bendAdjoint, T* meanAdjoint, T* directionAdjoint)
    {
        var n = Maturities;
        T* fading = _fading + 2 * j * n,
            slope = _slope + 2 * j * n,
            maturities = _grid.Maturities,
            bias = _bias;
        var half = T.Of(0.5 / _reach);
        CurveAdjoint up = default,
            down = default;
        for (nint i = 0; i < n; i++)
        {
            T even = (bendAdjoint[i] + bias[i]) * half,
                odd = differenceAdjoint[i] * half;
            up.Add(even + odd, fading[i], slope[i], maturities[i]);
            down.Add(even - odd, fading[n + i], slope[n + i], maturities[i]);
        }

        ReversePoint(up, _decayChanges[2 * j], T.Of(_reach), mean, direction, meanAdjoint, directionAdjoint);
        ReversePoint(down, _decayChanges[2 * j + 1], T.Of(-_reach), mean, direction, meanAdjoint, directionAdjoint);
    }

    [MethodImpl(Hot | MethodImplOptions.NoInlining)]
    private static void ReversePoint(CurveAdjoint sums, T decayChange, T reach, T* mean, T* direction, T* meanAdjoint, T* directionAdjoint)
    {
        var aboveFloor = T.IfGreater(decayChange, reach * direction[12], default, T.Of(1));
        T slope = T.MulAdd(reach, direction[4], mean[1]),
            curvature = T.MulAdd(reach, direction[8], mean[2]);
        sums.PullBack(slope, curvature, mean[3] + decayChange, aboveFloor, meanAdjoint, reach, directionAdjoint);
    }

    /// <summary>The adjoint of the curve at one point, summed over maturities against 1, S, E and τE.</summary>
    private struct CurveAdjoint
    {
        private T _level;
        private T _slope;
        private T _fading;
        private T _rate;

        [MethodImpl(Inline)]
        public void Add(T adjoint, T fading, T slope, T maturity)
        {
            var faded = adjoint * fading;
            _level += adjoint;
            _slope = T.MulAdd(adjoint, slope, _slope);
            _fading += faded;
            _rate = T.MulAdd(faded, maturity, _rate);
        }

        /// <summary>Adds to the adjoints of a, and of the column of L along which the point lies.</summary>
        [MethodImpl(Inline)]
        public readonly void PullBack(T slope, T curvature, T decay, T decayMoves, T* meanAdjoint, T reach, T* directionAdjoint)
        {
            var byCurvature = _slope - _fading;
            Spread(_level, reach, meanAdjoint, directionAdjoint);
            Spread(_slope, reach, meanAdjoint + 1, directionAdjoint + States);
            Spread(byCurvature, reach, meanAdjoint + 2, directionAdjoint + 2 * States);
            Spread(
                decayMoves * (curvature * _rate - (slope + curvature) * byCurvature / decay),
                reach,
                meanAdjoint + 3,
                directionAdjoint + 3 * States
            );
        }

        [MethodImpl(Inline)]
        private static void Spread(T adjoint, T reach, T* mean, T* direction)
        {
            *mean += adjoint;
            *direction = T.MulAdd(reach, adjoint, *direction);
        }
    }
}
