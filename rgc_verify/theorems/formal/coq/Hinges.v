(* Twists in the plane, and what it takes for a motif to move or to be rigid. *)
From RGC Require Export PaperDefinitions Sanity.

(* ---- Twists in the plane ---- *)

Definition plane_twist u v w := Twist (Vector u v 0) (Vector 0 0 w).
(* The turn at the rate w about the point c. *)
Definition turn_about c w := plane_twist (w * y c) (- w * x c) w.

Definition slide_x t := x (shift t).
Definition slide_y t := y (shift t).
Definition rate t := z (spin t).

Lemma allowed_plane_twist net u v w : allowed net (plane_twist u v w).
Proof. now intros _. Qed.

Lemma allowed_in_plane net t : flat net = true -> allowed net t ->
  t = plane_twist (slide_x t) (slide_y t) (rate t).
Proof.
  intros is_flat H; destruct t as [[] []], (H is_flat) as (? & ? & ?); cbn in *; now subst.
Qed.

Lemma plane_velocity u v w p :
  velocity (plane_twist u v w) p = Vector (u - w * y p) (v + w * x p) 0.
Proof. unfold plane_twist; vector_ring. Qed.

Lemma alike_in_all_directions a b : (forall d, dot d a = dot d b) -> a = b.
Proof.
  intros H; generalize (H (Vector 1 0 0)), (H (Vector 0 1 0)), (H (Vector 0 0 1)).
  intros; apply vector_eq; coordinates; lra.
Qed.

(* The two equations of a pin at p. *)
Definition pinned s t p := slide_x s - rate s * y p = slide_x t - rate t * y p /\
                           slide_y s + rate s * x p = slide_y t + rate t * x p.

Lemma pinned_iff net s t p : flat net = true -> allowed net s -> allowed net t ->
  velocity s p = velocity t p <-> pinned s t p.
Proof.
  intros is_flat S%allowed_in_plane T%allowed_in_plane; try assumption.
  rewrite S, T at 1; rewrite !plane_velocity.
  split; [now intros [= ? ?]|now intros [-> ->]].
Qed.

Lemma plane_twist_eq net s t : flat net = true -> allowed net s -> allowed net t ->
  slide_x s = slide_x t /\ slide_y s = slide_y t /\ rate s = rate t -> s = t.
Proof.
  intros is_flat S%allowed_in_plane T%allowed_in_plane (? & ? & ?); try assumption. congruence.
Qed.

Lemma on_plane_cons p more : on_plane (p :: more) <-> z p = 0 /\ on_plane more.
Proof. apply Forall_cons_iff. Qed.

Lemma two_points_fix_twist net s t p q : flat net = true -> allowed net s -> allowed net t ->
  on_plane [p; q] -> p <> q -> velocity s p = velocity t p -> velocity s q = velocity t q -> s = t.
Proof.
  intros is_flat S T level distinct at_p at_q. rewrite !on_plane_cons in level.
  apply (pinned_iff net) in at_p as [], at_q as []; try assumption.
  apply (plane_twist_eq net); try assumption.
  destruct (Req_dec (rate s) (rate t)) as [E|differ]; [rewrite E in *; lra|].
  destruct distinct; apply vector_eq; [| |lra]; apply (Rmult_eq_reg_l (rate s - rate t)); lra.
Qed.

Lemma length_fixes_twist net i s t : flat net = true -> allowed net s -> allowed net t ->
  has_length net i -> (forall p, holds net i p -> velocity s p = velocity t p) -> s = t.
Proof. intros ? ? ? (p & q & ? & ? & ? & ?) ?; apply (two_points_fix_twist net s t p q); auto. Qed.

(* Bodies that have length and move as one have the same twist. *)
Lemma as_one_same_twist net chosen m i j : flat net = true -> motion net m ->
  as_one net chosen (fun i => velocity (m i)) ->
  chosen i -> chosen j -> has_length net i -> has_length net j -> m i = m j.
Proof.
  intros is_flat [all_allowed _] (t & ? & by_t) ? ? ? ?.
  rewrite (length_fixes_twist net i (m i) t), (length_fixes_twist net j (m j) t); auto.
Qed.

(* ---- Motifs ---- *)

(* Forall, in a form that computes to a conjunction. *)
Definition every {A} (l : list A) (P : A -> Prop) := fold_right (fun a rest => P a /\ rest) True l.

Lemma every_iff {A} (l : list A) P : every l P <-> forall a, In a l -> P a.
Proof. rewrite <- Forall_forall; symmetry; apply Forall_fold_right. Qed.

Definition numbers n := map N.of_nat (seq 0 (N.to_nat n)).

Lemma in_numbers n i : In i (numbers n) <-> (i < n)%N.
Proof.
  unfold numbers; rewrite in_map_iff; split.
  - intros (k & <- & ?%in_seq); lia.
  - exists (N.to_nat i); rewrite in_seq; lia.
Qed.

Lemma motif_motion n pins m : motion (motif n pins) m <->
  (forall i, allowed (motif n pins) (m i)) /\ every pins (fun '(i, j, p) => pinned (m i) (m j) p).
Proof.
  rewrite every_iff; split; intros [all_allowed kept]; (split; [assumption|]).
  - intros [[i j] p] member; apply (pinned_iff (motif n pins)); auto.
    apply alike_in_all_directions; auto.
  - intros i j p d member; f_equal; apply (pinned_iff (motif n pins)); auto.
    apply (kept _ member).
Qed.

Lemma motif_has_length n pins i : (i < n)%N -> has_length (motif n pins) i.
Proof.
  exists zero, (Vector 1 0 0); repeat split; auto; [repeat constructor|intros [= ?]; lra].
Qed.

Lemma motif_rigid_iff n pins : rigid (motif n pins) <->
  forall m, motion (motif n pins) m -> forall i, (i < n)%N -> m i = m 0%N.
Proof.
  split; intros H m moves.
  - intros i inside; apply (as_one_same_twist (motif n pins) (fun _ => True));
      auto; apply motif_has_length; lia.
  - exists (m 0%N); split; [apply moves|]. intros i p _ [inside _]; now rewrite (H m moves i).
Qed.
