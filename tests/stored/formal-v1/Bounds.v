(* The three systems of rows that give Modes.v its hypotheses: the frame, and the two bounds. *)
From RGC Require Export Stresses Modes.
Local Open Scope R_scope.

(* A body, with the numbers of the groups that it is in. It takes the twist of the first. *)
Record member := Member { the_body : body; its_groups : list N }.
Definition mem (n : N) := existsb (N.eqb n).
Definition groups_with (groups : list (list N)) i :=
  map fst (filter (fun e => mem i (snd e)) (numbered_from 0 groups)).
Definition members_of sc groups :=
  map (fun a => Member a (groups_with groups (number a))) (bodies sc).
Definition home (a : member) := hd 0%N (its_groups a).
Definition share (a b : member) := existsb (fun g => mem g (its_groups b)) (its_groups a).
Definition before (a b : body) := (number a <? number b)%N.

Lemma mem_in n l : mem n l = true <-> In n l.
Proof.
  unfold mem; rewrite existsb_exists. setoid_rewrite N.eqb_eq.
  split; [now intros (? & ? & ->)|eauto].
Qed.

Lemma in_groups_with groups i g group : In (g, group) (numbered_from 0 groups) ->
  In g (groups_with groups i) <-> In i group.
Proof.
  intros listed; unfold groups_with; rewrite in_map_iff, <- (mem_in i). split.
  - intros ([? other] & [= ->] & [also ?]%filter_In).
    apply numbered_found in listed, also. cbn in *; congruence.
  - intros; exists (g, group); now rewrite filter_In.
Qed.

Lemma share_spec a b : share a b = true <-> exists g, In g (its_groups a) /\ In g (its_groups b).
Proof. unfold share; rewrite existsb_exists. now setoid_rewrite mem_in. Qed.

