(* Small networks, by direct proof, to show that each definition can hold and can fail. *)
From RGC Require Export Drawn.

Ltac each_fibre H := apply fibre_is_listed in H; vm_compute in H; repeat destruct H as [<-|H];
  [..|destruct H].
Ltac holds_along := apply along_fibre; numbers_only; repeat split; intros; lra.

(* ---- A triangle ---- *)

(* The third rod ends on the middles of the other two. *)
Definition triangle := in_plane [[(0, 0); (2, 0)]; [(0, 0); (0, 2)]; [(1, 0); (0, 1)]]%Q.

(* The three pairs of its rods. *)
Definition its_pairs := [(0, 1); (0, 2); (1, 2)]%N.

Lemma triangle_corners :
  (on_fibre triangle 0 zero /\ on_fibre triangle 1 zero) /\
  (on_fibre triangle 0 (Vector 1 0 0) /\ on_fibre triangle 2 (Vector 1 0 0)) /\
  (on_fibre triangle 1 (Vector 0 1 0) /\ on_fibre triangle 2 (Vector 0 1 0)).
Proof.
  repeat split;
    [at_share 0|at_share 0|at_share (1 / 2)|at_share 0|at_share (1 / 2)|at_share 1].
Qed.

Lemma triangle_bodies joints i :
  present (Network true (on_fibre triangle) joints) i <-> In i [0; 1; 2]%N.
Proof.
  split; [now intros [p ?%fibre_is_listed]|]. pose proof triangle_corners.
  intros [<-|[<-|[<-|[]]]]; [exists zero|exists zero|exists (Vector 1 0 0)]; cbn [holds]; tauto.
Qed.

(* This goes by the step of compression, and so shows that its hypotheses can be met. *)
Lemma hinged_triangle net : flat net = true -> hinged net 0 2 (Vector 1 0 0) ->
  hinged net 0 1 zero -> hinged net 1 2 (Vector 0 1 0) -> mutually_rigid net [0; 1; 2]%N.
Proof.
  intros is_flat ? ? ?; apply (compression net [[0]; [1]; [2]]%N
    [(0, 2, Vector 1 0 0); (0, 1, zero); (1, 2, Vector 0 1 0)]%N is_flat).
  - repeat constructor; apply one_body_is_rigid.
  - intros a b p [[= <- <- <-]|[[= <- <- <-]|[[= <- <- <-]|[]]]]; eexists _, _;
      (split; [left; reflexivity|split; [left; reflexivity|assumption]]).
  - apply motif_2d3_bracket; numbers_only; lra.
Qed.

(* The three rods of a triangle are mutually rigid. *)
Theorem triangle_is_mutually_rigid : mutually_rigid (touching triangle) [0; 1; 2]%N.
Proof.
  pose proof triangle_corners.
  apply hinged_triangle; [reflexivity|..]; unfold hinged; cbn [holds joint touching]; tauto.
Qed.

(* A triangle is rigid. *)
Theorem triangle_is_rigid : rigid (touching triangle).
Proof.
  apply (rigid_iff_mutually_rigid _ [0; 1; 2]%N), triangle_is_mutually_rigid.
  intros i; apply triangle_bodies.
Qed.

(* A triangle has 0 floppy modes, and not 1. *)
Theorem triangle_has_no_mode :
  floppy_modes (touching triangle) 0 /\ ~ floppy_modes (touching triangle) 1.
Proof.
  split; [apply rigid_iff_no_modes|intros one; apply (floppy_is_not_rigid _ _ one)];
    apply triangle_is_rigid.
Qed.

(* A triangle is one component. *)
Theorem triangle_is_one_component : components (touching triangle) [[0; 1; 2]%N].
Proof.
  split; [|split].
  - constructor; [|constructor]. repeat split; [easy| | |apply triangle_is_mutually_rigid|].
    + repeat constructor; cbn; lia.
    + apply Forall_forall; intros i; apply triangle_bodies.
    + now intros i ?%triangle_bodies.
  - repeat constructor.
  - intros i j ?%triangle_bodies ?%triangle_bodies _; eexists; split; [now left|easy].
