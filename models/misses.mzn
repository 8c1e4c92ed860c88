% ---- Bounds, and the price of missing them ----

% n lies from low to high.
predicate between(var int: n, int: low, int: high) = (n >= low) /\ (n <= high);

% How far n is above high.
function var int: excess(var int: n, int: high) =
  if ub(n) <= high then 0
  elseif lb(n) >= high then n - high
  else max(0, n - high)
  endif;

% How far n is below low.
function var int: shortfall(var int: n, int: low) = excess(-n, -low);

% A miss in whole units, rounded up, where a miss of 1 is grain / unit of a unit.
function var int: rounded_up(var int: miss, int: grain, int: unit) ::promise_total =
  let {
    var 0..(ub(miss) * grain + unit - 1) div unit: units;
    constraint between(units * unit - miss * grain, 0, unit - 1);
  } in units;

% Squared and growing prices, end to end: the cost of a miss of 0, of 1, and so on.
array[int] of int: tariff;

% The cost of a miss, by a stretch of the tariff. A miss past its end is not allowed.
function var int: priced(var int: miss, set of int: stretch) =
  let { var stretch: entry; constraint entry = min(stretch) + miss } in tariff[entry];
