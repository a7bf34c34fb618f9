(* Rows that follow from others, shown by exact elimination.

   In a special position, contacts can depend on each other although they make no rigid body: a
   self-stress. Arithmetic modulo a prime cannot prove that, so these rows alone are eliminated
   over the integers. *)
From RGC Require Export Rows.
Local Open Scope Z_scope.

Definition divided (r : row) : row :=
  let d := fold_right (fun e d => Z.gcd d (snd e)) 0 r in
  if d <=? 1 then r else map (fun e => (fst e, snd e / d)) r.

Lemma divided_zero g r : value g (divided r) = 0%R <-> value g r = 0%R.
Proof.
  unfold divided. set (d := fold_right _ _ _). destruct (Z.leb_spec d 1) as [|large]; [easy|].
  assert (divides : forall e, In e r -> (d | snd e)).
  { subst d; clear; induction r as [|f r IH]; [easy|]. intros e [<-|later]; cbn.
    - apply Z.gcd_divide_r.
    - etransitivity; [apply Z.gcd_divide_l|auto]. }
  clearbody d.
  assert (E : value g r = (IZR d * value g (map (fun e => (fst e, (snd e / d)%Z)) r))%R).
  { induction r as [|[u a] r IH]; cbn; [ring|].
    destruct (divides (u, a)) as [q H]; [now left|]. cbn in H; subst a.
    rewrite IH, Z.div_mul, mult_IZR by (try lia; auto using in_cons); ring. }
  apply IZR_lt in large. rewrite E; split; nra.
Qed.

Section Stresses.
  Variable rank : positive -> positive.

  (* Cancel the first unknown, for as long as a known row starts with it. *)
  Fixpoint cancelled steps (known : Map.t row) (r : row) : row := match steps, r with
    | S steps, (u, a) :: _ => match Map.find u known with
        | Some (((_, b) :: _) as s) => if b =? 0 then r else cancelled steps known
            (divided (add_multiple rank unchanged (- a) s (add_multiple rank unchanged b r [])))
        | _ => r end
    | _, _ => r end.

  Definition learn steps (known : Map.t row) (r : row) :=
    match cancelled steps known (sorted rank unchanged r) with
    | ((u, _) :: _) as s => Map.add u s known
    | [] => known end.

  Definition follow_from (given derived : list row) :=
    let steps := enough_steps (given ++ derived) in
    let known := fold_left (learn steps) given (Map.empty _) in
    forallb (fun r => match cancelled steps known (sorted rank unchanged r) with [] => true | _ =>
      false end)
      derived.

  Variable g : positive -> R.
  Definition all_hold (known : Map.t row) :=
    forall u s, Map.find u known = Some s -> value g s = 0%R.

  Lemma cancelled_zero known : all_hold known ->
    forall steps r, value g (cancelled steps known r) = 0%R <-> value g r = 0%R.
  Proof.
    intros holding; induction steps as [|steps IH]; intros [|[u a] r]; try easy; cbn [cancelled].
    destruct (Map.find u known) as [[|[w b] s]|] eqn:found; try easy.
    destruct (Z.eqb_spec b 0) as [|nonzero%not_0_IZR]; [easy|].
    rewrite IH, divided_zero, !add_multiple_exact, (holding _ _ found).
    change (value g []) with 0%R. split; nra.
  Qed.

  Lemma learn_holds steps known r :
    all_hold known -> value g r = 0%R -> all_hold (learn steps known r).
  Proof.
    intros holding zero.
    rewrite <- (sorted_exact rank), <- (cancelled_zero _ holding steps) in zero.
    unfold learn. destruct (cancelled _ _ _) as [|[u a] s]; [assumption|].
    intros w t. destruct (Pos.eq_dec w u) as [->|]; [|rewrite Map.gso; eauto].
    rewrite Map.gss; now intros [= <-].
  Qed.

  Theorem follow_from_sound given derived :
    follow_from given derived = true -> solution given g -> solution derived g.
  Proof.
    unfold follow_from; rewrite forallb_forall.
    generalize (enough_steps (given ++ derived)); intros steps cancel solved r H%cancel.
    assert (holding : all_hold (fold_left (learn steps) given (Map.empty _))).
    { assert (start : all_hold (Map.empty _)) by (intros u s; now rewrite Map.gempty).
      clear - start solved. revert start; generalize (Map.empty row).
      induction given as [|q given IH]; [easy|]. intros known ?.
      apply IH; [intros ? ?|apply learn_holds]; auto using in_cons, in_eq. }
    rewrite <- (sorted_exact rank), <- (cancelled_zero _ holding steps).
    now destruct (cancelled _ _ _).
  Qed.

  (* Each row, by its number, is one of the chosen or follows from some of them. *)
  Definition covered (rows : list row) (chosen : list N) (stresses : list (list N * list N)) :=
    let find := item rows in
    let is_chosen := among chosen in
    let is_covered := among (chosen ++ flat_map snd stresses) in
    forallb (fun e => is_covered (fst e)) (numbered_from 0 rows) &&
    forallb (fun '(given, derived) =>
      forallb is_chosen given && follow_from (picked find given) (picked find derived)) stresses.

  Theorem covered_sound rows chosen stresses : covered rows chosen stresses = true ->
    solution (picked (item rows) chosen) g -> solution rows g.
  Proof.
    unfold covered; rewrite andb_true_iff, !forallb_forall. intros [all follow] solved r inside.
    destruct (has_number _ _ inside 0%N) as [n numbered].
    pose proof (numbered_found _ _ _ _ numbered) as found.
    apply all, among_in, in_app_or in numbered as [|([given derived] & listed & ?)%in_flat_map].
    - apply solved, in_picked; eauto.
    - apply follow, andb_true_iff in listed as [part follows]; rewrite forallb_forall in part.
      apply (follow_from_sound _ _ follows); [|apply in_picked; eauto].
      intros q (k & ?%part%among_in & ?)%in_picked. apply solved, in_picked; eauto.
  Qed.
End Stresses.