Section Bounds.
  Variables (sc : scene) (modulus : Z).

  (* ---- The frame, on one twist ---- *)

  Definition frame_holds (frame : list probe) :=
    independent modulus (fun u => u)
      (map (twist_row 0) (out_of_plane sc) ++ probe_rows (fun _ => 0%N) frame) (extras_of frame) &&
    determines modulus (fun u => u)
      (map (twist_row 0) (steadying sc (flat_map corners (bodies sc)) ++ map probe_bar frame))
      (flat_map unknowns_of [0%N] ++ map extra []).

  (* ---- At most so many modes: a twist for each body, and any true contacts ---- *)

  Definition contact_rows (pairs : list (N * N)) : list row :=
    let find := item (bodies sc) in
    flat_map (fun '(i, j) => match find i, find j with
      | Some a, Some b => if before a b then match contact sc a b with
          | Some bars => map (tie (number a) (number b)) bars | None => [] end else []
      | _, _ => [] end) pairs.

  Definition probes_stop_all probes pairs (chosen pivots : list N) :=
    let rows := map (fun pr =>
      twist_row (number (probed pr)) (probe_bar pr)) probes ++ contact_rows pairs in
    determines modulus (rank_by pivots)
      (flat_map (fun a => map (twist_row (number a)) (steadying sc (corners a))) (bodies sc) ++
       picked (item rows) chosen)
      (flat_map unknowns_of (map number (bodies sc)) ++ map extra []).

  (* ---- At least so many: a twist for each group, and every pair in different ones ---- *)

  Variable groups : list (list N).

  (* In space, a straight rod can be a hinge between groups. *)
  Definition hinge_rows (a : member) :=
    flat_map (fun g => map (tie (home a) g) (corner_bars (the_body a))) (tl (its_groups a)).

  (* Where a contact cannot be decided, a weld is surely enough. *)
  Definition pair_rows (a b : member) :=
    if before (the_body a) (the_body b) then if share a b then [] else
      map (tie (home a) (home b))
        match contact sc (the_body a) (the_body b) with Some bars => bars | None => all_six end
    else [].

  Definition group_rows (all : list member) probes :=
    probe_rows (fun a => hd 0%N (groups_with groups (number a))) probes ++
    flat_map hinge_rows all ++ flat_map (fun a => flat_map (pair_rows a) all) all.

  Definition with_planes (rows : list row) (chosen : list N) :=
    flat_map (fun e => map (twist_row (fst e)) (out_of_plane sc)) (numbered_from 0 groups) ++
    picked (item rows) chosen.

  Definition motion_of (g : positive -> R) i :=
    match groups_with groups i with first :: _ => twist_in sc g first | [] => rest end.

  Variable net : network.
  Hypothesis picture : pictures sc net.
  Hypothesis large : (1 < modulus)%Z.

  Definition alone (t : twist) (i : N) := if (i =? 0)%N then t else rest.

  Lemma alone_elsewhere t i : In i [0%N] \/ alone t i = rest.
  Proof. destruct i; cbn; auto. Qed.

  Lemma frame_fits frame : frame_holds frame = true -> forall m, exists t, allowed net t /\
    map (reading sc (fun _ => t)) frame = map (reading sc m) frame.
  Proof.
    intros [free_extras _]%andb_true_iff m.
    destruct (any_readings sc _ _ _ (fun _ => 0%N) _ large free_extras)
      with (targets := map (reading sc m) frame) as (g & [planar _]%solution_app & read).
    - now intros g []%solution_app.
    - apply map_length.
    - exists (twist_in sc g 0); split; [|exact read].
      now apply (out_of_plane_allowed sc _ picture), solution_bars.
  Qed.

  Lemma frame_fixes frame :
    frame_holds frame = true -> (forall pr, In pr frame -> on_a_corner sc pr) ->
    forall t, allowed net t -> (forall pr, In pr frame -> reading sc (fun _ => t) pr = 0) ->
    look_alike net (fun _ => t) (fun _ => rest).
  Proof.
    intros [_ full]%andb_true_iff real t permitted unread.
    destruct (steadied_spec sc _ picture (flat_map corners (bodies sc)) t permitted)
      as (_ & same & steady).
    set (s := steadied _ _ _) in *.
    assert (unchanged : look_alike net (fun _ => t) (fun _ => s)).
    { apply (look_alike_corners sc _ picture); intros a ? c ?.
      symmetry; apply same, in_flat_map; eauto. }
    destruct (at_rest sc _ _ _ _ _ _ (alone s) (fun _ => 0) large full (alike_itself _ _))
      as [resting _]; auto using alone_elsewhere.
    - apply (solution_bars sc); rewrite twist_in_assignment.
      intros b [|(pr & <- & inside)%in_map_iff]%in_app_or; [now apply steady|].
      rewrite <- (unread _ inside).
      symmetry; apply (same_reading sc _ picture _ _ _ unchanged); auto.
    - now rewrite <- (resting 0%N).
  Qed.

  (* A motion may be changed in ways that move no corner. *)
  Lemma look_alike_keeps_joints m m' i j p d : motion net m -> look_alike net m' m ->
    joined net i j p d -> dot d (velocity (m' i) p) = dot d (velocity (m' j) p).
  Proof.
    intros [_ keeps] same J. rewrite (look_alike_corners sc _ picture) in same.
    assert (one_side : forall i j, joined net i j p d ->
      dot d (velocity (m' i) p) = dot d (velocity (m i) p)).
    { intros k l K. destruct (joins_only_bodies _ _ picture _ _ _ _ K) as (a & ? & <-).
      apply (corners_fix_joints _ _ picture a _ _ l); auto. }
    rewrite (one_side i j), (one_side j i) by (unfold joined in *; tauto).
    destruct J; [|symmetry]; auto.
  Qed.

  Lemma find_by_number a : In a (bodies sc) ->
    find (fun b => (number b =? number a)%N) (bodies sc) = Some a.
  Proof.
    assert (distinct : NoDup (map number (bodies sc))).
    { rewrite (numbered _ _ picture). generalize (length (bodies sc)) 0%nat.
      induction n; intros start; constructor; [|apply IHn].
      intros (k & ? & ?%in_seq)%in_map_iff; lia. }
    induction (bodies sc) as [|b more IH]; [easy|]. apply NoDup_cons_iff in distinct as [new ?].
    intros [->|later]; cbn; [now rewrite N.eqb_refl|].
    destruct (N.eqb_spec (number b) (number a)) as [E|]; [|auto].
    destruct new; rewrite E; now apply in_map.
  Qed.

  Lemma at_most probes pairs chosen pivots : probes_stop_all probes pairs chosen pivots = true ->
    (forall pr, In pr probes -> on_a_corner sc pr) -> forall m, motion net m ->
    (forall pr, In pr probes -> reading sc m pr = 0) -> look_alike net m (fun _ => rest).
  Proof.
    intros full real m moving unread.
    set (m' := fun i => match find (fun b => (number b =? i)%N) (bodies sc) with
      | Some a => steadied sc (corners a) (m i) | None => rest end).
    assert (steady : forall a, In a (bodies sc) -> allowed net (m' (number a)) /\
      agree_on sc a (m' (number a)) (m (number a)) /\
      forall b, In b (steadying sc (corners a)) -> work (scale sc) b (m' (number a)) = 0).
    { intros a ?; subst m'; cbv beta. rewrite find_by_number by assumption.
      apply (steadied_spec sc _ picture), moving. }
    assert (same : look_alike net m' m) by (apply (look_alike_corners sc _ picture); apply steady).
    destruct (at_rest sc _ _ _ _ _ _ m' (fun _ => 0) large full (alike_itself _ _)) as [resting _].
    - apply solution_app; split.
      { apply solution_flat_map; intros a ?. apply (solution_bars sc).
        rewrite twist_in_assignment; now apply steady. }
      intros r (n & _ & found%item_in)%in_picked. revert r found. apply solution_app; split.
      { apply solution_map; intros pr inside. rewrite (value_twist_row sc), twist_in_assignment.
        rewrite <- (unread _ inside). apply (same_reading sc _ picture _ _ _ same); auto. }
      apply solution_flat_map; intros [i j] _.
      destruct (item (bodies sc) i) as [a|] eqn:A, (item (bodies sc) j) as [b|] eqn:B; try easy.
      apply item_in in A, B.
      unfold before; destruct (N.ltb_spec (number a) (number b)); [|easy].
      destruct (contact sc a b) as [bars|] eqn:C; [|easy].
      apply (solution_ties sc); rewrite !twist_in_assignment.
      apply (contact_is_exact _ _ picture a b); try apply steady; try assumption.
      intros p d; now apply (look_alike_keeps_joints m).
    - intros i; subst m'; cbv beta. destruct (find _ _) as [a|] eqn:E; [left|now right].
      apply find_some in E as [? <-%N.eqb_eq]; now apply in_map.
    - now right.
    - intros i p ?. now rewrite <- same, resting.
  Qed.

  Section AtLeast.
    Variables (g : positive -> R) (probes : list probe) (chosen : list N).
    Let all := members_of sc groups.
    Hypothesis all_grouped : forall a, In a (bodies sc) -> groups_with groups (number a) <> [].
    Hypothesis planar : solution (with_planes (group_rows all probes) chosen) g.
    Hypothesis solved : solution (group_rows all probes) g.

    Lemma group_allowed k group :
      In (k, group) (numbered_from 0 groups) -> allowed net (twist_in sc g k).
    Proof.
      intros listed. apply solution_app in planar as [H _]. rewrite solution_flat_map in H.
      apply (out_of_plane_allowed sc _ picture), solution_bars, (H _ listed).
    Qed.

    Lemma motion_of_allowed i : allowed net (motion_of g i).
    Proof.
      unfold motion_of. destruct (groups_with groups i) as [|k more] eqn:E; [easy|].
      assert (inside : In k (groups_with groups i)) by (rewrite E; now left).
      apply in_map_iff in inside as ([? group] & <- & [? _]%filter_In).
      now apply (group_allowed _ group).
    Qed.

    Lemma motion_of_home a : In a (bodies sc) ->
      motion_of g (number a) = twist_in sc g (hd 0%N (groups_with groups (number a))).
    Proof. intros H%all_grouped; unfold motion_of. now destruct (groups_with _ _). Qed.

    Lemma moves_with_group a k : In a (bodies sc) -> In k (groups_with groups (number a)) ->
      agree_on sc a (motion_of g (number a)) (twist_in sc g k).
    Proof.
      intros body inside. rewrite motion_of_home by assumption.
      apply solution_app in solved as [_ [hinges _]%solution_app].
      rewrite solution_flat_map in hinges.
      specialize (hinges _ (in_map _ _ _ body)). unfold hinge_rows, home in hinges.
      rewrite solution_flat_map in hinges; cbn [its_groups the_body] in hinges.
      destruct (groups_with groups (number a)) as [|first more]; [easy|].
      destruct inside as [<-|later]; [easy|].
      apply corner_bars_fix, solution_ties, hinges, later.
    Qed.

    Lemma motion_of_together group : In group groups -> together net group (motion_of g).
    Proof.
      intros listed. destruct (has_number _ _ listed 0%N) as [k numbered].
      exists (twist_in sc g k); split; [eapply group_allowed; eassumption|]. intros i p inside held.
      destruct (holds_only_bodies _ _ picture _ _ held) as (a & ? & <-).
      apply (corners_fix_points _ _ picture a); try assumption.
      apply moves_with_group; [assumption|]. now apply (in_groups_with _ _ _ _ numbered).
    Qed.

    Lemma motion_of_keeps a b p d :
      In a (bodies sc) -> In b (bodies sc) -> (number a < number b)%N ->
      joined net (number a) (number b) p d ->
      dot d (velocity (motion_of g (number a)) p) = dot d (velocity (motion_of g (number b)) p).
    Proof.
      intros A B order J. pose proof solved as rows.
      apply solution_app in rows as [_ [_ rows]%solution_app].
      rewrite solution_flat_map in rows; specialize (rows _ (in_map _ _ _ A)).
      rewrite solution_flat_map in rows; specialize (rows _ (in_map _ _ _ B)).
      unfold pair_rows, before in rows; cbn [the_body] in rows.
      rewrite (proj2 (N.ltb_lt _ _) order) in rows. destruct (share _ _) eqn:shared.
      - apply share_spec in shared as (k & ? & ?).
        rewrite (corners_fix_joints _ _ picture a _ (twist_in sc g k) (number b)),
          (corners_fix_joints _ _ picture b (motion_of g _) (twist_in sc g k) (number a));
          auto using moves_with_group.
        unfold joined in *; tauto.
      - rewrite (solution_ties sc) in rows. unfold home in rows; cbn [its_groups] in rows.
        rewrite <- !motion_of_home in rows by assumption.
        destruct (contact sc a b) as [bars|] eqn:C; [|now rewrite (all_six_fix _ _ _ rows)].
        apply (contact_is_exact _ _ picture a b bars); auto using motion_of_allowed.
    Qed.

    Lemma motion_of_moves : motion net (motion_of g).
    Proof.
      split; [exact motion_of_allowed|]. intros i j p d J.
      destruct (joins_only_bodies _ _ picture i j p d (or_introl J)) as (a & ? & <-).
      destruct (joins_only_bodies _ _ picture j _ p d (or_intror J)) as (b & ? & <-).
      destruct (N.lt_total (number a) (number b)) as [|[->|]]; [|reflexivity|symmetry].
      all: apply motion_of_keeps; unfold joined; auto.
    Qed.
  End AtLeast.
End Bounds.