Qed.

(* Two of its rods are not a component, as the third can be added. *)
Theorem part_of_triangle_is_no_component : ~ component (touching triangle) [1; 2]%N.
Proof.
  intros (_ & _ & _ & _ & maximal).
  enough (In 0 [1; 2])%N by (cbn in *; lia).
  apply maximal, triangle_is_mutually_rigid. apply triangle_bodies; now left.
Qed.

(* The hypotheses of Lemma 1 can be met: they hold for the first rod of a triangle. *)
Theorem lemma1_applies c : ~ held_only_at (touching triangle) 0 c.
Proof. apply (lemma1 _ 0%N 1%N); [easy|apply triangle_is_rigid|easy|is_rod..]. Qed.

(* As members of a truss the same rods are not rigid, as the third shares no vertex. *)
Theorem triangle_of_members_is_not_rigid : ~ rigid (members triangle).
Proof.
  intros is_rigid; apply (lemma1 (members triangle) 0%N 1%N zero); try easy; try is_rod.
  assert (shared : forall j p, j <> 0%N -> In p (vertices triangle 0) ->
    In p (vertices triangle j) -> p = zero).
  { intros j p other [<-|[<-|[]]]; [intros _; same_point|]. unfold vertices.
    destruct (N.to_nat j) as [|[|[|[|]]]] eqn:?; [lia| | |easy..];
      intros [E|[E|[]]]; exfalso; revert E; distinct_points. }
  intros j p d other [[]|[]]; eauto.
Qed.

(* With only its three pairs joined, the triangle is still rigid. *)
Theorem triangle_on_its_pairs_is_rigid : rigid (only its_pairs (touching triangle)).
Proof.
  apply (rigid_iff_mutually_rigid _ [0; 1; 2]%N); [intros i; apply triangle_bodies|].
  pose proof triangle_corners. apply hinged_triangle; [reflexivity|..];
    unfold hinged; cbn [holds joint touching only its_pairs In]; intuition.
Qed.

(* With one of its pairs left out, it is not. *)
Theorem triangle_on_two_pairs_is_not_rigid : ~ rigid (only [(0, 1); (1, 2)]%N (touching triangle)).
Proof.
  intros is_rigid; apply (lemma1 _ 0%N 1%N zero) in is_rigid; try easy; try is_rod.
  assert (Y : forall p, on_fibre triangle 0 p -> y p = 0 /\ z p = 0) by holds_along.
  assert (X : forall p, on_fibre triangle 1 p -> x p = 0) by holds_along.
  apply is_rigid; intros j p d _ joined.
  assert (j = 1%N) as -> by (destruct joined as [[L _]|[L _]]; cbn in L; intuition congruence).
  destruct joined as [(_ & []%Y & ?%X)|(_ & ?%X & []%Y)]; now apply vector_eq.
Qed.

