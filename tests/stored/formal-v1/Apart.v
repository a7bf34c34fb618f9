(* Bodies that are not mutually rigid.

   One exact motion shows it for all of them. The checker knows only its residues, which is
   enough: numbers that differ modulo m are different. *)
From RGC Require Export Bounds.
Local Open Scope Z_scope.

Definition zwork (b : bar) (shift spin : zvector) := zdot (force b) shift + zdot (moment b) spin.

(* Any three bars give a true test below. These have no pattern that a lattice would share. *)
Definition lens := (Bar (ZVector 1 0 0) (ZVector 211 499 857),
  Bar (ZVector 0 1 0) (ZVector 653 127 331), Bar (ZVector 0 0 1) (ZVector 431 769 97)).
Definition through_lens (f : bar -> Z) := let '(a, b, c) := lens in ZVector (f a) (f b) (f c).

Section Apart.
  Variables (sc : scene) (modulus : Z) (residue : Z -> Z).

  Definition felt (v : positive -> Z) (a : member) b := zvalue v (twist_row (home a) b).

  (* ---- The full test: no twist gives all corners of these bodies their velocities ---- *)

  Definition apart_rows v (some : list member) :=
    map (twist_row 0) (steadying sc (flat_map (fun a => corners (the_body a)) some)) ++
    flat_map (fun a => map (fun b => twist_row 0 b ++ [(extra 0, - felt v a b)])
      (corner_bars (the_body a))) some.

  Definition apart v some := determines modulus (fun u => u) (apart_rows v some)
    (flat_map unknowns_of [0%N] ++ map extra [0%N]).

  (* ---- A quick test for two bodies, from a few numbers that are computed once for each ----

     In the plane, mutually rigid bodies have the same twist. In space, the twists that move a
     body's first segment as it moves form a line; for mutually rigid bodies the lines meet. The
     lens shows each as a line in three dimensions, with two slopes and two offsets. *)

  Definition signature v (a : member) : list Z :=
    match corners (the_body a) with
    | c :: e :: _ =>
        if in_the_plane sc
        then if zz c =? zz e then map (fun b => residue (felt v a b)) all_six else [] else
        let way := through_lens (fun b => zwork b (zcross c (zminus e c)) (zminus e c)) in
        let step := ztimes (inverse_mod modulus (residue (zz way))) way in
        let start := through_lens (felt v a) in
        if residue (zz step) =? 1
        then map residue [zx step; zy step; zx start - zz start * zx step;
          zy start - zz start * zy step]
        else []
    | _ => [] end.

  Fixpoint differ (s t : list Z) := match s, t with
    | a :: s, b :: t => if a =? b then differ s t else true
    | _, _ => false end.

  Definition plainly_apart (s t : list Z) := if in_the_plane sc then differ s t else
    match s, t with
    | [s1; s2; o1; o2], [t1; t2; p1; p2] =>
        negb (residue ((o1 - p1) * (s2 - t2) - (o2 - p2) * (s1 - t1)) =? 0)
    | _, _ => false end.

  Variables (net : network) (v exact : positive -> Z).
  Hypothesis picture : pictures sc net.
  Hypothesis large : 1 < modulus.
  Hypothesis residue_spec : forall a, residue a = a mod modulus.
  Hypothesis lifted : forall u, congruent modulus (exact u) (v u).

  Let twist_of a := twist_in sc (fun u => IZR (exact u)) (home a).

  (* In the exact motion, the body moves as the twist t would move it. *)
  Definition follows t a := In (the_body a) (bodies sc) /\ allowed net (twist_of a) /\
    agree_on sc (the_body a) (twist_of a) t.

  Lemma felt_exact a b : IZR (felt exact a b) = work (scale sc) b (twist_of a).
  Proof. unfold felt; now rewrite <- value_integers, (value_twist_row sc). Qed.

  Lemma felt_congruent a b : congruent modulus (felt v a b) (felt exact a b).
  Proof. apply zvalue_congruent; intros; now symmetry. Qed.

  Lemma residue_is_congruent a : congruent modulus (residue a) a.
  Proof. rewrite residue_spec; apply mod_congruent. Qed.

  Theorem apart_sound some t : apart v some = true -> allowed net t -> ~ Forall (follows t) some.
  Proof.
    intros full permitted all; rewrite Forall_forall in all.
    destruct (steadied_spec sc _ picture (flat_map (fun a =>
      corners (the_body a)) some) t permitted)
      as (_ & same & steady).
    set (s := steadied _ _ _) in *.
    (* The twist s, with the extra unknown at 1, would solve rows that have only the solution 0. *)
    destruct (at_rest sc _ _ _ (apart_rows exact some) _ _ (alone s)
      (fun q => if (q =? 0)%N then 1%R else 0%R) large full) as [_ zero].
    - apply Forall2_app; [apply alike_itself|]. clear - lifted.
      induction some as [|a some IH]; [constructor|]. apply Forall2_app; [|exact IH].
      induction (corner_bars _) as [|b bars]; constructor; [|assumption].
      intros w. rewrite !zvalue_app; cbn [zvalue]. now rewrite felt_congruent.
    - apply solution_app; split; [apply (solution_bars sc); now rewrite twist_in_assignment|].
      apply solution_flat_map; intros a inside. apply solution_map; intros b bar.
      rewrite value_app, (value_twist_row sc), twist_in_assignment; cbn [value].
      rewrite extra_in_assignment, opp_IZR, felt_exact; cbn [alone N.eqb].
      rewrite (proj1 (corner_bars_fix sc (the_body a) (twist_of a) s)); [ring| |assumption].
      intros c ?. rewrite same by (apply in_flat_map; eauto). now apply all.
    - apply alone_elsewhere.
    - intros [|]; cbn; auto.
    - specialize (zero 0%N); cbn in zero; lra.
  Qed.

  Lemma follows_but_for_a_turn t a : follows t a -> exists c e more k,
    corners (the_body a) = c :: e :: more /\ c <> e /\
    twist_of a = twist_plus t (twist_times k (turn (point (scale sc) c) (point (scale sc) e))).
  Proof.
    intros (body & _ & agree).
    destruct (two_corners _ _ picture _ body) as (c & e & more & E & distinct).
    destruct (agree_at_two_points (twist_of a) t (point (scale sc) c) (point (scale sc) e))
      as [k ?].
    - now intros ?%point_injective.
    - apply agree; rewrite E; cbn; auto.
    - apply agree; rewrite E; cbn; auto.
    - now exists c, e, more, k.
  Qed.

  Lemma plane_signature t a : in_the_plane sc = true -> allowed net t -> follows t a ->
    signature v a = [] \/ twist_of a = t /\ signature v a = map (fun b =>
      residue (felt v a b)) all_six.
  Proof.
    intros plane permitted following. pose proof following as (_ & own & _).
    destruct (follows_but_for_a_turn _ _ following) as (c & e & more & k & E & distinct & turned).
    unfold signature; rewrite E, plane.
    destruct (Z.eqb_spec (zz c) (zz e)) as [level|]; [right|auto].
    split; [|reflexivity]. rewrite <- (same_plane _ _ picture) in plane.
    destruct (own plane) as (_ & X & Y), (permitted plane) as (_ & X' & Y'). rewrite turned in *.
    destruct (Req_dec k 0) as [->|nonzero]; [apply twist_eq; vector_ring|].
    destruct distinct; apply (point_injective sc).
    assert (z (point (scale sc) c) = z (point (scale sc) e)) by (cbn; now rewrite level).
    revert X Y; generalize dependent (point (scale sc) c); generalize (point (scale sc) e).
    intros; apply vector_eq; coordinates; apply (Rmult_eq_reg_l k); nra.
  Qed.

  Definition seen (t : twist) := let '(a, b, c) := lens in
    Vector (work (scale sc) a t) (work (scale sc) b t) (work (scale sc) c t).

  Lemma space_signature t a s1 s2 o1 o2 : in_the_plane sc = false -> follows t a ->
    signature v a = [s1; s2; o1; o2] -> exists start way k inverse,
    real start = plus (seen t) (times k (real way)) /\
    congruent modulus (inverse * zz way) 1 /\
    congruent modulus s1 (inverse * zx way) /\ congruent modulus s2 (inverse * zy way) /\
    congruent modulus o1 (zx start - zz start * (inverse * zx way)) /\
    congruent modulus o2 (zy start - zz start * (inverse * zy way)).
  Proof.
    intros space (c & e & more & k & E & _ & turned)%follows_but_for_a_turn.
    unfold signature; rewrite E, space. set (way := through_lens _).
    set (inverse := inverse_mod _ _).
    cbn [ztimes zx zy zz map].
    destruct (Z.eqb_spec (residue (inverse * zz way)) 1) as [one|]; [|easy]. intros same.
    exists (through_lens (felt exact a)), way, (k / IZR (Zpos (scale sc)))%R, inverse.
    clearbody inverse. revert one same; subst way; unfold seen, through_lens.
    destruct lens as [[b1 b2] b3]; cbn [zx zy zz]. intros one [= <- <- <- <-].
    rewrite <- one, !residue_is_congruent, !felt_congruent. split; [|easy].
    pose proof (scale_positive (scale sc)).
    unfold real; cbn [zx zy zz]; rewrite !felt_exact, turned, !work_linear.
    unfold zwork; autorewrite with to_real. unfold work, point.
    apply vector_eq; coordinates; field; lra.
  Qed.

  Theorem plainly_apart_sound t a b : allowed net t -> follows t a -> follows t b ->
    plainly_apart (signature v a) (signature v b) = false.
  Proof.
    intros permitted A B; unfold plainly_apart. destruct (in_the_plane sc) eqn:plane.
    - destruct (plane_signature t a) as [->|[same_a ->]]; try easy.
      destruct (plane_signature t b) as [->|[same_b ->]]; try easy.
      induction all_six as [|bar bars IH]; [reflexivity|]. cbn [map differ].
      replace (residue (felt v b bar)) with (residue (felt v a bar)); [now rewrite Z.eqb_refl|].
      rewrite !residue_spec. change (congruent modulus (felt v a bar) (felt v b bar)).
      rewrite !felt_congruent. apply equal_congruent, eq_IZR.
      now rewrite !felt_exact, same_a, same_b.
    - destruct (signature v a) as [|s1 [|s2 [|o1 [|o2 [|]]]]] eqn:SA; try reflexivity.
      destruct (signature v b) as [|t1 [|t2 [|p1 [|p2 [|]]]]] eqn:SB; try reflexivity.
      apply (space_signature t) in SA as (p & u & k & i & line & U & S1 & S2 & O1 & O2); try easy.
      apply (space_signature t) in SB as (q & w & l & j & line' & W & T1 & T2 & P1 & P2); try easy.
      (* Both lines pass through the point where t is seen, so they are coplanar. *)
      assert (coplanar : zdot (zminus p q) (zcross (ztimes i u) (ztimes j w)) = 0).
      { apply eq_IZR; autorewrite with to_real; rewrite line, line'.
        generalize (seen t); intros; coordinates; ring. }
      apply negb_false_iff, Z.eqb_eq; rewrite residue_spec, <- (Zmod_0_l modulus).
      change (congruent modulus ((o1 - p1) * (s2 - t2) - (o2 - p2) * (s1 - t1)) 0).
      rewrite <- coplanar; unfold zdot; cbn [zminus zcross ztimes zx zy zz].
      rewrite U, W, S1, S2, O1, O2, T1, T2, P1, P2. congruent_ring.
  Qed.
End Apart.
