(* Gaussian elimination modulo m, and what it shows about the real solutions.

   Exact elimination would need numbers of many thousand digits. But rows that are independent
   modulo m are independent over the reals, and each of their solutions modulo m is the residue of
   an exact one. The proof adds one row at a time, and never needs m to be prime. *)
From RGC Require Export Rows.
Local Open Scope Z_scope.

(* A table expresses each pivot by other unknowns. An unknown that is no pivot is free. *)
Definition table := Map.t row.
Definition free (T : table) u := Map.find u T = None.
Definition is_pivot (T : table) u := if Map.find u T then true else false.

Section Elimination.
  Variables (m : Z) (rank : positive -> positive).
  Let residue := residue_mod m.

  (* Replace pivots by their expressions, until only free unknowns are left. *)
  Fixpoint reduced steps (T : table) (r : row) : option row := match steps, r with
    | _, [] => Some []
    | O, _ => None
    | S steps, (u, a) :: more => match Map.find u T with
        | Some s => reduced steps T (add_multiple rank residue a s more)
        | None => option_map (cons (u, a)) (reduced steps T more) end end.

  (* Solve the row for its first free unknown; None if it says nothing new. *)
  Definition with_row steps (T : table) (r : row) : option table :=
    match reduced steps T (sorted rank residue r) with
    | Some ((u, a) :: more) => let b := inverse_mod m a in
        if (residue (b * a) =? 1) && forallb (fun e => negb (fst e =? u)%positive) more
        then Some (Map.add u (add_multiple rank residue (residue (- b)) more []) T) else None
    | _ => None end.

  Fixpoint with_all steps (T : table) (rows : list row) : option table := match rows with
    | [] => Some T
    | r :: more => match with_row steps T r with Some T' => with_all steps T' more | None =>
      None end end.

  Fixpoint with_useful steps (T : table) (rows : list row) : table := match rows with
    | [] => T
    | r :: more => with_useful steps (match with_row steps T r with Some T' => T' | None =>
      T end) more end.

  (* The rows are independent, and leave the given unknowns free. *)
  Definition independent rows unknowns := match with_all (enough_steps rows) (Map.empty _) rows with
    | Some T => forallb (fun u => negb (is_pivot T u)) unknowns
    | None => false end.

  (* The rows force the given unknowns, which include all of their own, to be zero. *)
  Definition determines rows unknowns :=
    forallb (is_pivot (with_useful (enough_steps rows) (Map.empty _) rows)) unknowns.

  Hypothesis m_large : 1 < m.
  Local Infix "==" := (congruent m) (at level 70).

  Lemma residue_congruent a : residue a == a.
  Proof. unfold residue; rewrite residue_mod_spec; apply mod_congruent. Qed.

  Lemma one_is_not_zero a : a == 1 -> IZR a <> 0%R.
  Proof. intros H ->%eq_IZR; unfold congruent in H. now rewrite Zmod_0_l, Z.mod_1_l in H. Qed.

  Definition solves_exactly (rows : list row) v := forall r, In r rows -> zvalue v r = 0.
  Definition solves_modulo (rows : list row) v := forall r, In r rows -> zvalue v r == 0.
  Definition obeys (T : table) v := forall u s, Map.find u T = Some s -> v u == zvalue v s.

  (* What holds after each row: the solutions are given, one to one, by their free unknowns. *)
  Record describes (T : table) (rows : list row) : Prop := {
    table_follows : forall v, solves_modulo rows v -> obeys T v;
    integer_solution : forall v, exists s c, c == 1 /\ solves_exactly rows s /\
      (forall u, free T u -> s u = c * v u) /\ (solves_modulo rows v -> forall u, s u == v u);
    real_solution : forall f, exists g, solution rows g /\ forall u, free T u -> g u = f u;
    only_solution : forall g, solution rows g ->
      (forall u, free T u -> g u = 0%R) -> forall u, g u = 0%R }.

  Lemma describes_nothing : describes (Map.empty _) [].
  Proof.
    split.
    - intros v _ u s; now rewrite Map.gempty.
    - intros v; exists v, 1; repeat split; try easy; intros; ring.
    - intros f; now exists f.
    - intros g _ zero u; apply zero, Map.gempty.
  Qed.

  Lemma reduced_spec T steps : forall r s, reduced steps T r = Some s ->
    (forall u a, In (u, a) s -> free T u) /\ forall v, obeys T v -> zvalue v s == zvalue v r.
  Proof.
    induction steps as [|steps IH]; intros [|[u a] more] s; cbn; try easy; try now intros [= <-].
    destruct (Map.find u T) as [t|] eqn:found.
    - intros [all_free same]%IH; split; [exact all_free|]. intros v obeyed.
      rewrite same, add_multiple_congruent, (obeyed u t) by auto using residue_congruent.
      reflexivity.
    - destruct (reduced steps T more) as [t|] eqn:E; [intros [= <-]|easy].
      destruct (IH _ _ E) as [all_free same]; split.
      + intros w b [[= <- _]|?]; eauto.
      + intros v obeyed; cbn. now rewrite same.
  Qed.

  Section OneMoreRow.
    (* Given the earlier rows, b * r says that u is the sum s of other free unknowns. *)
    Variables (T : table) (rows : list row) (r s : row) (u : positive) (b : Z).
    Hypothesis before : describes T rows.
    Hypothesis meaning : forall v, obeys T v -> b * zvalue v r == v u - zvalue v s.

    (* An exact solution of the earlier rows that moves u alone, and that r notices. *)
    Variable e : positive -> Z.
    Hypothesis e_solves : solves_exactly rows e.
    Hypothesis e_still : forall w, free T w -> w <> u -> e w = 0.
    Hypothesis e_noticed : zvalue e r == 1.
    Hypothesis e_moves : IZR (e u) <> 0%R.

    Lemma still_free w : free (Map.add u s T) w <-> free T w /\ w <> u.
    Proof.
      unfold free. destruct (Pos.eq_dec w u) as [->|]; [rewrite Map.gss|rewrite Map.gso]; easy.
    Qed.

    Lemma e_real q : In q rows -> value (fun w => IZR (e w)) q = 0%R.
    Proof. intros; now rewrite value_integers, e_solves. Qed.

    (* In each part, a multiple of e is taken away, so that the new row holds too. *)
    Lemma describes_more : describes (Map.add u s T) (r :: rows).
    Proof.
      pose proof (one_is_not_zero _ e_noticed) as nonzero. split.
      - intros v solved w t.
        assert (obeyed : obeys T v) by (apply before; intros q ?; apply solved; now right).
        destruct (Pos.eq_dec w u) as [->|]; [|rewrite Map.gso; auto].
        rewrite Map.gss; intros [= <-].
        transitivity (v u - zvalue v s + zvalue v s); [congruent_ring|].
        rewrite <- meaning, (solved r) by (cbn; auto). congruent_ring.
      - intros v. destruct (integer_solution _ _ before v) as (t & c & unit & solved & kept & near).
        exists (fun w => zvalue e r * t w - zvalue t r * e w), (zvalue e r * c). repeat split.
        + now rewrite e_noticed, unit.
        + intros q [<-|earlier]; rewrite zvalue_linear; [|rewrite (solved q), (e_solves q)];
            auto; ring.
        + intros w []%still_free. rewrite kept, e_still by assumption; ring.
        + intros all w.
          assert (same : forall w, t w == v w) by (apply near; intros q ?; apply all; now right).
          rewrite e_noticed, (zvalue_congruent m t v), (all r), same by (cbn; auto).
          congruent_ring.
      - intros f. destruct (real_solution _ _ before f) as (g & solved & kept).
        exists (fun w => 1 * g w - value g r / IZR (zvalue e r) * IZR (e w))%R. split.
        + intros q [<-|earlier]; rewrite value_linear.
          * rewrite value_integers; now field.
          * rewrite (solved q), e_real by assumption; ring.
        + intros w []%still_free. rewrite kept, e_still by assumption; ring.
      - intros g solved zero.
        assert (multiple : forall w, (IZR (e u) * g w - g u * IZR (e w) = 0)%R).
        { apply (only_solution _ _ before).
          - intros q earlier. rewrite value_linear, (solved q), e_real by (cbn; auto); ring.
          - intros w is_free. destruct (Pos.eq_dec w u) as [->|]; [ring|].
            rewrite (e_still w), (zero w); [ring|now apply still_free|assumption..]. }
        assert (g u = 0%R).
        { pose proof (value_linear (IZR (e u)) (g u) g (fun w => IZR (e w)) r) as E.
          rewrite (value_same _ (fun _ => 0%R)) in E by auto.
          rewrite !value_integers, zvalue_zero, (solved r) in E by now left.
          apply (Rmult_eq_reg_r (IZR (zvalue e r))); [lra|assumption]. }
        intros w; specialize (multiple w).
        apply (Rmult_eq_reg_l (IZR (e u))); [nra|assumption].
    Qed.
  End OneMoreRow.

  (* The checker may know a row only modulo m. *)
  Definition alike (r r' : row) := forall v, zvalue v r == zvalue v r'.

  Lemma with_row_describes steps T T' rows r exact :
    with_row steps T r = Some T' -> alike r exact -> describes T rows ->
      describes T' (exact :: rows).
  Proof.
    unfold with_row. destruct (reduced _ _ _) as [[|[u a] more]|] eqn:E; try easy.
    set (b := inverse_mod m a); clearbody b.
    destruct (_ && _) eqn:checked; [intros [= <-] same before|easy].
    apply andb_true_iff in checked as [inverse%Z.eqb_eq others]; rewrite forallb_forall in others.
    assert (unit : b * a == 1) by now rewrite <- inverse, residue_congruent.
    destruct (reduced_spec _ _ _ _ E) as [all_free equal].
    assert (meaning : forall v, obeys T v -> b * zvalue v exact == v u + b * zvalue v more).
    { intros v obeyed.
      rewrite <- (same v), <- (sorted_congruent rank residue m residue_congruent v r), <- equal
        by assumption.
      transitivity (b * a * v u + b * zvalue v more); [cbn|rewrite unit]; congruent_ring. }
    destruct (integer_solution _ _ before (fun w => if (w =? u)%positive then 1 else 0))
      as (e & c & c_unit & solved & kept & _).
    assert (moves : e u == 1).
    { rewrite kept, Pos.eqb_refl, c_unit by (eapply all_free; now left). reflexivity. }
    assert (noticed : b * zvalue e exact == 1).
    { rewrite meaning by (apply before; intros q ?; now rewrite solved).
      rewrite moves, (zvalue_congruent m e (fun _ => 0)), zvalue_zero; [congruent_ring|].
      intros w k inside. rewrite kept by (eapply all_free; right; eassumption).
      apply others, negb_true_iff in inside; cbn in inside; rewrite inside; congruent_ring. }
    apply (describes_more T rows exact _ u b before) with (e := fun w => b * e w - 0 * e w).
    - intros v obeyed.
      rewrite meaning, add_multiple_congruent, residue_congruent by auto using residue_congruent.
      cbn; congruent_ring.
    - intros q earlier. rewrite zvalue_linear, solved by assumption; ring.
    - intros w is_free other%Pos.eqb_neq. rewrite kept, other by assumption; ring.
    - rewrite zvalue_linear, noticed; reflexivity.
    - intros zero%eq_IZR. apply (one_is_not_zero ((b * e u - 0 * e u) * a)); [|now rewrite zero].
      rewrite moves; transitivity (b * a); [congruent_ring|assumption].
  Qed.

  Lemma with_all_describes steps rows : forall T T' before, with_all steps T rows = Some T' ->
    describes T before -> describes T' (rev rows ++ before).
  Proof.
    induction rows as [|r rows IH]; cbn; intros T T' before; [now intros [= <-]|].
    destruct (with_row steps T r) eqn:E; [intros finished ?|easy]. rewrite <- app_assoc.
    eapply IH, with_row_describes; eauto. now intros v.
  Qed.

  Lemma with_useful_describes steps rows exact : Forall2 alike rows exact -> forall T before,
    describes T before ->
      exists used, incl used (exact ++ before) /\ describes (with_useful steps T rows) used.
  Proof.
    induction 1 as [|r r' rows exact same _ IH]; intros T before known; cbn.
    - now exists before.
    - destruct (with_row steps T r) as [T'|] eqn:E.
      + destruct (IH T' (r' :: before)) as (used & part & ?); [eauto using with_row_describes|].
        exists used; split; [|assumption].
        intros q [|[|]]%part%in_app_or; cbn; auto using in_or_app.
      + destruct (IH T before known) as (used & ? & ?). exists used; auto using incl_tl.
  Qed.

  Lemma independent_describes rows unknowns : independent rows unknowns = true ->
    exists T, describes T (rev rows) /\ forall u, In u unknowns -> free T u.
  Proof.
    unfold independent. destruct (with_all _ _ _) as [T|] eqn:E; [rewrite forallb_forall|easy].
    intros all_free; exists T; split.
    - rewrite <- app_nil_r. exact (with_all_describes _ _ _ _ _ E describes_nothing).
    - intros u H%all_free. unfold free, is_pivot in *. now destruct (Map.find u T).
  Qed.

  (* Independent rows have a real solution, whatever values their free unknowns are given. *)
  Theorem independent_solvable rows unknowns : independent rows unknowns = true ->
    forall f, exists g, solution rows g /\ forall u, In u unknowns -> g u = f u.
  Proof.
    intros (T & known & all_free)%independent_describes f.
    destruct (real_solution _ _ known f) as (g & solved & kept).
    exists g; split; [intros r ?%in_rev|]; auto.
  Qed.

  (* Each of their solutions modulo m is the residue of an exact solution. *)
  Theorem independent_lifts rows unknowns v : independent rows unknowns = true ->
    solves_modulo rows v -> exists s, solution rows (fun u => IZR (s u)) /\ forall u, s u == v u.
  Proof.
    intros (T & known & _)%independent_describes nearly.
    destruct (integer_solution _ _ known v) as (s & _ & _ & solved & _ & near).
    exists s; split.
    - intros r ?%in_rev. now rewrite value_integers, solved.
    - apply near; intros r ?%in_rev; auto.
  Qed.

  (* Full rank modulo m is full rank over the reals. *)
  Theorem determines_zero rows exact unknowns g : determines rows unknowns = true ->
    Forall2 alike rows exact -> solution exact g ->
    (forall u, In u unknowns \/ g u = 0%R) -> forall u, g u = 0%R.
  Proof.
    unfold determines; rewrite forallb_forall. intros pivots same solved elsewhere.
    destruct (with_useful_describes (enough_steps rows) _ _ same _ _ describes_nothing)
      as (used & part & known).
    rewrite app_nil_r in part. apply (only_solution _ _ known); [intros r ?; auto|].
    intros u is_free. destruct (elsewhere u) as [H%pivots|]; [|assumption].
    unfold is_pivot in H; now rewrite is_free in H.
  Qed.

  Lemma alike_itself rows : Forall2 alike rows rows.
  Proof. induction rows; constructor; [now intros v|assumption]. Qed.
End Elimination.
