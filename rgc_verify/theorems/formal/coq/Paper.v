(* The paper's lemma and its three motifs, at all real positions, and the step of compression.
   Pins are numbered as in the paper, and its body R1 is body 0. *)
From RGC Require Export Loops.

(* ---- The claim lemma1 ---- *)

(* Body i turns about c, and all others rest. *)
Definition one_turns (i : N) c k := plane_twist
  (if (k =? i)%N then y c else 0) (if (k =? i)%N then - x c else 0) (if (k =? i)%N then 1 else 0).

Lemma one_turns_moves net i c : held_only_at net i c -> motion net (one_turns i c).
Proof.
  intros held; split; [intros; apply allowed_plane_twist|]. intros j k p d joined; f_equal.
  unfold one_turns; rewrite !plane_velocity.
  destruct (N.eqb_spec j i) as [->|], (N.eqb_spec k i) as [->|]; try easy.
  - rewrite (held k p d) by auto; vector_ring.
  - rewrite (held j p d) by auto; vector_ring.
Qed.

Lemma one_turns_bends net (chosen : N -> Prop) i j c :
  flat net = true -> i <> j -> chosen i -> chosen j ->
  has_length net i -> has_length net j -> held_only_at net i c ->
  ~ as_one net chosen (fun k => velocity (one_turns i c k)).
Proof.
  intros is_flat other ? ? ? ? moves%one_turns_moves one.
  assert (E : one_turns i c i = one_turns i c j) by now apply (as_one_same_twist net chosen).
  apply (f_equal rate) in E; cbn in E; rewrite N.eqb_refl in E.
  destruct (N.eqb_spec j i); [congruence|lra].
Qed.

(* In a rigid planar network with two bodies that are more than points, neither of them is held at
   one point only, or at none. *)
Theorem lemma1 net i j c : flat net = true -> rigid net ->
  i <> j -> has_length net i -> has_length net j -> ~ held_only_at net i c.
Proof.
  intros is_flat is_rigid ? ? ? held.
  now apply (one_turns_bends net (fun _ => True) i j c), is_rigid, one_turns_moves.
Qed.

(* ---- The claim 2d2 ---- *)

(* Two bodies on two pins are rigid exactly when the pins are distinct. *)
Theorem motif_2d2 p1 p2 : on_plane [p1; p2] ->
  rigid (motif 2 [(0, 1, p1); (0, 1, p2)]%N) <-> p1 <> p2.
Proof.
  intros level; split.
  - intros is_rigid <-; apply (lemma1 _ 0%N 1%N p1) in is_rigid; try now apply motif_has_length.
    + apply is_rigid; intros j p d _; cbn; intuition congruence.
    + easy.
    + easy.
  - intros distinct; apply motif_rigid_iff; intros m [all_allowed kept] i inside.
    assert (i = 0 \/ i = 1)%N as [->| ->] by lia; [easy|symmetry].
    apply (two_points_fix_twist (motif 2 [(0, 1, p1); (0, 1, p2)]%N) _ _ p1 p2); auto;
      apply alike_in_all_directions; intros; apply kept; cbn; auto.
Qed.

(* ---- Brackets and lines ---- *)

Lemma same_or_distinct (a b : vector) : a = b \/ a <> b.
Proof.
  destruct (Req_dec (x a) (x b)), (Req_dec (y a) (y b)), (Req_dec (z a) (z b));
    try (right; congruence).
  left; now apply vector_eq.
Qed.

Lemma line_has_ends a b : on_line a b a /\ on_line a b b.
Proof. split; [exists 0|exists 1]; vector_ring. Qed.

Lemma on_line_bracket a b p : on_line a b p -> bracket a b p = 0.
Proof. intros [s ->]; unfold bracket; coordinates; ring. Qed.

Lemma bracket_on_line a b p : z a = 0 -> z b = 0 -> z p = 0 ->
  a <> b -> bracket a b p = 0 -> on_line a b p.
Proof.
  intros A B P distinct no_area. set (u := minus b a).
  assert (long : dot u u <> 0) by (intros E%dot_self_zero%minus_zero; congruence).
  exists (dot (minus p a) u / dot u u).
  (* The point is its foot on the line, plus a multiple of the bracket across the line. *)
  transitivity (plus (along a b (dot (minus p a) u / dot u u))
    (times (bracket a b p / dot u u) (Vector (- y u) (x u) 0))).
  - subst u; unfold bracket; apply vector_eq; coordinates; rewrite ?A, ?B, ?P in *; field; lra.
  - rewrite no_area; unfold Rdiv; vector_ring.
Qed.

