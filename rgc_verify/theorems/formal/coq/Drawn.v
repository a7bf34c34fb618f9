(* Tools for direct proofs about small networks whose coordinates are given. *)
From RGC Require Export Paper.

(* Compute all but the arithmetic of real numbers. *)
Ltac numbers_only :=
  cbv - [Rplus Rminus Rmult Ropp Rdiv Rinv Rle Rlt Rmax Rmin IZR x y z shift spin];
  cbn [x y z shift spin].
Ltac same_point := apply vector_eq; numbers_only; lra.
Ltac distinct_points := let E := fresh in
  intros E; generalize (f_equal x E), (f_equal y E), (f_equal z E); numbers_only; lra.

Definition pieces drawn i := combine (vertices drawn i) (tl (vertices drawn i)).
Definition all_fibres drawn := numbers (N.of_nat (length (fibres drawn))).

(* Show that a point is on a fibre's first piece, at the share s of its length. *)
Ltac at_share s := eexists _, _; split; [left; reflexivity|exists s; split; [lra|same_point]].

Lemma along_fibre drawn i (P : vector -> Prop) :
  every (pieces drawn i) (fun '(a, b) => forall s, 0 <= s <= 1 -> P (along a b s)) ->
  forall p, on_fibre drawn i p -> P p.
Proof.
  rewrite every_iff; intros H p (a & b & piece & s & range & ->); exact (H _ piece s range).
Qed.

Lemma fibre_is_listed drawn i p : on_fibre drawn i p -> In i (all_fibres drawn).
Proof.
  intros (a & b & piece & _); apply in_numbers, N.nle_gt; intros beyond.
  unfold vertices in piece; now rewrite nth_overflow in piece by lia.
Qed.

(* A twist that moves the ends of every piece rightly moves all points rightly. *)
Lemma as_one_by_ends drawn joints m t :
  let net := Network (planar drawn) (on_fibre drawn) joints in
  allowed net t -> every (all_fibres drawn) (fun i => every (pieces drawn i) (fun '(a, b) =>
    velocity (m i) a = velocity t a /\ velocity (m i) b = velocity t b)) ->
  all_as_one net (fun i => velocity (m i)).
Proof.
  intros net ? ends; exists t; split; [easy|]. intros i p _ held.
  rewrite every_iff in ends; specialize (ends i (fibre_is_listed _ _ _ held)).
  rewrite every_iff in ends; destruct held as (a & b & [A B]%ends & s & _ & ->).
  now rewrite !velocity_along, A, B.
Qed.

Lemma rod_has_length points joints i a b :
  vertices (in_plane points) i = [plane_point a; plane_point b] -> plane_point a <> plane_point b ->
  has_length (Network true (on_fibre (in_plane points)) joints) i.
Proof.
  intros ends distinct; exists (plane_point a), (plane_point b); repeat split; try assumption.
  - destruct a, b; repeat constructor.
  - eexists _, _; rewrite ends; split; [now left|]. exists 0; split; [lra|vector_ring].
  - eexists _, _; rewrite ends; split; [now left|]. exists 1; split; [lra|vector_ring].
Qed.
Ltac is_rod := eapply rod_has_length; [cbv - [plane_point]; reflexivity|distinct_points].

(* A rigid network keeps the distance between any two of its points. *)
Lemma rigid_keeps_distances net m i j p q : rigid net -> motion net m ->
  holds net i p -> holds net j q ->
  dot (minus (velocity (m i) p) (velocity (m j) q)) (minus p q) = 0.
Proof.
  intros is_rigid (t & _ & by_t)%is_rigid P Q. rewrite (by_t i p), (by_t j q) by easy.
  coordinates; ring.
Qed.

(* The three equations of a joint that holds in every direction. *)
Lemma ball_joint net m i j p : motion net m -> (forall d, joint net i j p d) ->
  let a := velocity (m i) p in let b := velocity (m j) p in x a = x b /\ y a = y b /\ z a = z b.
Proof.
  intros [_ kept] joined a b; replace a with b; [easy|].
  symmetry; apply alike_in_all_directions; intros; apply kept, joined.
Qed.
