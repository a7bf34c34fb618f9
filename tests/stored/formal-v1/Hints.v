(* rgc-verify formal proof, version 1.
   Hints for the checker. Nobody need read them: a false one proves nothing. *)
From RGC Require Import Definitions Checker.

Definition found : hints := {|
  prime :=
  8191%N;

  frame :=
  [(0, 0); (0, 1); (0, 4)]%N;

  gauges :=
  [(3, 3)]%N;

  contacts :=
  [(0, 1); (0, 2); (1, 2); (1, 3)]%N;

  body_rows :=
  [0; 1; 2; 4; 6; 7; 3; 5; 11; 10; 8; 9]%N;

  body_pivots :=
  [8; 9; 13; 16; 24; 25; 32; 17; 33; 37; 21; 29]%N;

  independent_rows :=
  [0; 1; 5; 2; 3; 4]%N;

  group_pivots :=
  [8; 9; 17; 13; 16; 21]%N;

  stresses :=
  [([4], [6]); ([5], [7])]%N;

  witness :=
  [(8, 689); (9, 4873); (13, 5276); (14, 689); (16, 142); (17, 2325); (21, 6550); (22, 4873); (30,
  6126); (38, 6734)]%N |}.