Lemma collinear_iff p q r : on_plane [p; q; r] -> collinear p q r <-> bracket p q r = 0.
Proof.
  rewrite !on_plane_cons; intros (P & Q & R & _); split.
  - intros (a & b & [? ->] & [? ->] & [? ->]); unfold bracket; coordinates; ring.
  - intros no_area; destruct (same_or_distinct p q) as [<-|distinct].
    + exists p, r; pose proof (line_has_ends p r); tauto.
    + exists p, q; pose proof (line_has_ends p q); pose proof (bracket_on_line p q r); tauto.
Qed.

(* ---- The claim 2d3 ---- *)

(* Three bodies, pinned in pairs, are rigid exactly when the triangle of their pins has an area. *)
Theorem motif_2d3_bracket p1 p2 p3 :
  rigid (motif 3 [(0, 2, p1); (0, 1, p2); (1, 2, p3)]%N) <-> bracket p1 p2 p3 <> 0.
Proof. by_loops [[-1; 2; 3]]%Z [2; 1]%nat. Qed.

(* Three bodies, pinned in pairs, are rigid exactly when their pins are not collinear. *)
Theorem motif_2d3 p1 p2 p3 : on_plane [p1; p2; p3] ->
  rigid (motif 3 [(0, 2, p1); (0, 1, p2); (1, 2, p3)]%N) <-> ~ collinear p1 p2 p3.
Proof. intros level; now rewrite motif_2d3_bracket, collinear_iff. Qed.

(* ---- Three lines ---- *)

Definition three_lines a b c e f g := bracket a b c * bracket e f g - bracket a b e * bracket c f g.
(* The sine of the angle from ab to ce, times their lengths. *)
Definition skew a b c e := z (cross (minus b a) (minus e c)).

Lemma three_lines_from p a b c e f g : three_lines a b c e f g =
  - (bracket a b p * skew c e f g + bracket c e p * skew f g a b + bracket f g p * skew a b c e).
Proof. unfold three_lines, skew, bracket; coordinates; ring. Qed.

Lemma three_lines_rotate a b c e f g : three_lines a b c e f g = three_lines c e f g a b.
Proof. rewrite !(three_lines_from zero); ring. Qed.

Lemma parallel_iff a b c e : z a = 0 -> z b = 0 -> z c = 0 -> z e = 0 ->
  parallel a b c e <-> skew a b c e = 0.
Proof.
  intros A B C E; unfold parallel, skew; split; [now intros ->|].
  intros H; apply vector_eq; [| |exact H]; coordinates; rewrite A, B, C, E; ring.
Qed.

(* Where two lines cross, the third passes too. *)
Lemma lines_meet a b c e f g : on_plane [a; b; c; e; f; g] -> c <> e -> f <> g ->
  skew a b c e <> 0 -> three_lines a b c e f g = 0 -> concurrent a b c e f g.
Proof.
  rewrite !on_plane_cons; intros (A & B & C & E & F & G & _) ? ? crossing vanishes.
  set (p := along a b (bracket c e a / skew a b c e)).
  assert (first : on_line a b p) by now eexists.
  assert (second : bracket c e p = 0) by (unfold p, skew, bracket in *; coordinates; now field).
  assert (third : bracket f g p = 0).
  { rewrite (three_lines_from p), (on_line_bracket _ _ _ first), second in vanishes.
    apply (Rmult_eq_reg_r (skew a b c e)); lra. }
  assert (z p = 0) by (unfold p; coordinates; rewrite A, B; ring).
  exists p; auto using bracket_on_line.
Qed.

(* ---- The claim 2d5 ---- *)

(* Two hubs, 0 and 1, on three spokes are rigid exactly when this polynomial is not zero. *)
Theorem motif_2d5_brackets p1 p2 p3 p4 p5 p6 :
  rigid (motif 5 [(0, 2, p1); (1, 2, p2); (0, 3, p3); (1, 3, p4); (0, 4, p5); (1, 4, p6)]%N) <->
  bracket p1 p2 p3 * bracket p4 p5 p6 - bracket p1 p2 p4 * bracket p3 p5 p6 <> 0.
Proof. by_loops [[1; -2; 4; -3]; [3; -4; 6; -5]]%Z [2; 1; 3; 5]%nat. Qed.

(* That polynomial is zero exactly when one of the spokes' lines is undefined, or the three are
   concurrent, or they are parallel. *)
Theorem motif_2d5_condition p1 p2 p3 p4 p5 p6 : on_plane [p1; p2; p3; p4; p5; p6] ->
  bracket p1 p2 p3 * bracket p4 p5 p6 - bracket p1 p2 p4 * bracket p3 p5 p6 = 0 <->
  p1 = p2 \/ p3 = p4 \/ p5 = p6 \/ concurrent p1 p2 p3 p4 p5 p6 \/
  (parallel p1 p2 p3 p4 /\ parallel p3 p4 p5 p6 /\ parallel p5 p6 p1 p2).
