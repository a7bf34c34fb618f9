(* Sparse linear equations with integer coefficients, and the arithmetic that they need. *)
From Coq Require Export ZArith Reals List Lia Lra Bool Morphisms.
From Coq Require FMapPositive.
Export ListNotations.
Module Map := FMapPositive.PositiveMap.
Local Open Scope Z_scope.

(* ---- Lists that are looked into by number. Each builds its tree once. ---- *)

Fixpoint numbered_from {A} (n : N) (items : list A) : list (N * A) :=
  match items with [] => [] | a :: more => (n, a) :: numbered_from (N.succ n) more end.

Definition looked_up {A} (entries : list (N * A)) : N -> option A :=
  let tree := fold_right (fun e => Map.add (N.succ_pos (fst e)) (snd e)) (Map.empty A) entries in
  fun n => Map.find (N.succ_pos n) tree.

Definition item {A} (items : list A) := looked_up (numbered_from 0 items).

Definition picked {A} (find : N -> option A) (numbers : list N) :=
  flat_map (fun n => match find n with Some a => [a] | None => [] end) numbers.

Definition among (numbers : list N) : N -> bool :=
  let find := looked_up (map (fun n => (n, tt)) numbers) in
  fun n => if find n then true else false.

Lemma looked_up_cons {A} k (a : A) entries n :
  looked_up ((k, a) :: entries) n = if (k =? n)%N then Some a else looked_up entries n.
Proof.
  unfold looked_up; cbn. destruct (N.eqb_spec k n) as [->|different]; [apply Map.gss|].
  apply Map.gso. intros E%(f_equal N.pos). rewrite !N.succ_pos_spec in E; lia.
Qed.

Lemma looked_up_in {A} entries n (a : A) : looked_up entries n = Some a -> In (n, a) entries.
Proof.
  induction entries as [|[k b] more IH]; [unfold looked_up; now rewrite Map.gempty|].
  rewrite looked_up_cons. destruct (N.eqb_spec k n); [left; congruence|right; auto].
Qed.

Lemma numbered_from_in {A} (items : list A) : forall start n a,
  In (n, a) (numbered_from start items) -> (start <= n)%N /\ In a items.
Proof.
  induction items as [|b more IH]; [easy|]. intros start n a [[= <- <-]|[]%IH]; cbn; intuition lia.
Qed.

Lemma has_number {A} (items : list A) a : In a items ->
  forall start, exists n, In (n, a) (numbered_from start items).
Proof.
  induction items as [|b more IH]; [easy|]. intros [->|later] start; cbn; [eauto|].
  destruct (IH later (N.succ start)); eauto.
Qed.

Lemma numbered_found {A} (items : list A) : forall start n a,
  In (n, a) (numbered_from start items) -> looked_up (numbered_from start items) n = Some a.
Proof.
  induction items as [|b more IH]; [easy|]. intros start n a; cbn [numbered_from].
  rewrite looked_up_cons. intros [[= <- <-]|later]; [now rewrite N.eqb_refl|].
  destruct (numbered_from_in _ _ _ _ later), (N.eqb_spec start n); [lia|auto].
Qed.

Lemma item_in {A} items n (a : A) : item items n = Some a -> In a items.
Proof. now intros []%looked_up_in%numbered_from_in. Qed.

Lemma in_picked {A} find numbers (a : A) :
  In a (picked find numbers) <-> exists n, In n numbers /\ find n = Some a.
Proof.
  unfold picked; rewrite in_flat_map.
  split; intros (n & ? & H); exists n; destruct (find n); cbn in *; intuition congruence.
Qed.

Lemma among_in numbers n : among numbers n = true -> In n numbers.
Proof.
  unfold among. destruct (looked_up _ n) eqn:E; [intros _|easy].
  now apply looked_up_in, in_map_iff in E as (? & [= ->] & ?).
Qed.

(* ---- Residues ---- *)

Definition congruent m a b := a mod m = b mod m.

#[export] Instance congruent_equivalence m : Equivalence (congruent m).
Proof. exact (eqm_setoid m). Qed.
#[export] Instance add_congruent m : Proper (congruent m ==> congruent m ==> congruent m) Z.add.
Proof. exact (Zplus_eqm m). Qed.
#[export] Instance sub_congruent m : Proper (congruent m ==> congruent m ==> congruent m) Z.sub.
Proof. exact (Zminus_eqm m). Qed.
#[export] Instance mul_congruent m : Proper (congruent m ==> congruent m ==> congruent m) Z.mul.
Proof. exact (Zmult_eqm m). Qed.
#[export] Instance opp_congruent m : Proper (congruent m ==> congruent m) Z.opp.
Proof. exact (Zopp_eqm m). Qed.
#[export] Typeclasses Opaque congruent.

Lemma mod_congruent m a : congruent m (a mod m) a.
Proof. apply Zmod_mod. Qed.
Lemma modulus_congruent m : congruent m m 0.
Proof. unfold congruent; now rewrite Z_mod_same_full, Zmod_0_l. Qed.
Lemma equal_congruent m a b : a = b -> congruent m a b.
Proof. now intros ->. Qed.
Ltac congruent_ring := apply equal_congruent; ring.

