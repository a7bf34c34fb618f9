(* rgc-verify formal proof, version 1.
   The network has no more motions than are claimed.
   The kernel runs the checker at Qed. *)
From RGC Require Import Definitions Networks Checker Hints Network.

Lemma no_more : check_at_most (plane_scene coordinates) found = true.
Proof. vm_cast_no_check (eq_refl true). Qed.
