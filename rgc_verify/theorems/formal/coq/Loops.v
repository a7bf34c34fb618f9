(* Where a motif with no spare pin is rigid, as a sum of products of brackets.

   One body turns against the next about their pin, so their twists differ by a multiple of that
   point (x, y, 1). Round each loop of pins these multiples add up to zero. For a basis of loops
   that is a square system, and Laplace's expansion deals three pins to each loop. *)
From RGC Require Export Hinges.

(* A loop lists its pins, counted from 1, with a minus sign for those that it passes backwards. *)
Definition direction (loop : list Z) (k : nat) := let pin := Z.of_nat (S k) in
  (if existsb (Z.eqb pin) loop then 1 else if existsb (Z.eqb (- pin)) loop then -1 else 0)%Z.

(* ---- The determinant, as a formula in brackets ---- *)

Inductive formula :=
  Number (k : Z) | Area (a b c : nat) | Sum (f g : formula) | Product (f g : formula).

Fixpoint value (place : nat -> vector) f := match f with
  | Number k => IZR k
  | Area a b c => bracket (place a) (place b) (place c)
  | Sum f g => value place f + value place g
  | Product f g => value place f * value place g
  end.

(* Nearly all terms are zero, and these leave them out. *)
Definition is_nought f := match f with Number 0 => true | _ => false end.
Definition sum_of f g := if is_nought f then g else if is_nought g then f else Sum f g.
Definition product_of f g := if is_nought g then g else Product f g.

Lemma value_nought place f : is_nought f = true -> value place f = 0.
Proof. now destruct f as [[]| | |]. Qed.

Lemma value_sum place f g : value place (sum_of f g) = value place f + value place g.
Proof.
  unfold sum_of; destruct (is_nought f) eqn:F; [rewrite (value_nought _ _ F); ring|].
  destruct (is_nought g) eqn:G; [rewrite (value_nought _ _ G); ring|easy].
Qed.

Lemma value_product place f g : value place (product_of f g) = value place f * value place g.
Proof.
  unfold product_of; destruct (is_nought g) eqn:G; [rewrite (value_nought _ _ G); ring|easy].
Qed.

Fixpoint deal columns m (term : list nat -> list nat -> formula) := match columns, m with
  | _, O => term [] columns
  | [], S _ => Number 0
  | c :: others, S fewer => sum_of (deal others fewer (fun l => term (c :: l)))
      (product_of (Number ((-1) ^ Z.of_nat m)) (deal others m (fun l r => term l (c :: r))))
  end.

Lemma value_deal place columns : forall m term p k,
  (forall l r, length l = m -> value place (term l r) = p l * k r) ->
  value place (deal columns m term) = wedge columns m p k.
Proof.
  induction columns as [|c others IH]; intros [|m] term p k E; cbn [deal wedge]; auto.
  rewrite value_sum, value_product, pow_IZR; f_equal; [|f_equal]; apply IH; intros; apply E;
    cbn; congruence.
Qed.

Fixpoint expansion loops columns := match loops with
  | [] => Number (match columns with [] => 1 | _ => 0 end)
  | loop :: loops => deal columns 3 (fun trio left => match trio with
      | [a; b; c] => let sign := (direction loop a * direction loop b * direction loop c)%Z in
          if Z.eq_dec sign 0 then Number 0
          else product_of (Product (Number sign) (Area a b c)) (expansion loops left)
      | _ => Number 0 end)
  end.

(* Each loop gives three equations, one for each coordinate of (x, y, 1). *)
Definition homogeneous := [x; y; fun _ => 1].
Definition loop_row (place : nat -> vector) loop (coordinate : vector -> R) : row :=
  fun k => IZR (direction loop k) * coordinate (place k).
Definition loop_rows place loops :=
  flat_map (fun loop => map (loop_row place loop) homogeneous) loops.

Lemma value_expansion place loops : forall columns,
  value place (expansion loops columns) = det (loop_rows place loops) columns.
Proof.
  induction loops as [|loop loops IH]; intros; [now destruct columns|].
  unfold loop_rows; cbn [flat_map expansion]; rewrite laplace; apply value_deal.
  intros [|a [|b [|c [|]]]] left three; try easy. fold (loop_rows place loops); rewrite <- IH.
  transitivity (IZR (direction loop a * direction loop b * direction loop c) *
    bracket (place a) (place b) (place c) * value place (expansion loops left)).
  - destruct Z.eq_dec as [->|]; [cbn; ring|now rewrite value_product].
  - rewrite !mult_IZR; cbn; unfold loop_row, bracket; ring.
Qed.

(* ---- A motif is rigid just when its loops allow no turning ---- *)

Section Motif.
  Variables (n : N) (pins : list (N * N * vector)) (loops : list (list Z)).

  Let columns := seq 0 (length pins).
  Let pin k := nth k pins (0%N, 0%N, zero).
  Definition place_of k := snd (pin k).
  (* How much a quantity that each body has grows across pin k. *)
  Definition rise (height : N -> R) k := let '(i, j, _) := pin k in height j - height i.
  Definition round loop step := total (fun k => IZR (direction loop k)) step columns.

  (* These facts about the graph say that it is connected, and that the loops span its cycles. *)
  Definition loops_fit :=
    every pins (fun '(i, j, _) => (i ?= n)%N = Lt /\ (j ?= n)%N = Lt) /\
    (forall height, every columns (fun k => rise height k = 0) ->
      every (numbers n) (fun i => height i = height 0%N)) /\
    (forall height, every loops (fun loop => round loop (rise height) = 0)) /\
    (forall step, every loops (fun loop => round loop step = 0) ->
      exists height, every columns (fun k => rise height k = step k)).
  Hypothesis fit : loops_fit.

  Lemma every_pin P : every pins P <-> forall k, In k columns -> P (pin k).
  Proof.
    rewrite every_iff, <- Forall_forall, Forall_nth; split.
    - intros H k ?%in_seq; apply H; lia.
    - intros H k default ?; rewrite (nth_indep _ _ (0%N, 0%N, zero)) by easy. apply H, in_seq; lia.
  Qed.

  Lemma solves_loops t : solves (loop_rows place_of loops) columns t <->
    forall coordinate, In coordinate homogeneous ->
      every loops (fun loop => round loop (fun k => coordinate (place_of k) * t k) = 0).
  Proof.
    assert (same : forall loop coordinate, total (loop_row place_of loop coordinate) t columns =
      round loop (fun k => coordinate (place_of k) * t k)).
    { intros; apply total_same; intros; unfold loop_row; ring. }
    split; intros H.
    - intros coordinate ?; apply every_iff; intros loop ?; rewrite <- same.
      apply H, in_flat_map; exists loop; auto using in_map.
    - intros ? (loop & ? & (coordinate & <- & each%H)%in_map_iff)%in_flat_map.
      rewrite same; rewrite every_iff in each; auto.
  Qed.

  (* The pins' equations say that three quantities rise by the multiples of (x, y, 1). *)
  Lemma pins_as_rises (m : N -> twist) : every pins (fun '(i, j, p) => pinned (m i) (m j) p) <->
    forall k, In k columns -> let t := rise (fun i => rate (m i)) k in
      rise (fun i => - slide_y (m i)) k = x (place_of k) * t /\
      rise (fun i => slide_x (m i)) k = y (place_of k) * t.
  Proof.
    rewrite every_pin; unfold rise, place_of, pinned.
    split; intros H k inside%H; destruct (pin k) as [[i j] p]; cbn in *; lra.
  Qed.

  Lemma rises_close step height : (forall k, In k columns -> rise height k = step k) ->
    every loops (fun loop => round loop step = 0).
  Proof.
    intros E; destruct fit as (_ & _ & closed & _); specialize (closed height).
    rewrite every_iff in *; intros loop member; rewrite <- (closed loop member).
    apply total_same; intros; now rewrite E.
  Qed.

  Lemma level_heights height i :
    (i < n)%N -> (forall k, In k columns -> rise height k = 0) -> height i = height 0%N.
  Proof.
    intros inside%in_numbers level%every_iff; destruct fit as (_ & connected & _).
    apply connected in level; rewrite every_iff in level; auto.
  Qed.

  Lemma rigid_if_no_turning : only_zero (loop_rows place_of loops) columns -> rigid (motif n pins).
  Proof.
    intros unique; apply motif_rigid_iff; intros m [all_allowed kept]%motif_motion i inside.
    rewrite pins_as_rises in kept; cbv zeta in kept.
    assert (still : forall k, In k columns -> rise (fun i => rate (m i)) k = 0).
    { apply unique, solves_loops; intros ? [<-|[<-|[<-|[]]]]; eapply rises_close; intros k H.
      - apply (kept k H).
      - apply (kept k H).
      - symmetry; apply Rmult_1_l. }
    apply (plane_twist_eq (motif n pins)); auto; repeat split.
    - apply (level_heights (fun i => slide_x (m i)) i inside); intros k H.
      rewrite (proj2 (kept k H)), still by easy; ring.
    - enough (- slide_y (m i) = - slide_y (m 0%N)) by lra.
      apply (level_heights (fun i => - slide_y (m i)) i inside); intros k H.
      rewrite (proj1 (kept k H)), still by easy; ring.
    - apply (level_heights (fun i => rate (m i)) i inside still).
  Qed.

  Lemma no_turning_if_rigid : rigid (motif n pins) -> only_zero (loop_rows place_of loops) columns.
  Proof.
    rewrite motif_rigid_iff; intros is_rigid t solved; rewrite solves_loops in solved.
    destruct fit as (inside & _ & _ & spanning); rewrite every_pin in inside.
    destruct (spanning _ (solved x ltac:(cbn; auto))) as [v by_v].
    destruct (spanning _ (solved y ltac:(cbn; auto))) as [u by_u].
    destruct (spanning _ (solved (fun _ => 1) ltac:(cbn; auto))) as [w by_w].
    rewrite every_iff in by_u, by_v, by_w.
    set (m i := plane_twist (u i) (- v i) (w i)).
    assert (moves : motion (motif n pins) m).
    { apply motif_motion; split; [intros; apply allowed_plane_twist|].
      apply pins_as_rises; intros k H; generalize (by_u k H), (by_v k H), (by_w k H).
      unfold rise; destruct (pin k) as [[i j] p]; cbn; intros ? ? ->; lra. }
    intros k H; generalize (inside k H), (by_w k H); unfold rise; destruct (pin k) as [[i j] p].
    intros [I%(is_rigid m moves) J%(is_rigid m moves)]; injection I; injection J; lra.
  Qed.

  Lemma rigid_by_loops f condition : length pins = (3 * length loops)%nat ->
    expansion loops columns = f -> value place_of f = condition \/ value place_of f = - condition ->
    rigid (motif n pins) <-> condition <> 0.
  Proof.
    intros square <- same; rewrite value_expansion in same.
    transitivity (only_zero (loop_rows place_of loops) columns).
    - split; [apply no_turning_if_rigid|apply rigid_if_no_turning].
    - rewrite only_zero_iff; [lra|apply seq_NoDup|].
      unfold columns; rewrite seq_length, square; clear.
      induction loops as [|? ? IH] in |- *; [easy|]. unfold loop_rows in *; cbn in *; lia.
  Qed.

  (* The height that steps give to body i. For each body from 1 on, the tree names the pin, counted
     from 1, that leads towards body 0. It is only a guess, which the next tactic checks. *)
  Fixpoint climb (tree : list nat) (step : row) fuel (i : N) := match fuel, N.to_nat i with
    | S fuel, S index => let k := pred (nth index tree O) in let '(a, b, _) := pin k in
        if (b =? i)%N then climb tree step fuel a + step k else climb tree step fuel b - step k
    | _, _ => 0 end.
End Motif.

Ltac compute_but_reals := cbv - [Rplus Rminus Rmult Ropp Rdiv Rinv IZR bracket x y z].

(* Prove "rigid (motif n pins) <-> condition <> 0", given a basis of loops and a spanning tree. *)
Ltac by_loops loops tree := match goal with |- rigid (motif ?n ?pins) <-> _ =>
  eapply (rigid_by_loops n pins loops);
  [ split; [|split; [|split]];
    [ vm_compute; repeat split
    | intros height; compute_but_reals; lra
    | intros height; compute_but_reals; lra
    | intros step closed; exists (climb pins tree step (N.to_nat n));
      revert closed; compute_but_reals; lra ]
  | reflexivity
  | vm_compute; reflexivity
  | compute_but_reals; lra ] end.

(* At given pins: check that they are on their lines, and that the condition of a theorem holds. *)
Ltac by_arithmetic theorem := split;
  [ apply Forall_fold_right; compute_but_reals; cbn [x y z]; lra
  | apply theorem; unfold bracket; cbn [x y]; lra ].