Definition unchanged (a : Z) := a.

(* Division is slow in Coq. For m just under a power of two, shifts give a mod m much sooner. *)
Section Folding.
  Variables width mask excess : Z.
  Definition fold_with (high : Z -> Z) a := excess * high (Z.shiftr a width) + Z.land a mask.
  Definition fold_once a := if a <=? mask then a else fold_with unchanged a.
  Fixpoint folded steps a := match steps with
    | S steps => if a <=? mask then a else fold_once (fold_once (fold_with (folded steps) a))
    | O => a end.
End Folding.

Definition residue_mod m : Z -> Z :=
  let width := Z.log2_up m in
  let shorten := folded width (Z.ones width) (2 ^ width - m) (Z.to_nat (8 * width)) in
  fun a => let r := if a <? 0 then m - shorten (- a) else shorten a in
           if (0 <=? r) && (r <? m) then r else r mod m.

Lemma residue_mod_spec m a : residue_mod m a = a mod m.
Proof.
  unfold residue_mod. generalize (Z.to_nat (8 * Z.log2_up m)) (Z.log2_up_nonneg m).
  generalize (Z.log2_up m); intros width steps nonnegative.
  assert (step : forall high, (forall b, congruent m (high b) b) ->
    forall b, congruent m (fold_with width (Z.ones width) (2 ^ width - m) high b) b).
  { intros high keeps b; unfold fold_with.
    rewrite keeps, Z.shiftr_div_pow2, Z.land_ones by assumption.
    assert (E : congruent m (2 ^ width - m) (2 ^ width))
      by (rewrite (modulus_congruent m) at 2; congruent_ring).
    rewrite E. apply equal_congruent; symmetry; apply Z_div_mod_eq_full. }
  assert (once : forall b, congruent m (fold_once width (Z.ones width) (2 ^ width - m) b) b).
  { intros b; unfold fold_once. destruct (_ <=? _); [reflexivity|now apply step]. }
  assert (all : forall b, congruent m (folded width (Z.ones width) (2 ^ width - m) steps b) b).
  { induction steps; intros b; cbn; [reflexivity|]. destruct (_ <=? _); [reflexivity|].
    rewrite !once; auto. }
  set (r := if a <? 0 then _ else _).
  assert (same : congruent m r a).
  { subst r; destruct (a <? 0); rewrite all; [|reflexivity].
    rewrite (modulus_congruent m) at 2; congruent_ring. }
  rewrite <- same. destruct (_ && _) eqn:E; [symmetry; apply Z.mod_small; lia|reflexivity].
Qed.