Proof.
  rewrite !on_plane_cons; intros (? & ? & ? & ? & ? & ? & _).
  fold (three_lines p1 p2 p3 p4 p5 p6); rewrite !parallel_iff by assumption; split.
  - intros vanishes. destruct (same_or_distinct p1 p2); [auto|right].
    destruct (same_or_distinct p3 p4); [auto|right].
    destruct (same_or_distinct p5 p6); [auto|right].
    destruct (Req_dec (skew p1 p2 p3 p4) 0); [|left; apply lines_meet; now repeat constructor].
    rewrite three_lines_rotate in vanishes. destruct (Req_dec (skew p3 p4 p5 p6) 0).
    2: { destruct (lines_meet p3 p4 p5 p6 p1 p2) as [p ?]; try now repeat constructor.
         left; now exists p. }
    rewrite three_lines_rotate in vanishes. destruct (Req_dec (skew p5 p6 p1 p2) 0); [auto|].
    destruct (lines_meet p5 p6 p1 p2 p3 p4) as [p ?]; try now repeat constructor.
    left; now exists p.
  - intros [->|[->|[->|[(p & A & B & C)|(A & B & C)]]]].
    1-3: unfold three_lines, bracket; ring.
    + rewrite (three_lines_from p), !on_line_bracket by assumption; ring.
    + rewrite (three_lines_from zero), A, B, C; ring.
Qed.

(* So motif 2D5 is rigid exactly when the spokes' lines are defined, and are neither concurrent
   nor parallel. *)
Theorem motif_2d5 p1 p2 p3 p4 p5 p6 : on_plane [p1; p2; p3; p4; p5; p6] ->
  rigid (motif 5 [(0, 2, p1); (1, 2, p2); (0, 3, p3); (1, 3, p4); (0, 4, p5); (1, 4, p6)]%N) <->
  ~ (p1 = p2 \/ p3 = p4 \/ p5 = p6 \/ concurrent p1 p2 p3 p4 p5 p6 \/
     (parallel p1 p2 p3 p4 /\ parallel p3 p4 p5 p6 /\ parallel p5 p6 p1 p2)).
Proof. intros level; now rewrite motif_2d5_brackets, motif_2d5_condition. Qed.

(* ---- The claim order ---- *)

(* The step that RGC rests on. In any planar network, groups of bodies that are each mutually
   rigid, and are hinged at the pins of a rigid motif, make one mutually rigid group. *)
Theorem compression net groups pins : flat net = true ->
  Forall (mutually_rigid net) groups -> meet_at (hinged net) groups pins ->
  rigid (motif (N.of_nat (length groups)) pins) -> mutually_rigid net (concat groups).
Proof.
  intros is_flat each_rigid met is_rigid m moves; rewrite motif_rigid_iff in is_rigid.
  (* Each group moves by one twist. *)
  destruct (choose_for_each (fun group t => allowed net t /\
    forall i p, In i group -> holds net i p -> velocity (m i) p = velocity t p) [] groups)
    as [twists by_twists].
  { constructor; [exists rest; split; [apply allowed_rest|easy]|].
    revert each_rigid; apply Forall_impl; intros group H; exact (H m moves). }
  (* Those twists are a motion of the motif, and so are all the same. *)
  assert (same : forall a, (a < N.of_nat (length groups))%N -> twists (N.to_nat a) = twists O).
  { apply (is_rigid (fun a => twists (N.to_nat a))); split.
    - intros a _; now apply by_twists.
    - intros a b p d (i & j & I & J & ? & ? & joined)%met.
      rewrite <- (proj2 (by_twists _) i p I), <- (proj2 (by_twists _) j p J) by assumption.
      apply moves, joined. }
  exists (twists O); split; [apply by_twists|].
  intros i p (group & (a & inside & <-)%(In_nth _ _ []) & member)%in_concat held.
  rewrite <- (same (N.of_nat a)), Nnat.Nat2N.id by lia. now apply by_twists.
Qed.

(* The same for rods and fibres that are drawn in the plane, where it is enough that each pin lies
   on a fibre of each of its two groups. *)
Theorem compression_of_fibres points groups pins : let drawn := in_plane points in
  Forall (mutually_rigid (touching drawn)) groups ->
  meet_at (fun i j p => on_fibre drawn i p /\ on_fibre drawn j p) groups pins ->
  rigid (motif (N.of_nat (length groups)) pins) -> mutually_rigid (touching drawn) (concat groups).
Proof.
  intros drawn each_rigid met; apply compression; try easy.
  intros a b p (i & j & ? & ? & ? & ?)%met; now exists i, j.
Qed.
