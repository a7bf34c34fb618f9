(* The algebra of vectors and twists, over the reals and over the integers. *)
From Coq Require Export Lia Lra Bool.
From RGC Require Export Definitions.

(* ---- Real vectors ---- *)

Lemma vector_eq a b : x a = x b -> y a = y b -> z a = z b -> a = b.
Proof. destruct a, b; simpl; congruence. Qed.

Definition rest := Twist zero zero.
Definition twist_plus s t := Twist (plus (shift s) (shift t)) (plus (spin s) (spin t)).
Definition twist_times k t := Twist (times k (shift t)) (times k (spin t)).
Definition twist_minus s t := Twist (minus (shift s) (shift t)) (minus (spin s) (spin t)).
(* The turn about the line through a and b. *)
Definition turn a b := Twist (cross a (minus b a)) (minus b a).

(* Write out the three coordinates of everything. *)
Ltac coordinates :=
  unfold along, velocity, turn, rest, twist_plus, twist_times, twist_minus,
    dot, cross, plus, minus, times, zero in *; cbn [x y z shift spin] in *.
(* Prove an identity of vectors. *)
Ltac vector_ring := apply vector_eq; coordinates; ring.
(* Replace an equation of vectors by three of numbers. *)
Ltac split_vector H :=
  pose proof (f_equal x H); pose proof (f_equal y H); pose proof (f_equal z H); clear H.

Lemma dot_self_zero a : dot a a = 0 -> a = zero.
Proof. intros H; apply vector_eq; coordinates; nra. Qed.

Lemma minus_zero a b : minus a b = zero -> a = b.
Proof. intros H; split_vector H; apply vector_eq; coordinates; lra. Qed.

Lemma velocity_along t a b s : velocity t (along a b s) = along (velocity t a) (velocity t b) s.
Proof. vector_ring. Qed.

(* Twists that agree at two points differ by a turn about the line through them. *)
Lemma agree_at_two_points s t a b : a <> b ->
  velocity s a = velocity t a -> velocity s b = velocity t b ->
  exists k, s = twist_plus t (twist_times k (turn a b)).
Proof.
  intros distinct at_a at_b.
  set (u := minus b a). set (w := minus (spin s) (spin t)).
  assert (long : dot u u <> 0) by (intros E%dot_self_zero%minus_zero; congruence).
  assert (parallel : cross w u = zero).
  { split_vector at_a; split_vector at_b; apply vector_eq; subst u w; coordinates; lra. }
  set (k := dot w u / dot u u).
  assert (multiple : w = times k u).
  { transitivity (plus (times k u) (times (/ dot u u) (cross u (cross w u)))).
    - clearbody u w; apply vector_eq; subst k; coordinates; now field.
    - rewrite parallel; vector_ring. }
  assert (spins : spin s = plus (spin t) (times k u)) by (rewrite <- multiple; subst w;
    vector_ring).
  exists k. clearbody k. destruct s as [v w']; cbn in spins; subst w'.
  unfold twist_plus; f_equal. clear - at_a.
  split_vector at_a; apply vector_eq; subst u; coordinates; lra.
Qed.

(* ---- Integer vectors, with which the checker computes ---- *)

Record zvector := ZVector { zx : Z; zy : Z; zz : Z }.

Section Integers.
  Open Scope Z_scope.
  Definition zzero := ZVector 0 0 0.
  Definition zplus a b := ZVector (zx a + zx b) (zy a + zy b) (zz a + zz b).
  Definition zminus a b := ZVector (zx a - zx b) (zy a - zy b) (zz a - zz b).
  Definition ztimes k a := ZVector (k * zx a) (k * zy a) (k * zz a).
  Definition zdot a b := zx a * zx b + zy a * zy b + zz a * zz b.
  Definition zcross a b :=
    ZVector (zy a * zz b - zz a * zy b) (zz a * zx b - zx a * zz b) (zx a * zy b - zy a * zx b).
  Definition zequal a b := (zx a =? zx b) && (zy a =? zy b) && (zz a =? zz b).
End Integers.

Definition real a := Vector (IZR (zx a)) (IZR (zy a)) (IZR (zz a)).

Lemma real_zero : real zzero = zero.
Proof. reflexivity. Qed.
Lemma real_plus a b : real (zplus a b) = plus (real a) (real b).
Proof. unfold real; cbn; now rewrite !plus_IZR. Qed.
Lemma real_minus a b : real (zminus a b) = minus (real a) (real b).
Proof. unfold real; cbn; now rewrite !minus_IZR. Qed.
Lemma real_times k a : real (ztimes k a) = times (IZR k) (real a).
Proof. unfold real; cbn; now rewrite !mult_IZR. Qed.
Lemma real_dot a b : IZR (zdot a b) = dot (real a) (real b).
Proof. unfold zdot; now rewrite !plus_IZR, !mult_IZR. Qed.
Lemma real_cross a b : real (zcross a b) = cross (real a) (real b).
Proof. unfold real; cbn; now rewrite !minus_IZR, !mult_IZR. Qed.
#[export] Hint Rewrite real_zero real_plus real_minus real_times real_dot real_cross
  plus_IZR minus_IZR mult_IZR opp_IZR : to_real.

Lemma real_injective a b : real a = real b -> a = b.
Proof. destruct a, b; intros [= ->%eq_IZR ->%eq_IZR ->%eq_IZR]; reflexivity. Qed.

Lemma zequal_spec a b : reflect (a = b) (zequal a b).
Proof.
  apply iff_reflect; destruct a, b; unfold zequal; cbn.
  rewrite !andb_true_iff, !Z.eqb_eq; intuition congruence.
Qed.