(* Euclid's algorithm. Whoever uses the inverse checks it, so it needs no proof. *)
Fixpoint euclid steps a b s t := match steps with
  | S steps => if b <=? 1 then t else let (q, r) := Z.div_eucl a b in euclid steps b r t (s - q * t)
  | O => t end.
Definition inverse_mod m a := euclid (Z.to_nat (2 * Z.log2_up m)) m a 0 1.

(* ---- Rows: the equation that the sum of coefficient * unknown is 0 ---- *)

Definition row := list (positive * Z).

(* Coq's loops need a bound. Each step of a reduction is done with one unknown. *)
Definition enough_steps (rows : list row) := length (concat rows).

Fixpoint zvalue (v : positive -> Z) (r : row) :=
  match r with [] => 0 | (u, a) :: more => a * v u + zvalue v more end.
Fixpoint value (g : positive -> R) (r : row) : R :=
  match r with [] => 0 | (u, a) :: more => IZR a * g u + value g more end%R.
Definition solution (rows : list row) g := forall r, In r rows -> value g r = 0%R.

Lemma value_integers v r : value (fun u => IZR (v u)) r = IZR (zvalue v r).
Proof. induction r as [|[u a] r IH]; cbn; [reflexivity|]. now rewrite plus_IZR, mult_IZR, IH. Qed.

Lemma value_app g r s : value g (r ++ s) = (value g r + value g s)%R.
Proof. induction r as [|[u a] r IH]; cbn; [|rewrite IH]; ring. Qed.

Lemma zvalue_app v r s : zvalue v (r ++ s) = zvalue v r + zvalue v s.
Proof. induction r as [|[u a] r IH]; cbn; [|rewrite IH]; ring. Qed.

Lemma value_linear a b f g r :
  (value (fun u => a * f u - b * g u) r = a * value f r - b * value g r)%R.
Proof. induction r as [|[u c] r IH]; cbn; [|rewrite IH]; ring. Qed.

Lemma zvalue_linear a b v w r :
  zvalue (fun u => a * v u - b * w u) r = a * zvalue v r - b * zvalue w r.
Proof. induction r as [|[u c] r IH]; cbn; [|rewrite IH]; ring. Qed.

Lemma value_same f g r : (forall u a, In (u, a) r -> f u = g u) -> value f r = value g r.
Proof.
  induction r as [|[u a] r IH]; cbn; [reflexivity|]. intros same; rewrite (same u a), IH; eauto.
Qed.

Lemma zvalue_congruent m v w r : (forall u a, In (u, a) r -> congruent m (v u) (w u)) ->
  congruent m (zvalue v r) (zvalue w r).
Proof.
  induction r as [|[u a] r IH]; cbn; [reflexivity|].
  intros same; rewrite (same u a), IH by eauto; reflexivity.
Qed.

Lemma zvalue_zero r : zvalue (fun _ => 0) r = 0.
Proof. induction r as [|[u a] r IH]; cbn; lia. Qed.

Lemma solution_app rows more g : solution (rows ++ more) g <-> solution rows g /\ solution more g.
Proof. unfold solution; setoid_rewrite in_app_iff; intuition. Qed.

Lemma solution_map {A} (f : A -> row) items g :
  solution (map f items) g <-> forall a, In a items -> value g (f a) = 0%R.
Proof. split; [auto using in_map|intros H r (a & <- & ?)%in_map_iff; auto]. Qed.

Lemma solution_flat_map {A} (f : A -> list row) items g :
  solution (flat_map f items) g <-> forall a, In a items -> solution (f a) g.
Proof. unfold solution; setoid_rewrite in_flat_map; firstorder. Qed.

(* Rows are kept in the order of `rank`, which affects only the speed. *)
Section Merging.
  Variables (rank : positive -> positive) (tidy : Z -> Z).

  Definition put u a (r : row) : row := let b := tidy a in if b =? 0 then r else (u, b) :: r.

  (* k * r + s *)
  Fixpoint add_multiple k (r : row) : row -> row := match r with
    | [] => fun s => s
    | (u, a) :: r' => fix merge s := match s with
        | [] => put u (k * a) (add_multiple k r' [])
        | (w, b) :: s' =>
            if (u =? w)%positive then put u (k * a + b) (add_multiple k r' s')
            else if (rank u <? rank w)%positive then put u (k * a) (add_multiple k r' s)
            else (w, b) :: merge s' end end.

  Definition sorted (r : row) := fold_right (fun e => add_multiple 1 [e]) [] r.

  Variable m : Z.
  Hypothesis tidy_congruent : forall a, congruent m (tidy a) a.

  Lemma put_congruent v u a r : congruent m (zvalue v (put u a r)) (a * v u + zvalue v r).
  Proof.
    rewrite <- (tidy_congruent a) at 2. unfold put.
    destruct (Z.eqb_spec (tidy a) 0) as [->|]; reflexivity.
  Qed.

  Lemma add_multiple_congruent v k r : forall s,
    congruent m (zvalue v (add_multiple k r s)) (k * zvalue v r + zvalue v s).
  Proof.
    induction r as [|[u a] r IH]; intros s; [cbn; congruent_ring|].
    induction s as [|[w b] s IHs]; cbn in *; [rewrite put_congruent, IH; cbn; congruent_ring|].
    destruct (Pos.eqb_spec u w) as [->|_]; [|destruct (_ <? _)%positive].
    - rewrite put_congruent, IH; congruent_ring.
    - rewrite put_congruent, IH; cbn; congruent_ring.
    - cbn; rewrite IHs; congruent_ring.
  Qed.

  Lemma sorted_congruent v r : congruent m (zvalue v (sorted r)) (zvalue v r).
  Proof.
    induction r as [|[u a] r IH]; [reflexivity|]. unfold sorted; cbn [fold_right]; fold (sorted r).
    rewrite add_multiple_congruent, IH; cbn [zvalue]; congruent_ring.
  Qed.
End Merging.

Lemma add_multiple_exact rank g k r : forall s,
  value g (add_multiple rank unchanged k r s) = (IZR k * value g r + value g s)%R.
Proof.
  assert (put_exact : forall u a r, value g (put unchanged u a r) = (IZR a * g u + value g r)%R).
  { intros u a t; unfold put, unchanged. destruct (Z.eqb_spec a 0) as [->|]; cbn; ring. }
  induction r as [|[u a] r IH]; intros s; [cbn; ring|].
  induction s as [|[w b] s IHs]; cbn in *; [rewrite put_exact, IH, mult_IZR; cbn; ring|].
  destruct (Pos.eqb_spec u w) as [->|_]; [|destruct (_ <? _)%positive].
  - rewrite put_exact, IH, plus_IZR, mult_IZR; ring.
  - rewrite put_exact, IH, mult_IZR; cbn; ring.
  - cbn; rewrite IHs; ring.
Qed.

Lemma sorted_exact rank g r : value g (sorted rank unchanged r) = value g r.
Proof.
  induction r as [|[u a] r IH]; [reflexivity|].
  unfold sorted; cbn [fold_right]; fold (sorted rank unchanged r).
  rewrite add_multiple_exact, IH; cbn [value]; ring.
Qed.

(* The listed unknowns come first, in their order, and then all others. *)
Definition rank_by (first : list N) : positive -> positive :=
  let place := looked_up (map (fun '(n, u) => (u, N.succ_pos n)) (numbered_from 0 first)) in
  let count := Pos.of_succ_nat (length first) in
  fun u => match place (Npos u) with Some n => n | None => count + u end%positive.
