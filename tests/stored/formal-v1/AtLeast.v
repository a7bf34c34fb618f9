(* rgc-verify formal proof, version 1.
   The network has all the motions that are claimed, and they part its components.
   The kernel runs the checker at Qed. *)
From RGC Require Import Definitions Networks Checker Hints Network.

Lemma no_fewer : check_at_least (plane_scene coordinates) modes groups found = true.
Proof. vm_cast_no_check (eq_refl true). Qed.
