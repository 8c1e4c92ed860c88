% ---- The template ----

int: patients;
set of int: PATIENT = 1..patients;

int: ticks;           % in a minute; every time and length below is in ticks
int: opens;           % after midnight
int: session_length;

int: slots;
set of int: SLOT = 1..slots;
array[SLOT] of int: slot_time;  % after the opening: each time at which the desk may book

array[PATIENT] of var SLOT: slot :: add_to_output;
array[PATIENT] of var 0..session_length: time = [slot_time[slot[p]] | p in PATIENT];

constraint forall (p in 2..patients) (slot[p - 1] <= slot[p]);

% ---- The sampled sessions ----

int: sessions;
set of int: SESSION = 1..sessions;

% Who arrives with each appointment, and the work that they bring. A no-show is nobody. A walk-in
% counts as arriving with the appointment whose even share of the session it falls in.
array[SESSION, PATIENT] of int: people;
array[SESSION, PATIENT] of int: work;
array[SESSION] of int: total_work = [sum(row(work, s)) | s in SESSION];

% The ticks from each appointment to the next, and from the last one to the close.
array[PATIENT] of var 0..session_length: gap =
  [if p < patients then time[p + 1] else session_length endif - time[p] | p in PATIENT];

% The work in hand at each appointment, which is how long its patient waits, and at the close.
array[SESSION, 1..patients + 1] of var 0..max(total_work): backlog;

constraint forall (s in SESSION) (
  backlog[s, 1] = 0 /\
  forall (p in PATIENT) (backlog[s, p + 1] = max(0, backlog[s, p] + work[s, p] - gap[p])));

function var int: waiting(SESSION: s) = sum (p in PATIENT) (people[s, p] * backlog[s, p]);
function var int: overtime(SESSION: s) = backlog[s, patients + 1];
function var int: idle(SESSION: s) = session_length + overtime(s) - total_work[s];

% No more than `most` appointments share a time.
predicate at_a_time(int: most) = forall (p in most + 1..patients) (slot[p - most] < slot[p]);

function string: clock(int: after_opening) =
  let { int: minute = (opens + after_opening) div ticks } in
  join(":", [show(n div 10) ++ show(n mod 10) | n in [minute div 60, minute mod 60]]);
