(* rgc-verify formal proof, version 1.
   The proof of the claim in Network.v, by a checker that is proved sound. *)
From RGC Require Import Definitions Networks Checker AtMost AtLeast Network.

Lemma faithful : pictured (plane_scene coordinates) the_network.
Proof. exact (plane_scene_pictures coordinates). Qed.

Theorem answer : Network.claim.
Proof.
  exact (check_sound _ _ _ _ _ faithful no_more no_fewer).
Qed.

Print Assumptions answer.
