(* How probes count the floppy modes.

   A frame of probes stops the rigid motions. If k more probes, the gauges, then stop every motion,
   there are at most k modes. If motions in which each group moves as one give the gauges any
   readings, there are at least k, and those motions are all that there are. *)
From RGC Require Export Unknowns.
Local Open Scope R_scope.

Definition added (m : N -> twist) k (m' : N -> twist) i := twist_plus (m i) (twist_times k (m' i)).
Fixpoint mixed (weights : list R) (modes : list (N -> twist)) := match weights, modes with
  | w :: weights, m :: modes => added (mixed weights modes) w m
  | _, _ => fun _ => rest end.
Definition subspace (P : (N -> twist) -> Prop) :=
  P (fun _ => rest) /\ forall m k m', P m -> P m' -> P (added m k m').

Lemma mixture_mixed weights : forall modes i p,
  mixture weights modes i p = velocity (mixed weights modes i) p.
Proof.
  induction weights as [|w weights IH]; intros [|m modes] i p; cbn [mixture mixed]; try vector_ring.
  rewrite IH; unfold added; vector_ring.
Qed.

Lemma mixed_inside P modes :
  subspace P -> Forall P modes -> forall weights, P (mixed weights modes).
Proof. intros []; induction 1; intros [|]; cbn; auto. Qed.

Lemma allowed_rest net : allowed net rest.
Proof. easy. Qed.

Lemma allowed_linear net s k t :
  allowed net s -> allowed net t -> allowed net (twist_plus s (twist_times k t)).
Proof.
  intros S T plane. destruct (S plane) as (? & ? & ?), (T plane) as (? & ? & ?).
  coordinates; repeat split; nra.
Qed.

Lemma motion_constant net t : allowed net t -> motion net (fun _ => t).
Proof. easy. Qed.

Lemma motion_subspace net : subspace (motion net).
Proof.
  split; [apply motion_constant, allowed_rest|]. intros m k m' [? keeps] [? keeps']; split.
  - intros i; now apply allowed_linear.
  - intros i j p d J. unfold added; rewrite !velocity_linear.
    assert (E : forall a b, dot d (plus a (times k b)) = dot d a + k * dot d b)
      by (intros; coordinates; ring).
    now rewrite !E, (keeps _ _ _ _ J), (keeps' _ _ _ _ J).
Qed.

Definition together net group (m : N -> twist) :=
  as_one net (fun i => In i group) (fun i => velocity (m i)).

Lemma together_subspace net group : subspace (together net group).
Proof.
  split; [now exists rest|]. intros m k m' (t & ? & moves) (t' & ? & moves').
  exists (twist_plus t (twist_times k t')); split; [now apply allowed_linear|].
  intros i p ? ?; unfold added. now rewrite !velocity_linear, moves, moves'.
Qed.

Theorem rigid_without_modes net : floppy_modes net 0 -> rigid net.
Proof.
  intros (modes & _ & _ & spanning) m moving.
  destruct (spanning m moving) as ([|] & (count & t & ? & moves) & _); [|easy].
  exists t; split; [assumption|]. intros i p ? ?. rewrite <- (moves i p) by assumption.
  cbn [mixture]; vector_ring.
Qed.

Section Modes.
  Variables (sc : scene) (net : network).
  Hypothesis picture : pictures sc net.

  Definition reading (m : N -> twist) pr := work (scale sc) (probe_bar pr) (m (number (probed pr))).
  Definition look_alike (m m' : N -> twist) :=
    forall i p, holds net i p -> velocity (m i) p = velocity (m' i) p.

  Lemma look_alike_corners m m' : look_alike m m' <->
    forall a, In a (bodies sc) -> agree_on sc a (m (number a)) (m' (number a)).
  Proof.
    split; [intros same a ? c ?; now apply same, picture|]. intros same i p held.
    destruct (holds_only_bodies _ _ picture _ _ held) as (a & ? & <-).
    apply (corners_fix_points _ _ picture a); auto.
  Qed.

  Lemma same_reading m m' pr : look_alike m m' -> on_a_corner sc pr -> reading m pr = reading m' pr.
  Proof. rewrite look_alike_corners. intros same [?%same ?]. eapply corner_bars_fix; eauto. Qed.

  Lemma reading_added m k m' pr : reading (added m k m') pr = reading m pr + k * reading m' pr.
  Proof. apply work_linear. Qed.

  Lemma unread_subspace pr : subspace (fun m => reading m pr = 0).
  Proof. split; [apply work_rest|]. intros m k m' A B. rewrite reading_added, A, B; ring. Qed.

  (* One mode for each gauge, which moves that gauge and no other. *)
  Lemma unit_modes gauges : forall P : (N -> twist) -> Prop,
    (forall targets, length targets = length gauges ->
       exists m, P m /\ map (reading m) gauges = targets) ->
    exists modes, length modes = length gauges /\ Forall P modes /\ forall weights,
      length weights = length gauges -> map (reading (mixed weights modes)) gauges = weights.
  Proof.
    induction gauges as [|g gauges IH]; intros P reachable.
    { exists []; repeat split; [constructor|now intros [|]]. }
    destruct (IH (fun m => P m /\ reading m g = 0)) as (modes & count & good & weighed).
    { intros targets ?. destruct (reachable (0 :: targets)) as (m & ? & [= ? ?]); cbn; eauto. }
    apply Forall_and_inv in good as [good unread].
    destruct (reachable (1 :: map (fun _ => 0) gauges)) as (first & ? & [= one others]).
    { cbn; now rewrite map_length. }
    exists (first :: modes); repeat split; [cbn; congruence|auto|].
    intros [|w weights] [= same_length]; cbn [mixed map]; f_equal.
    - rewrite reading_added, one, (mixed_inside _ _ (unread_subspace g) unread); ring.
    - rewrite <- (weighed weights) at 2 by assumption. apply map_ext_in; intros pr inside.
      rewrite reading_added, (ext_in_map others pr inside); ring.
  Qed.

  Variables (frame gauges : list probe) (groups : list (list N)).
  Hypothesis real_probes : forall pr, In pr (frame ++ gauges) -> on_a_corner sc pr.
  Hypothesis frame_fits : forall m, exists t, allowed net t /\
    map (reading (fun _ => t)) frame = map (reading m) frame.
  Hypothesis frame_fixes : forall t, allowed net t ->
    (forall pr, In pr frame -> reading (fun _ => t) pr = 0) ->
      look_alike (fun _ => t) (fun _ => rest).
  Hypothesis at_most : forall m, motion net m ->
    (forall pr, In pr (frame ++ gauges) -> reading m pr = 0) -> look_alike m (fun _ => rest).
  Hypothesis at_least : forall targets, length targets = length (frame ++ gauges) -> exists m,
    motion net m /\ (forall group, In group groups -> together net group m) /\
    map (reading m) (frame ++ gauges) = targets.

  Let good m := motion net m /\ (forall group, In group groups -> together net group m) /\
    forall pr, In pr frame -> reading m pr = 0.

  Lemma good_subspace : subspace good.
  Proof.
    split; [|intros m k m' (? & ? & ?) (? & ? & ?)]; (split; [|split; intros]).
    all: first [apply motion_subspace|apply together_subspace|apply unread_subspace]; auto.
  Qed.

  Lemma good_modes :
    exists modes, length modes = length gauges /\ Forall good modes /\ forall weights,
    length weights = length gauges -> map (reading (mixed weights modes)) gauges = weights.
  Proof.
    apply unit_modes; intros targets count.
    destruct (at_least (map (fun _ => 0) frame ++ targets)) as (m & ? & ? & read).
    { rewrite !app_length, map_length; congruence. }
    assert (parts : map (reading m) frame = map (fun _ =>
      0) frame /\ map (reading m) gauges = targets).
    { clear - read; induction frame as [|pr more IH]; [easy|].
      injection read as E [F ?]%IH; cbn; now rewrite E, F. }
    destruct parts as [held ?]. exists m; unfold good; auto using (ext_in_map held).
  Qed.

  Lemma look_alike_difference m m' :
    look_alike (added m (-1) m') (fun _ => rest) -> look_alike m m'.
  Proof.
    intros same i p E%same. unfold added in E; split_vector E; apply vector_eq; coordinates; lra.
  Qed.

  Section GivenModes.
    Variable modes : list (N -> twist).
    Hypothesis all_good : Forall good modes.
    Hypothesis weighed : forall weights,
      length weights = length gauges -> map (reading (mixed weights modes)) gauges = weights.

    (* m is the rigid motion t and this mixture of the modes. *)
    Definition made_of m t weights := allowed net t /\ length weights = length gauges /\
      look_alike m (added (fun _ => t) 1 (mixed weights modes)).

    Lemma some_mixture m : motion net m -> exists t weights, made_of m t weights.
    Proof.
      intros moving. destruct (frame_fits m) as (t & permitted & fitted).
      set (weights := map (reading (added m (-1) (fun _ => t))) gauges).
      assert (count : length weights = length gauges) by apply map_length.
      destruct (mixed_inside _ _ good_subspace all_good weights) as (? & _ & held).
      exists t, weights; split; [|split]; try assumption. apply look_alike_difference, at_most.
      - repeat apply (proj2 (motion_subspace net)); auto using motion_constant.
      - intros pr [inside|inside]%in_app_or; rewrite !reading_added.
        + rewrite (ext_in_map fitted), held by assumption; ring.
        + rewrite (ext_in_map (weighed _ count)), reading_added by assumption; ring.
    Qed.

    Lemma one_mixture m t weights t' weights' :
      made_of m t weights -> made_of m t' weights' -> weights = weights'.
    Proof.
      intros (? & count & same) (? & count' & same').
      assert (read : forall pr, In pr (frame ++ gauges) ->
        reading (fun _ => t) pr + reading (mixed weights modes) pr =
        reading (fun _ => t') pr + reading (mixed weights' modes) pr).
      { intros pr real%real_probes.
        generalize (same_reading _ _ _ same real) (same_reading _ _ _ same' real).
        rewrite !reading_added; lra. }
      assert (rigid_parts : look_alike (fun _ => t) (fun _ => t')).
      { apply look_alike_difference, (frame_fixes (twist_plus t (twist_times (-1) t')));
          [now apply allowed_linear|intros pr inside].
        change (reading (added (fun _ => t) (-1) (fun _ => t')) pr = 0); rewrite reading_added.
        generalize (read pr (in_or_app _ _ _ (or_introl inside))).
        rewrite !(proj2 (proj2 (mixed_inside _ _ good_subspace all_good _)) pr inside); lra. }
      rewrite <- (weighed _ count), <- (weighed _ count'). apply map_ext_in; intros pr inside.
      assert (listed : In pr (frame ++ gauges)) by auto using in_or_app.
      generalize (read _ listed) (same_reading _ _ _ rigid_parts (real_probes _ listed)); lra.
    Qed.

    Lemma made_of_as_one m weights :
      (exists t, made_of m t weights) <-> length weights = length gauges /\
      as_one net (fun _ => True) (fun i p => minus (velocity (m i) p) (mixture weights modes i p)).
    Proof.
      split.
      - intros (t & ? & ? & same); split; [assumption|]. exists t; split; [assumption|].
        intros i p _ ?. rewrite mixture_mixed, same by assumption; unfold added; vector_ring.
      - intros (? & t & ? & same); exists t; split; [|split]; try assumption. intros i p ?.
        unfold added; rewrite velocity_linear, <- (same i p), mixture_mixed by easy; vector_ring.
    Qed.
  End GivenModes.

  Theorem modes_are_the_gauges : floppy_modes net (length gauges).
  Proof.
    destruct good_modes as (modes & count & all_good & weighed). exists modes; split; [|split].
    - assumption.
    - revert all_good; apply Forall_impl; now intros m [].
    - intros m moving. destruct (some_mixture _ all_good weighed m moving) as (t & weights & made).
      exists weights; split; [apply made_of_as_one; eauto|].
      intros weights' (t' & made')%made_of_as_one. eapply one_mixture; eauto.
  Qed.

  Theorem groups_are_rigid group : In group groups -> mutually_rigid net group.
  Proof.
    intros listed m moving. destruct good_modes as (modes & _ & all_good & weighed).
    destruct (some_mixture _ all_good weighed m moving) as (t & weights & ? & _ & same).
    assert (whole : together net group (added (fun _ => t) 1 (mixed weights modes))).
    { apply together_subspace; [now exists t|].
      now apply (mixed_inside _ _ good_subspace all_good). }
    destruct whole as (s & ? & moves). exists s; split; [assumption|].
    intros i p ? ?. rewrite same by assumption; auto.
  Qed.
End Modes.