(* Each pair of the triangle's rods is joined. *)
Theorem triangle_is_all_joined : all_joined its_pairs (touching triangle).
Proof.
  destruct triangle_corners as (A & B & C).
  intros i j [[= <- <-]|[[= <- <-]|[[= <- <-]|[]]]]; eexists _, zero; left;
    [exact A|exact B|exact C].
Qed.

(* Two rods that do not meet are not joined. *)
Theorem rods_apart_are_not_joined :
  ~ all_joined [(0, 1)]%N (touching (in_plane [[(0, 0); (1, 0)]; [(2, 0); (3, 0)]]%Q)).
Proof.
  set (drawn := in_plane _).
  assert (L : forall p, on_fibre drawn 0 p -> x p <= 1) by holds_along.
  assert (G : forall p, on_fibre drawn 1 p -> 2 <= x p) by holds_along.
  intros joined; destruct (joined _ _ (in_eq _ _)) as (p & _ & [[?%L ?%G]|[?%G ?%L]]); lra.
Qed.

(* ---- A cross ---- *)

(* Two rods that cross at their middles. *)
Definition a_cross := in_plane [[(-1, 0); (1, 0)]; [(0, -1); (0, 1)]]%Q.

Lemma cross_centre : on_fibre a_cross 0 zero /\ on_fibre a_cross 1 zero.
Proof. split; at_share (1 / 2). Qed.

Lemma cross_bodies i : present (touching a_cross) i <-> i = 0%N \/ i = 1%N.
Proof.
  split; [intros [p H]; each_fibre H; auto|]. intros [->| ->]; exists zero; apply cross_centre.
Qed.

Lemma cross_has_one_hinge : held_only_at (touching a_cross) 1 zero.
Proof.
  assert (Y : forall p, on_fibre a_cross 0 p -> y p = 0 /\ z p = 0) by holds_along.
  assert (X : forall p, on_fibre a_cross 1 p -> x p = 0) by holds_along.
  intros j p d other joined.
  assert (on_fibre a_cross 1 p /\ on_fibre a_cross j p) as [?%X H].
  { now destruct joined as [[]|[]]. }
  assert (j = 0%N) as -> by now each_fibre H.
  apply Y in H; now apply vector_eq.
Qed.

Lemma cross_bends (chosen : N -> Prop) : chosen 0%N -> chosen 1%N ->
  ~ as_one (touching a_cross) chosen (fun k => velocity (one_turns 1 zero k)).
Proof.
  intros; apply (one_turns_bends _ _ 1%N 0%N); try easy; [is_rod..|apply cross_has_one_hinge].
Qed.

Lemma cross_is_loose group :
  In 0%N group -> In 1%N group -> ~ mutually_rigid (touching a_cross) group.
Proof.
  intros ? ? H; apply (cross_bends (fun i => In i group)), H, one_turns_moves, cross_has_one_hinge;
    assumption.
Qed.

(* The two rods of a cross are not mutually rigid. *)
Theorem cross_is_not_mutually_rigid : ~ mutually_rigid (touching a_cross) [0; 1]%N.
Proof. apply cross_is_loose; cbn; auto. Qed.

(* A cross has 1 floppy mode. *)
Theorem cross_has_one_mode : floppy_modes (touching a_cross) 1.
Proof.
  apply (one_floppy_mode _ (one_turns 1 zero)).
  - apply one_turns_moves, cross_has_one_hinge.
  - now apply cross_bends.
  - intros m moves; exists (rate (m 1%N) - rate (m 0%N)), (m 0%N); split; [apply moves|].
    pose proof (ball_joint _ m 0%N 1%N zero moves (fun _ => cross_centre)) as hinge.
    destruct moves as [level _].
    destruct (level 0%N eq_refl) as (Z0 & X0 & Y0), (level 1%N eq_refl) as (Z1 & X1 & Y1).
    intros i p _ H; each_fibre H; apply vector_eq; revert hinge; numbers_only;
      rewrite ?X0, ?Y0, ?X1, ?Y1; lra.
Qed.

(* A cross is not rigid, and has neither 0 floppy modes nor 2. *)
Theorem cross_is_not_rigid : ~ rigid (touching a_cross) /\
  ~ floppy_modes (touching a_cross) 0 /\ ~ floppy_modes (touching a_cross) 2.
Proof.
  split; [apply (floppy_is_not_rigid _ _ cross_has_one_mode)|].
  split; now intros ?%(floppy_modes_unique _ _ _ cross_has_one_mode).
Qed.

(* Each rod of a cross is a component. *)
Theorem cross_has_two_components : components (touching a_cross) [[0]; [1]]%N.
Proof.
  assert (alone : forall i, present (touching a_cross) i -> component (touching a_cross) [i]).
  { intros i here; repeat split; [easy|now repeat constructor|auto|apply one_body_is_rigid|].
    apply cross_bodies in here as [->| ->]; intros j [->| ->]%cross_bodies together;
      try (now left); apply cross_is_loose in together; cbn; tauto. }
  split; [|split].
  - repeat (constructor; [apply alone, cross_bodies; auto|]); constructor.
  - repeat constructor. intros inside; now destruct (inside 0%N (in_eq _ _)).
  - intros i j [->| ->]%cross_bodies [->| ->]%cross_bodies together.
    + exists [0%N]; cbn; auto.
    + apply cross_is_loose in together; cbn; tauto.
    + apply cross_is_loose in together; cbn; tauto.
    + exists [1%N]; cbn; auto.
Qed.

(* A list of its components is wrong if it merges two, omits one, repeats one or invents one. *)
Theorem wrong_components_of_cross : Forall (fun groups => ~ components (touching a_cross) groups)
  [[[0; 1]]; [[0]]; [[0]; [0]; [1]]; [[2]; [0]; [1]]]%N.
Proof.
  repeat constructor; intros (each & once & complete).
  - apply cross_is_not_mutually_rigid, (Forall_inv each).
  - destruct (complete 1%N 1%N) as (group & [<-|[]] & [|] & _); try easy;
      try (apply cross_bodies; auto).
    intros m [level _]; exists (m 1%N); split; [easy|now intros i p [<-|[<-|[]]]].
  - inversion_clear once as [|? ? different]; apply (Forall_inv different), incl_refl.
  - destruct (Forall_inv each) as (_ & _ & [|]%Forall_inv%cross_bodies & _); easy.
Qed.

(* ---- In space ---- *)

(* Three rods, end to end. *)
Definition space_triangle :=
  in_space [[(0, 0, 0); (1, 0, 0)]; [(0, 0, 0); (0, 1, 0)]; [(1, 0, 0); (0, 1, 0)]]%Q.

(* In space, a rod of a triangle can spin about its axis while the others rest. *)
Theorem rod_can_spin : motion (touching space_triangle)
  (fun i => Twist zero (if (i =? 0)%N then Vector 1 0 0 else zero)).
Proof.
  assert (A : forall p, on_fibre space_triangle 0 p -> y p = 0 /\ z p = 0) by holds_along.
  split; [easy|]. intros i j p d [I J]; f_equal.
  destruct (N.eqb_spec i 0) as [->|], (N.eqb_spec j 0) as [->|]; try easy.
  - apply A in I; same_point.
  - apply A in J; same_point.
Qed.

(* That spin does not count: the triangle is rigid. *)
Theorem space_triangle_is_rigid : rigid (touching space_triangle).
Proof.
  intros m moves.
  assert (A := ball_joint _ m 0%N 1%N zero moves ltac:(split; at_share 0)).
  assert (B := ball_joint _ m 0%N 2%N (Vector 1 0 0) moves ltac:(split; [at_share 1|at_share 0])).
  assert (C := ball_joint _ m 1%N 2%N (Vector 0 1 0) moves ltac:(split; at_share 1)).
  apply (as_one_by_ends _ _ m
    (Twist (shift (m 0%N)) (Vector (x (spin (m 1%N))) (y (spin (m 0%N))) (z (spin (m 0%N))))));
    [easy|].
  revert A B C; numbers_only; intros; repeat split; f_equal; lra.
Qed.

(* The same turn of a bent fibre does count: two of them, joined at their ends, are not rigid. *)
Theorem bent_fibres_flap : ~ rigid (touching
  (in_space [[(0, 0, 0); (1, 1, 0); (2, 0, 0)]; [(0, 0, 0); (1, 0, 1); (2, 0, 0)]]%Q)).
Proof.
  set (drawn := in_space _). intros is_rigid.
  assert (Z : forall p, on_fibre drawn 0 p -> z p = 0) by holds_along.
  assert (Y : forall p, on_fibre drawn 1 p -> y p = 0) by holds_along.
  set (m i := Twist zero (if (i =? 0)%N then Vector 1 0 0 else zero)).
  assert (moves : motion (touching drawn) m).
  { split; [easy|]. intros i j p d [I J]; f_equal.
    pose proof I as I'; pose proof J as J'; each_fibre I'; each_fibre J'; try easy.
    - apply Z in I; apply Y in J; same_point.
    - apply Y in I; apply Z in J; same_point. }
  generalize (rigid_keeps_distances _ m 0%N 1%N (Vector 1 1 0) (Vector 1 0 1) is_rigid moves
    ltac:(at_share 1) ltac:(at_share 1)).
  numbers_only; lra.
Qed.

(* ---- Thick rods ---- *)

(* Two rods at right angles, one above the other. *)
Definition thick_cross (diameter : Q) :=
  thick_rods [((-1, 0, 0), (1, 0, 0), diameter); ((0, -1, 1), (0, 1, 1), diameter)]%Q.

(* Two crossed rods, with axes 1 apart, touch if their diameter is 1. *)
Theorem thick_rods_touch : all_joined [(0, 1)]%N (thick_cross 1).
Proof.
  intros i j [[= <- <-]|[]]; eexists _, _; left; split; [easy|].
  eexists _, _, _, _; split; [reflexivity|split; [reflexivity|split]].
  - eexists _, _; repeat split; [exists (1 / 2); split; [lra|reflexivity]..|numbers_only; lra].
  - left; split; [distinct_points|]. exists (1 / 2), (1 / 2).
    repeat split; [numbers_only; lra..|left; reflexivity].
Qed.

(* They do not touch if it is 99/100. *)
Theorem thinner_rods_do_not_touch : ~ all_joined [(0, 1)]%N (thick_cross (99 # 100)).
Proof.
  intros joined; destruct (joined _ _ (in_eq _ _)) as (p & d & [[_ H]|[? _]]); [|easy].
  destruct H as (a & b & c & e & [= <- <-] & [= <- <-] & near & _).
  destruct near as (? & ? & (s & _ & ->) & (t & _ & ->) & near); revert near; numbers_only.
  generalize (Rle_0_sqr (2 * s - 1)), (Rle_0_sqr (2 * t - 1)); unfold Rsqr; lra.
Qed.

(* Where they touch, they are not rigid: one turns about their common perpendicular. *)
Theorem thick_cross_is_not_rigid : ~ rigid (thick_cross 1).
Proof.
  intros is_rigid. assert (moves : motion (thick_cross 1) (one_turns 1 zero)).
  { split; [easy|]. intros i j p d (order & a & b & c & e & I & J & _ & joined).
    assert (i = 0 /\ j = 1)%N as [-> ->].
    { unfold vertices in J; destruct (N.to_nat j) as [|[|[|]]] eqn:?; try easy; lia. }
    injection I as <- <-; injection J as <- <-.
    enough (x p = 0 /\ y p = 0) as [X Y] by (f_equal; same_point).
    destruct joined as [(_ & s & t & S & T & at_p)|[[E _]|[(s & _ & ->) (t & _ & E)]]].
    - destruct at_p as [[= <- _]|[[= <- _]|[[= <- _]|[]]]]; revert S T; numbers_only; lra.
    - exfalso; revert E; distinct_points.
    - exfalso; revert E; distinct_points. }
  generalize (rigid_keeps_distances _ _ 0%N 1%N (Vector 1 0 0) (Vector 0 1 1) is_rigid moves
    ltac:(at_share 1) ltac:(at_share 1)).
  numbers_only; lra.
Qed.

(* Two thick rods whose axes share a stretch are rigid. *)
Theorem overlapping_thick_rods_are_rigid :
  rigid (thick_rods [((0, 0, 0), (2, 0, 0), 1); ((1, 0, 0), (3, 0, 0), 1)]%Q).
Proof.
  set (net := thick_rods _). intros m moves.
  assert (shared : forall r, 1 <= r <= 2 -> forall d, joint net 0 1 (Vector r 0 0) d).
  { intros r range d; split; [easy|].
    eexists _, _, _, _; split; [reflexivity|split; [reflexivity|split]].
    - exists (Vector r 0 0), (Vector r 0 0); repeat split; [| |numbers_only; lra].
      + exists (r / 2); split; [lra|same_point].
      + exists ((r - 1) / 2); split; [lra|same_point].
    - right; right; split; [exists (r / 2)|exists ((r - 1) / 2)]; (split; [lra|same_point]). }
  assert (A := ball_joint _ m _ _ _ moves (shared 1 ltac:(lra))).
  assert (B := ball_joint _ m _ _ _ moves (shared 2 ltac:(lra))).
  apply (as_one_by_ends (in_space _) _ m (m 0%N)); [easy|].
  revert A B; numbers_only; intros; repeat split; f_equal; lra.
Qed.
