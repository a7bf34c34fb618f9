(* rgc-verify formal proof, version 1.
   The network, and what is claimed of it, in the words of Definitions.v.
   Bodies are numbered from 0, in the order of their coordinates. *)
From RGC Require Import Definitions.

(* The points of each rod or fibre. They are hinged wherever they touch. *)
Definition coordinates : list (list (Q * Q)) :=
  [[(0, 0); (4, 0)];
   [(4, 0); (1, 3)];
   [(1, 3); (0, 0)];
   [(1, 3); (2.5, 7)]]%Q.

Definition the_network := touching (in_plane coordinates).

Definition modes := N.to_nat 1%N.
Definition groups : list (list N) :=
  [[0; 1; 2]; [3]]%N.

Definition claim := floppy_modes the_network modes /\ components the_network groups.
