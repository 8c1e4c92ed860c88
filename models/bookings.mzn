include "cumulative.mzn";
include "disjunctive.mzn";

% ---- Time ----

% Every day has one slot for each clock time at which a booking may start. Two bookings overlap
% only if one covers the other's start, so nothing between the slots needs watching.
array[int] of string: day_name;
array[int] of int: clock;  % minutes after midnight

int: days = length(day_name);
int: slots_a_day = length(clock);
int: never = days * slots_a_day;  % the slot of a booking that is left out

set of int: DAY = 0..days - 1;
set of int: TIME = 0..slots_a_day - 1;

array[int] of set of int: slot_set;  % shared by the tables below

% ---- Bookings ----

array[int] of string: booking_name;
set of int: BOOKING = index_set(booking_name);

array[BOOKING] of int: minutes;

% The slots that opening hours, absences and hard rules leave to each booking.
array[BOOKING] of int: starts;

array[BOOKING] of var 0..never: slot ::add_to_output =
  array1d(BOOKING, [let { var slot_set[starts[b]]: s } in s | b in BOOKING]);
array[BOOKING] of var bool: booked = array1d(BOOKING, [slot[b] < never | b in BOOKING]);

array[BOOKING] of var 0..days: day;
array[BOOKING] of var TIME: time;
constraint forall (b in BOOKING) (slot[b] = slots_a_day * day[b] + time[b]);

% ---- Resources ----

array[int] of string: resource_name;
set of int: RESOURCE = index_set(resource_name);
array[RESOURCE] of int: capacity;

% A need is met by some units of one of its options.
array[int] of BOOKING: owner;
set of int: NEED = index_set(owner);
array[BOOKING] of set of NEED: needs;
array[NEED] of set of RESOURCE: options;
array[NEED] of int: units;

% Needs that share a choice, such as a patient's therapist, follow the first of them.
array[NEED] of NEED: leader;
array[NEED] of bool: chosen;

array[NEED] of var int: pick = array1d(NEED, [
  if leader[n] = n then let { var options[n]: r } in r else 0 endif | n in NEED]);
array[NEED] of var int: serves ::add_to_output = array1d(NEED, [pick[leader[n]] | n in NEED]);

% There is only one way to leave a booking out.
constraint forall (n in NEED where not chosen[n]) (
  booked[owner[n]] \/ (serves[n] = min(options[n])));

predicate holds(NEED: n, RESOURCE: r) = booked[owner[n]] /\ (serves[n] = r);

% How many slots a need covers, cleaning included. Uneven slots make that depend on its start.
array[int, TIME] of int: coverage;
array[NEED] of int: coverage_row;

array[NEED] of var int: covers = array1d(NEED, [
  let { array[TIME] of int: from = array1d(TIME, [coverage[coverage_row[n], t] | t in TIME]) } in
  if min(from) = max(from) then from[0] else from[time[owner[n]]] endif
  | n in NEED]);

% The needs, each taking `taken` units while it lasts, never take more than `limit` together.
predicate share(set of NEED: users, array[int] of var int: taken, int: limit) =
  let {
    array[int] of var int: begins = [slot[owner[n]] | n in users];
    array[int] of var int: lasts = [covers[n] | n in users];
  } in
  if sum (t in taken) (ub(t)) <= limit then true
  elseif (limit = 1) /\ forall (t in taken) ((lb(t) = 1) /\ (ub(t) = 1)) then
    disjunctive(begins, lasts)
  else forall (t in taken) (t <= limit) /\ cumulative(begins, lasts, taken, limit)
  endif;

% No resource is overused.
array[RESOURCE] of set of NEED: users;
constraint forall (r in RESOURCE) (
  share(users[r], [units[n] * holds(n, r) | n in users[r]], capacity[r]));

% Nor is a pool of them. This follows, but it shows before the resources are picked.
array[int] of set of RESOURCE: pool;
constraint forall (members in pool) (
  let { set of NEED: all = array_union([users[r] | r in members]) } in
  share(all, [units[n] * booked[owner[n]] | n in all], sum (r in members) (capacity[r])));

% ---- Absences ----

% A clash is a need met by a resource, from a slot that runs into the resource's absence.
array[int] of NEED: clash_need;
array[int] of RESOURCE: clash_resource;
array[int] of int: clash_slots;

predicate avoids(set of int: clashes) = forall (c in clashes) (
  (serves[clash_need[c]] != clash_resource[c])
  \/ not (slot[owner[clash_need[c]]] in slot_set[clash_slots[c]]));

set of int: barred;
constraint avoids(barred);

% ---- What the rules speak of ----

predicate is_booked(BOOKING: b) = booked[b];
predicate both_booked(BOOKING: a, BOOKING: b) = booked[a] /\ booked[b];
predicate any_booked() = exists(booked);

predicate is_on(BOOKING: b, set of DAY: allowed) = day[b] in (allowed union {days});

function var int: day_of(BOOKING: b) = day[b];
function var int: clock_of(BOOKING: b) = clock[time[b]];

% The same, with the value that a booking left out is judged by.
function var int: day_of_or(BOOKING: b, int: otherwise) =
  day[b] + (otherwise - days) * (1 - booked[b]);
function var int: clock_of_or(BOOKING: b, int: otherwise) =
  clock_of(b) + (otherwise - clock[0]) * (1 - booked[b]);

function var int: days_between(BOOKING: a, BOOKING: b) = day[b] - day[a];

% From the end of a to the start of b.
function var int: minutes_between(BOOKING: a, BOOKING: b) =
  1440 * days_between(a, b) + clock_of(b) - clock_of(a) - minutes[a];

function var int: last_day() = max([0] ++ [day_of_or(b, 0) | b in BOOKING]);

% The booking has the slot, and at least the resources, that were published.
array[int] of RESOURCE: staff_resource;
array[int] of int: staff_count;

predicate stays(BOOKING: b, int: published, set of int: staff) =
  (slot[b] = published) /\ forall (s in staff) (
    sum (n in needs[b]) (serves[n] = staff_resource[s]) >= staff_count[s]);

% A miss that counts only while its rule applies, and then is never above `most`.
function var int: counted(var bool: applies, var int: miss, int: most) =
  let {
    var 0..most: result;
    constraint applies -> (result = miss);
    constraint applies \/ (result = 0);
  } in result;
