(* Determinants of real matrices. A square system has only the zero solution just when its
   determinant is not zero, and a determinant can be expanded by several rows at once. *)
From RGC Require Export Vectors.

(* A row gives a number to each column, and a matrix is some rows with a list of columns. *)
Definition row := nat -> R.

(* Expand along the row f, where minor gives the value of the columns that are left. *)
Fixpoint expand (f : row) (minor : list nat -> R) columns := match columns with
  | [] => 0
  | c :: others => f c * minor others - expand f (fun left => minor (c :: left)) others
  end.
Fixpoint det (rows : list row) : list nat -> R := match rows with
  | [] => fun columns => match columns with [] => 1 | _ => 0 end
  | f :: rows => expand f (det rows)
  end.

(* ---- Operations on rows ---- *)

Lemma expand_linear f a b columns : forall k k1 k2, (forall l, k l = a * k1 l + b * k2 l) ->
  expand f k columns = a * expand f k1 columns + b * expand f k2 columns.
Proof.
  induction columns as [|c others IH]; intros k k1 k2 E; cbn; [ring|].
  rewrite E, (IH _ _ _ (fun l => E (c :: l))); ring.
Qed.

Lemma expand_scaled f a k k1 columns : (forall l, k l = a * k1 l) ->
  expand f k columns = a * expand f k1 columns.
Proof. intros E; rewrite (expand_linear f a 0 _ k k1 k1); [|intros; rewrite E]; ring. Qed.

Lemma expand_row_sum f g a columns : forall k,
  expand (fun c => g c - a * f c) k columns = expand g k columns - a * expand f k columns.
Proof. induction columns as [|c others IH]; intros; cbn; [|rewrite IH]; ring. Qed.

Lemma expand_swap f g columns : forall k,
  expand f (expand g k) columns = -1 * expand g (expand f k) columns.
Proof.
  induction columns as [|c others IH]; intros k; cbn; [ring|].
  set (kc := fun left => k (c :: left)).
  rewrite (expand_linear f (g c) (-1) _ (fun l => _ - _) k (expand g kc)) by (intros; ring).
  rewrite (expand_linear g (f c) (-1) _ (fun l => _ - _) k (expand f kc)) by (intros; ring).
  rewrite IH; ring.
Qed.

Lemma det_move_first before f after : forall columns, det (before ++ f :: after) columns =
  (-1) ^ length before * det (f :: before ++ after) columns.
Proof.
  induction before as [|g before IH]; intros; cbn; [ring|].
  rewrite (expand_scaled _ _ _ _ _ IH); cbn; rewrite expand_swap; ring.
Qed.

Lemma det_zero_column rows c : Forall (fun f => f c = 0) rows -> forall l, det rows (c :: l) = 0.
Proof.
  induction 1 as [|f rows at_c _ IH]; intros; cbn; [reflexivity|].
  rewrite at_c, (expand_scaled f 0 (fun _ => _) (det rows)); [|intros; rewrite IH]; ring.
Qed.

(* Subtract from g the multiple of f that clears its column c. *)
Definition cleared (f : row) c (g : row) : row := fun j => g j - g c / f c * f j.

Lemma det_cleared f c rows : forall columns,
  expand f (det (map (cleared f c) rows)) columns = 1 * expand f (det rows) columns.
Proof.
  induction rows as [|g rows IH]; intros; cbn [map det]; [ring|].
  assert (twice : expand f (expand f (det rows)) columns = 0).
  { pose proof (expand_swap f f columns (det rows)); lra. }
  rewrite expand_swap, (expand_scaled _ _ _ _ _ IH); unfold cleared.
  rewrite expand_row_sum, twice, (expand_swap f g); ring.
Qed.

Lemma det_pivot f c rows columns : f c <> 0 ->
  det (f :: rows) (c :: columns) = f c * det (map (cleared f c) rows) columns.
Proof.
  intros pivot; cbn [det]. rewrite <- (Rmult_1_l (expand _ _ _)), <- (det_cleared f c); cbn.
  rewrite (expand_scaled f 0 (fun _ => _) (det rows)); [ring|].
  intros; rewrite det_zero_column; [ring|].
  apply Forall_map, Forall_forall; intros; unfold cleared; now field.
Qed.

(* ---- Linear equations ---- *)

Fixpoint total (f t : row) columns :=
  match columns with [] => 0 | c :: others => f c * t c + total f t others end.
Definition solves rows columns t := forall f, In f rows -> total f t columns = 0.
Definition only_zero rows columns :=
  forall t, solves rows columns t -> forall c, In c columns -> t c = 0.

Lemma total_same f t g u columns : (forall c, In c columns -> f c * t c = g c * u c) ->
  total f t columns = total g u columns.
Proof. induction columns; cbn; intros E; [|rewrite E, IHcolumns]; auto. Qed.

Lemma total_zero f t columns : (forall c, In c columns -> f c * t c = 0) -> total f t columns = 0.
Proof. induction columns; cbn; intros E; [|rewrite E, IHcolumns]; auto; ring. Qed.

Lemma total_cleared f c g t columns :
  total (cleared f c g) t columns = total g t columns - g c / f c * total f t columns.
Proof. induction columns as [|j others IH]; cbn; [|rewrite IH; unfold cleared]; ring. Qed.

Lemma only_zero_pivot f c rows columns : f c <> 0 -> ~ In c columns ->
  only_zero (f :: rows) (c :: columns) <-> only_zero (map (cleared f c) rows) columns.
Proof.
  intros pivot fresh; split; intros unique t solved j inside.
  - (* Give the unknown c the value that solves the first row. *)
    set (u k := if Nat.eq_dec k c then - total f t columns / f c else t k).
    assert (same : forall k, In k columns -> u k = t k).
    { intros k ?; unfold u; destruct Nat.eq_dec; congruence. }
    rewrite <- same by assumption. apply unique; [|now right]. intros g member; cbn.
    rewrite (total_same g u g t) by (intros; now rewrite same).
    unfold u; destruct Nat.eq_dec; [|easy]. destruct member as [<-|member]; [now field|].
    rewrite <- (solved _ (in_map _ _ _ member)), total_cleared; now field.
  - pose proof (solved f (in_eq _ _)) as first_row.
    assert (others : forall k, In k columns -> t k = 0).
    { apply unique; intros ? (g & <- & member)%in_map_iff.
      transitivity (total (cleared f c g) t (c :: columns)); [cbn; unfold cleared; now field|].
      rewrite total_cleared, first_row, (solved g) by now right. ring. }
    destruct inside as [<-|]; auto. cbn in first_row.
    rewrite total_zero in first_row by (intros; rewrite others; [ring|easy]).
    apply (Rmult_eq_reg_l (f c)); lra.
Qed.

Lemma find_pivot (rows : list row) c : Forall (fun f => f c = 0) rows \/
  exists before f after, rows = before ++ f :: after /\ f c <> 0.
Proof.
  induction rows as [|g rows IH]; [now left|].
  destruct (Req_dec (g c) 0); [|right; now exists [], g, rows].
  destruct IH as [|(before & f & after & -> & ?)]; [auto|right; now exists (g :: before), f, after].
Qed.

Lemma only_zero_more rows more columns :
  incl rows more -> only_zero rows columns -> only_zero more columns.
Proof. unfold only_zero, solves; auto. Qed.

(* By Gauss's elimination, one column at a time. *)
Lemma only_zero_iff columns : NoDup columns -> forall rows, length rows = length columns ->
  only_zero rows columns <-> det rows columns <> 0.
Proof.
  induction 1 as [|c columns fresh _ IH]; intros rows square.
  - destruct rows; [|easy]. split; [cbn; lra|now intros _ t _ c].
  - destruct (find_pivot rows c) as [empty|(before & f & after & -> & pivot)].
    + rewrite det_zero_column by assumption. split; [intros unique _|easy].
      set (t k := if Nat.eq_dec k c then 1 else 0).
      enough (E : t c = 0) by (unfold t in E; destruct Nat.eq_dec; [lra|easy]).
      apply unique; [|now left]. intros f member; apply total_zero; intros k _.
      rewrite Forall_forall in empty.
      unfold t; destruct Nat.eq_dec as [->|]; [rewrite empty by easy|]; ring.
    + transitivity (only_zero (f :: before ++ after) (c :: columns)).
      { split; apply only_zero_more; intros g; cbn; rewrite !in_app_iff; cbn; tauto. }
      rewrite only_zero_pivot, IH, det_move_first, det_pivot; try assumption.
      * assert ((-1) ^ length before <> 0) by (apply pow_nonzero; lra).
        split; [auto using Rmult_integral_contrapositive_currified|].
        intros nonzero E; apply nonzero; rewrite E; ring.
      * rewrite map_length, app_length in *; cbn in square; lia.
Qed.

(* ---- Laplace's expansion ---- *)

(* The signed sum of (p chosen * k left), over the ways to choose m of the columns. *)
Fixpoint wedge columns m (p k : list nat -> R) := match columns, m with
  | _, O => p [] * k columns
  | [], S _ => 0
  | c :: others, S fewer => wedge others fewer (fun l => p (c :: l)) k +
      (-1) ^ m * wedge others m p (fun l => k (c :: l))
  end.

Lemma wedge_none columns p k : wedge columns 0 p k = p [] * k columns.
Proof. now destruct columns. Qed.

Lemma wedge_linear a columns : forall m p q k,
  wedge columns m (fun l => a * p l - q l) k = a * wedge columns m p k - wedge columns m q k.
Proof. induction columns as [|c others IH]; intros [|m] p q k; cbn; rewrite ?IH; ring. Qed.

Lemma expand_wedge f columns : forall m p k,
  expand f (fun l => wedge l m p k) columns = wedge columns (S m) (expand f p) k.
Proof.
  induction columns as [|c others IH]; intros m p k; [reflexivity|].
  cbn [expand wedge]; rewrite wedge_linear, <- IH. destruct m as [|m].
  - rewrite !wedge_none, (expand_scaled f 1 (fun l => _ * _)
      (fun l => wedge l 0 p (fun l => k (c :: l)))) by (intros; rewrite wedge_none; ring).
    cbn [expand pow]; ring.
  - rewrite <- (IH m), (expand_linear f 1 ((-1) ^ S m) _ (fun l => _ + _)
      (fun l => wedge l m (fun l => p (c :: l)) k)
      (fun l => wedge l (S m) p (fun l => k (c :: l)))) by (intros; ring).
    cbn [pow]; ring.
Qed.

Lemma laplace upper lower : forall columns,
  det (upper ++ lower) columns = wedge columns (length upper) (det upper) (det lower).
Proof.
  induction upper as [|f upper IH]; intros; cbn [app length]; [rewrite wedge_none; cbn; ring|].
  cbn [det]; rewrite <- expand_wedge, <- Rmult_1_l. apply expand_scaled; intros; rewrite IH; ring.
Qed.
